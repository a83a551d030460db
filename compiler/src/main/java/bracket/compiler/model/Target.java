package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A mean, or the ratio of two. A conditional mean is {@code E[g 1{s}] / E[1{s}]}.
 *
 * @param means under other conditions, which are added to a target of the shape {@code MEAN}
 */
public record Target(
    Shape shape, Quantity numerator, Quantity denominator, List<ConditionalMean> means) {
  public Target(Shape shape, Quantity numerator, Quantity denominator) {
    this(shape, numerator, denominator, List.of());
  }

  /** Only a {@code RATIO} can have a non-zero numerator where the denominator is zero. */
  public enum Shape {
    MEAN,
    CONDITIONAL,
    RATIO
  }

  public static Target mean(Quantity quantity) {
    return new Target(Shape.MEAN, quantity, Quantity.ONE);
  }

  /** The numerator, the denominator, and those of the other means. */
  public List<Quantity> quantities() {
    List<Quantity> all = new ArrayList<>(ConditionalMean.quantities(numerator, means));
    all.add(1, denominator);
    return all;
  }

  public boolean isDiscrete() {
    return realParts().isEmpty();
  }

  /** Those of its quantities that read the exact values of a real outcome. */
  public List<Quantity> realParts() {
    return quantities().stream().filter(quantity -> !quantity.isDiscrete()).toList();
  }

  /** The targets whose sum it is, each with one denominator. */
  public List<Target> terms() {
    return Stream.concat(
            Stream.of(new Target(shape, numerator, denominator)),
            means.stream()
                .map(mean -> new Target(Shape.CONDITIONAL, mean.numerator(), mean.condition())))
        .toList();
  }

  public Target map(UnaryOperator<Quantity> change) {
    return new Target(
        shape,
        change.apply(numerator),
        change.apply(denominator),
        means.stream().map(mean -> mean.map(change)).toList());
  }

  public Target mapMeans(UnaryOperator<ConditionalMean> change) {
    return new Target(shape, numerator, denominator, means.stream().map(change).toList());
  }

  /** The same target within a subgroup. */
  public Target given(Quantity subgroup, String name) {
    return means.isEmpty()
        ? new Target(
            shape == Shape.MEAN ? Shape.CONDITIONAL : shape,
            numerator.where(subgroup),
            denominator.where(subgroup))
        : new Target(
            shape,
            Quantity.ZERO,
            denominator,
            ConditionalMean.given(numerator, means, subgroup, name));
  }
}
