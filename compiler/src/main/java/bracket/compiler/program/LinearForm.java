package bracket.compiler.program;

import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A constant plus a weighted sum of population means.
 *
 * @param means conditional ones, whose weights wait for the data: see {@link IdentifiedShares}
 */
public record LinearForm(double constant, Map<Quantity, Double> weights, List<Multiple> means) {
  /** A multiple of a conditional mean. */
  public record Multiple(double factor, ConditionalMean mean) {}

  public LinearForm(double constant, Map<Quantity, Double> weights) {
    this(constant, weights, List.of());
  }

  /** A plain mean plus some conditional ones. */
  static LinearForm of(Quantity plain, List<ConditionalMean> means) {
    return means.isEmpty()
        ? mean(plain)
        : new LinearForm(0, Map.of(), means.stream().map(mean -> new Multiple(1, mean)).toList())
            .plus(plain.isZero() ? constant(0) : mean(plain));
  }

  public static LinearForm numerator(Target target) {
    if (target.isQuantile()) {
      throw new IllegalArgumentException("a quantile is no linear form");
    }
    return of(target.numerator(), target.means());
  }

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
    return numerator(target).plus(mean(target.denominator()).times(-value));
  }

  /** Its value, given the quantities' means. One that is missing is zero. */
  public double at(Map<Quantity, Double> values) {
    return constant
        + weights.entrySet().stream()
            .mapToDouble(part -> part.getValue() * values.getOrDefault(part.getKey(), 0.0))
            .sum();
  }

  public LinearForm plus(LinearForm other) {
    Map<Quantity, Double> sum = new LinkedHashMap<>(weights);
    other.weights.forEach((quantity, weight) -> sum.merge(quantity, weight, Double::sum));
    return new LinearForm(
        constant + other.constant,
        sum,
        means.isEmpty()
            ? other.means
            : Stream.concat(means.stream(), other.means.stream()).toList());
  }

  public LinearForm times(double factor) {
    Map<Quantity, Double> scaled = new LinkedHashMap<>();
    weights.forEach((quantity, weight) -> scaled.put(quantity, weight * factor));
    return new LinearForm(
        constant * factor,
        scaled,
        means.isEmpty()
            ? means
            : means.stream().map(own -> new Multiple(factor * own.factor, own.mean)).toList());
  }
}
