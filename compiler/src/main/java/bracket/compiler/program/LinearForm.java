package bracket.compiler.program;

import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import java.util.LinkedHashMap;
import java.util.Map;

/** A constant plus a weighted sum of population means. */
public record LinearForm(double constant, Map<Quantity, Double> weights) {
  public static LinearForm constant(double value) {
    return new LinearForm(value, Map.of());
  }

  public static LinearForm mean(Quantity quantity) {
    return quantity.equals(Quantity.ONE) ? constant(1) : new LinearForm(0, Map.of(quantity, 1.0));
  }

  /**
   * The form {@code numerator - value * denominator}, which has the sign of the target minus the
   * value.
   */
  public static LinearForm gap(Target target, double value) {
    return mean(target.numerator()).plus(mean(target.denominator()).times(-value));
  }

  public LinearForm plus(LinearForm other) {
    Map<Quantity, Double> sum = new LinkedHashMap<>(weights);
    other.weights.forEach((quantity, weight) -> sum.merge(quantity, weight, Double::sum));
    return new LinearForm(constant + other.constant, sum);
  }

  public LinearForm times(double factor) {
    Map<Quantity, Double> scaled = new LinkedHashMap<>();
    weights.forEach((quantity, weight) -> scaled.put(quantity, weight * factor));
    return new LinearForm(constant * factor, scaled);
  }
}
