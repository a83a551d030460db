package bracket.compiler.check.types;

import bracket.compiler.model.Edition;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The names that expressions over response types can use, and the budget for expanding them. */
final class Scope {
  private static final int STRATUM_DEPTH = 50;

  /** Ends a statement whose expansion is too large. */
  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  final Graph graph;
  final Diagnostics diagnostics;
  final boolean comparesBins;
  private final Map<String, Statement.Stratum> strata = new LinkedHashMap<>();
  private final Map<String, Quantity> lowered = new HashMap<>();
  private final Set<String> open = new LinkedHashSet<>();
  private final Set<String> faulty = new HashSet<>();

  /** How the plan wrote each condition or denominator, for messages about its share. */
  final Map<Quantity, String> conditionWords = new HashMap<>();

  private long spent;
  private long spentInAll;

  Scope(Graph graph, SyntaxTree tree, Diagnostics diagnostics) {
    this(graph, tree, Edition.of(tree).comparesBins(), diagnostics);
  }

  Scope(Graph graph, SyntaxTree tree, boolean comparesBins, Diagnostics diagnostics) {
    this.comparesBins = comparesBins;
    this.graph = graph;
    this.diagnostics = diagnostics;
    tree.all(Statement.Stratum.class)
        .forEach(stratum -> strata.putIfAbsent(stratum.name().text(), stratum));
  }

  /** Lowers one statement; nothing if that raised an error. */
  <T> Optional<T> statement(Span span, Supplier<T> lower) {
    int errors = diagnostics.errorCount();
    spent = 0;
    try {
      T result = lower.get();
      return errors == diagnostics.errorCount() ? Optional.of(result) : Optional.empty();
    } catch (TooLarge tooLarge) {
      open.clear();
      diagnostics.error(
          span,
          String.format(
              Locale.ROOT,
              "this expands to over %,d operations, or takes the plan over ten times as many",
              Limits.EXPANSION),
          "quantify over fewer names at once, or over smaller sets");
      return Optional.empty();
    }
  }

  void spend(long operations) {
    spent += operations;
    spentInAll += operations;
    if (spent > Limits.EXPANSION || spentInAll > 10L * Limits.EXPANSION) {
      throw new TooLarge();
    }
  }

  List<String> names() {
    return Stream.concat(graph.variables().stream().map(Variable::name), strata.keySet().stream())
        .toList();
  }

  /** The covariates after {@code by}, sorted, since their order means nothing. */
  List<String> covariates(List<Expr.Name> names) {
    Set<String> found = new TreeSet<>();
    for (Expr.Name name : names) {
      if (!names().contains(name.text())) {
        diagnostics.unknown(
            name.span(),
            "covariate",
            name.text(),
            graph.covariates().isEmpty()
                ? "declare it: covariate " + name.text() + " in {0, 1} from COLUMN"
                : Suggestions.hint(
                    name.text(), graph.covariates().stream().map(Variable::name).toList()));
      } else if (graph.find(name.text()).filter(v -> v.role() == Role.COVARIATE).isEmpty()) {
        diagnostics.error(
            name.span(),
            "'by' takes covariates, and '" + name.text() + "' is none",
            "put any other condition in the brackets: E[... | condition]");
      } else if (!found.add(name.text())) {
        diagnostics.error(name.span(), "'" + name.text() + "' is listed twice");
      }
    }
    return List.copyOf(found);
  }

  boolean isStratum(String name) {
    return strata.containsKey(name);
  }

  Quantity stratum(String name, Span use) {
    Statement.Stratum stratum = Objects.requireNonNull(strata.get(name));
    if (faulty.contains(name)) {
      diagnostics.unknown(use, "stratum", name, "");
      return Quantity.ONE;
    }
    if (!lowered.containsKey(name)) {
      if (open.size() > STRATUM_DEPTH || !open.add(name)) {
        diagnostics.error(
            use,
            open.contains(name)
                ? "the stratum '"
                    + name
                    + "' is defined by itself, in a cycle: "
                    + String.join(" -> ", open)
                    + " -> "
                    + name
                : "strata may build on each other at most " + STRATUM_DEPTH + " deep");
        return Quantity.ONE;
      }
      int errors = diagnostics.errorCount();
      lowered.put(name, condition(stratum.condition(), Map.of()));
      open.remove(name);
      if (errors != diagnostics.errorCount()) {
        faulty.add(name);
        diagnostics.excuse(name);
      }
    }
    return Objects.requireNonNull(lowered.get(name));
  }

  Quantity condition(Expr expr, Map<String, Value> bound) {
    return inEveryArm(bound, expressions -> Quantity.of(Linear.of(expressions.condition(expr))));
  }

  Quantity number(Expr expr, Map<String, Value> bound) {
    return inEveryArm(bound, expressions -> expressions.number(expr));
  }

  private Quantity inEveryArm(
      Map<String, Value> bound, Function<ExpressionLowering, Quantity> lower) {
    ExpressionLowering first = new ExpressionLowering(this, 0, bound);
    Quantity inFirst = lower.apply(first);
    List<Linear> byArm = new ArrayList<>(inFirst.byArm());
    for (int arm = 1; first.usedArm() && arm < graph.arms(); arm++) {
      byArm.add(lower.apply(new ExpressionLowering(this, arm, bound)).in(0));
    }
    return new Quantity(byArm, inFirst.recipe());
  }
}
