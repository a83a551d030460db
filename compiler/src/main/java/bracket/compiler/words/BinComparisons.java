package bracket.compiler.words;

import bracket.compiler.model.Edition;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds where a plan compares the bins of a real outcome. In edition 1, two of its potential values
 * are compared by their bins; a comparison with a cut point, and a mean, are about the values
 * themselves.
 */
final class BinComparisons {
  private final List<String> binned;
  private final Map<String, List<Expr>> definitions = new HashMap<>();

  BinComparisons(SyntaxTree tree) {
    binned =
        tree.all(Statement.Declaration.class).stream()
            .filter(d -> d.role() != Role.COVARIATE && Edition.of(tree).comparesBins())
            .filter(d -> d.bins() != null || !d.cuts().isEmpty())
            .map(d -> d.name().text())
            .toList();
    BiConsumer<Expr.Name, Expr> define =
        (name, expr) ->
            definitions.computeIfAbsent(name.text(), key -> new ArrayList<>()).add(expr);
    tree.all(Statement.Stratum.class).forEach(s -> define.accept(s.name(), s.condition()));
    tree.all(Statement.Bound.class).forEach(s -> define.accept(s.name(), s.target()));
  }

  /** The binned outcome that an expression is a value of, if it is one. */
  private Optional<String> outcome(Expr expr) {
    Expr head = expr instanceof Expr.Call call ? call.callee() : expr;
    return head instanceof Expr.Name name && binned.contains(name.text())
        ? Optional.of(name.text())
        : Optional.empty();
  }

  private Stream<String> outcomes(Expr expr) {
    return expr instanceof Expr.Tuple || expr instanceof Expr.SetOf
        ? expr.children().stream().flatMap(this::outcomes)
        : outcome(expr).stream();
  }

  /** Whether two sides are compared by their bins. */
  boolean byBins(Expr left, Expr right) {
    return outcomes(left).findAny().isPresent() && outcomes(right).findAny().isPresent();
  }

  /** The binned outcomes, which {@code full_mediation} compares too. */
  List<String> binned() {
    return binned;
  }

  /** The outcomes whose bins an expression compares, itself or through the names that it uses. */
  List<String> in(Expr expr) {
    Set<String> found = new TreeSet<>();
    Deque<Expr> open = new ArrayDeque<>(binned.isEmpty() ? List.of() : List.of(expr));
    Set<String> followed = new HashSet<>();
    while (!open.isEmpty()) {
      Expr next = open.remove();
      List<Expr> parts = next.children();
      open.addAll(parts);
      if (next instanceof Expr.Name name && followed.add(name.text())) {
        open.addAll(definitions.getOrDefault(name.text(), List.of()));
      } else if (next instanceof Expr.Call call && call.callee().text().equals("full_mediation")) {
        found.addAll(binned);
      } else if (next instanceof Expr.Quantified quantified) {
        quantified
            .bindings()
            .forEach(binding -> outcomes(binding.collection()).forEach(found::add));
      } else if (next instanceof Expr.Comparison || next instanceof Expr.Membership) {
        IntStream.range(1, parts.size())
            .filter(i -> byBins(parts.get(i - 1), parts.get(i)))
            .forEach(i -> outcomes(parts.get(i)).forEach(found::add));
      }
    }
    return List.copyOf(found);
  }
}
