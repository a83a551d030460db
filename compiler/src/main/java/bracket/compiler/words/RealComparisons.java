package bracket.compiler.words;

import bracket.compiler.model.Edition;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the statements of a plan that set two potential values of a real outcome in order. */
public final class RealComparisons {
  private final Map<String, List<String>> byKind;

  /** The real outcomes that are compared by their values. */
  private final Set<String> outcomes;

  /** From the formulas of each kind of statement. */
  public RealComparisons(int edition, Map<String, List<String>> byKind) {
    this.byKind = byKind;
    boolean byBins = Edition.of(edition).orElseThrow().comparesBins();
    outcomes =
        formulas("variable")
            .flatMap(formula -> FormulaTrees.declaration(formula).stream())
            .filter(d -> d.role() == Role.OUTCOME && isReal(d))
            .filter(d -> !byBins || (d.bins() == null && d.cuts().isEmpty()))
            .map(d -> d.name().text())
            .collect(Collectors.toSet());
  }

  private static boolean isReal(Statement.Declaration declaration) {
    return declaration.domain() instanceof Expr.Between
        || (declaration.domain() instanceof Expr.Name word && word.text().equals("real"));
  }

  /** Whether an assumption orders them, as monotone treatment response does. */
  public boolean areAssumed() {
    return parts("assume").anyMatch(this::ordersTwo);
  }

  /** Whether a question concerns the distribution of their difference. */
  public boolean areAsked() {
    return parts("bound", "test", "stratum")
        .anyMatch(
            part ->
                ordersTwo(part)
                    || (part instanceof Expr.Moment moment
                        && moment.level() != null
                        && values(moment.body()) > 1));
  }

  private Stream<String> formulas(String... kinds) {
    return Stream.of(kinds).flatMap(kind -> byKind.getOrDefault(kind, List.of()).stream());
  }

  private Stream<Expr> parts(String... kinds) {
    return outcomes.isEmpty() ? Stream.empty() : formulas(kinds).flatMap(FormulaTrees::parts);
  }

  private boolean ordersTwo(Expr expr) {
    return expr instanceof Expr.Comparison comparison
        && comparison.relations().stream().anyMatch(Relation::isOrder)
        && comparison.operands().stream().mapToInt(this::values).sum() > 1;
  }

  /** How many real potential values a number is made of. A mean, a bin or a condition has none. */
  private int values(Expr expr) {
    if (expr instanceof Expr.Call call && outcomes.contains(call.callee().text())) {
      return 1;
    }
    return expr instanceof Expr.Moment
            || expr instanceof Expr.Comparison
            || (expr instanceof Expr.Call call && call.callee().text().equals("bin"))
        ? 0
        : expr.children().stream().mapToInt(this::values).sum();
  }
}
