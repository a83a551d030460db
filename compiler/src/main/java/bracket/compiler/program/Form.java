package bracket.compiler.program;

import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import java.util.LinkedHashMap;
import java.util.Map;

/** A constant plus a weighted sum of population means. */
public record Form(double constant, Map<Quantity, Double> weights) {
  public static Form constant(double value) {
    return new Form(value, Map.of());
  }

  public static Form mean(Quantity quantity) {
    return quantity.equals(Quantity.ONE) ? constant(1) : new Form(0, Map.of(quantity, 1.0));
  }

  /** Has the sign of a target minus a value. */
  public static Form gap(Target target, double value) {
    return mean(target.numerator()).plus(mean(target.denominator()).times(-value));
  }

  public Form plus(Form other) {
    Map<Quantity, Double> sum = new LinkedHashMap<>(weights);
    other.weights.forEach((quantity, weight) -> sum.merge(quantity, weight, Double::sum));
    return new Form(constant + other.constant, sum);
  }

  public Form times(double factor) {
    Map<Quantity, Double> scaled = new LinkedHashMap<>();
    weights.forEach((quantity, weight) -> scaled.put(quantity, weight * factor));
    return new Form(constant * factor, scaled);
  }
}
