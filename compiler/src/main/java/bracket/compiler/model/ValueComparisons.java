package bracket.compiler.model;

import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.term.ValueOrder;
import bracket.grammar.tree.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Turns a comparison of real outcomes into a condition. Which potential values it reads can depend
 * on the unit, as in {@code Y(D(1)) > Y(D(0))}, so it is split until each part is one {@link
 * ValueOrder}.
 */
public final class ValueComparisons {
  private static final int MOST_PARTS = 20_000;

  /** A comparison that is no difference of two potential values of one outcome. */
  public static final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String hint;

    Unsupported(String message, String hint) {
      super(message, null, false, false);
      this.hint = hint;
    }

    public String hint() {
      return hint;
    }
  }

  private final Graph graph;
  private final Relation relation;
  private int parts;

  private ValueComparisons(Graph graph, Relation relation) {
    this.graph = graph;
    this.relation = relation;
  }

  public static Term of(Graph graph, Linear left, Relation relation, Linear right) {
    return new ValueComparisons(graph, relation)
        .split(new Linear(left.plain(), left.plus(right.times(-1)).coefficients()), right.plain());
  }

  /** The condition that a quantity stands in a relation to a number, arm by arm. */
  public static Quantity of(Graph graph, Quantity value, Relation relation, double number) {
    return value
        .map(linear -> Linear.of(of(graph, linear, relation, Linear.of(Terms.constant(number)))))
        .madeBy(ExactValues.Numerals.TRUTH);
  }

  private Term split(Linear left, Term right) {
    if (left.isDiscrete()) {
      return Terms.compare(left.plain(), relation, right);
    } else if (++parts > MOST_PARTS) {
      throw new Unsupported(
          "this comparison has too many cases", "compare fewer potential values at once");
    }
    Term open =
        Stream.concat(left.parts().stream(), Stream.of(right))
            .filter(term -> !(term instanceof Term.Constant))
            .findFirst()
            .orElse(null);
    if (open == null) {
      return difference(left, number(right) - number(left.plain()));
    }
    int[] atoms = open.atoms();
    ValueOrder order = atoms.length > 0 ? null : Terms.orders(open).findFirst().orElseThrow();
    int levels = order == null ? graph.owner(atoms[0]).size() : 2;
    List<Term> options = new ArrayList<>();
    for (int level = 0; level < levels; level++) {
      BitSet only = new BitSet();
      only.set(level);
      Term truth = Terms.constant(level);
      UnaryOperator<Term> settle =
          term ->
              order == null
                  ? term.restrict(atoms[0], only)
                  : Terms.replacing(term, other -> other.equals(order) ? truth : other.asTerm());
      options.add(split(left.map(settle), settle.apply(right)));
    }
    return Terms.select(order == null ? Terms.level(atoms[0], levels) : order.asTerm(), options);
  }

  private static double number(Term constant) {
    return constant.evaluate(new int[0]);
  }

  private Term difference(Linear values, double number) {
    List<Integer> atoms = List.copyOf(values.coefficients().keySet());
    double[] weights =
        values.coefficients().values().stream().mapToDouble(ValueComparisons::number).toArray();
    Variable outcome = graph.owner(atoms.get(0));
    Relation own = weights[0] > 0 ? relation : relation.mirrored();
    double bound = number / weights[0] + 0.0;
    if (!Double.isFinite(bound) || !Double.isFinite(weights[weights.length - 1])) {
      return Terms.constant(Double.NaN);
    } else if (atoms.size() == 1) {
      int cut =
          outcome.range().quantiles() > 0 ? -1 : Arrays.binarySearch(outcome.range().cuts(), bound);
      return cut >= 0 && (own == Relation.GREATER || own == Relation.AT_MOST)
          ? Terms.compare(Terms.level(atoms.get(0), outcome.size()), own, Terms.constant(cut))
          : ValueOrder.of(atoms.get(0), ValueOrder.ZERO, own, bound);
    } else if (atoms.stream().anyMatch(atom -> !graph.owner(atom).equals(outcome))) {
      throw new Unsupported(
          "two real outcomes cannot be compared with each other",
          "declare their difference as an outcome, with 'from'");
    } else if (atoms.size() > 2 || !Operation.same(weights[0], -weights[1])) {
      throw new Unsupported(
          "a real outcome can be compared with a number, or with one other potential value plus a"
              + " number",
          "for example: Y(1) - Y(0) >= 20; for a ratio, take logarithms in the outcome's 'from'");
    } else if (!own.isOrder() && outcome.size() == 1) {
      throw unbinned(outcome);
    }
    return ValueOrder.of(atoms.get(0), atoms.get(1), own, bound);
  }

  /** For a statement that two potential values are equal. */
  public static Unsupported unbinned(Variable outcome) {
    return new Unsupported(
        "'" + outcome.name() + "' is real, and nothing is binned unasked",
        "two samples of real values never match, so add 'bins 5' or 'cut at ...' to its"
            + " declaration; its means still use the exact values");
  }
}
