package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import bracket.grammar.tree.Relation;
import java.util.function.UnaryOperator;

/**
 * A multiple of the least number at which a value's distribution function reaches a level, among
 * the units that meet a condition.
 */
public record Quantile(double factor, double level, Quantity value, Quantity condition) {
  public Quantile times(double other) {
    return new Quantile(factor * other, level, value, condition);
  }

  public Quantile at(double other) {
    return new Quantile(factor, other, value, condition);
  }

  Quantile map(UnaryOperator<Quantity> change) {
    return new Quantile(factor, level, change.apply(value), change.apply(condition));
  }

  Quantile given(Quantity subgroup) {
    return new Quantile(factor, level, value, condition.where(subgroup));
  }

  private Target among(Quantity quantity) {
    return condition.equals(Quantity.ONE)
        ? Target.mean(quantity)
        : new Target(Target.Shape.CONDITIONAL, quantity.where(condition), condition);
  }

  /** A multiple of the mean of the same value in the same units. */
  public Target asMean(double multiple) {
    return among(value.times(multiple));
  }

  /** The share of those units whose value stands in a relation to a number. */
  public Target share(Graph graph, Relation relation, double number) {
    return among(ValueComparisons.of(graph, value, relation, number));
  }
}
