package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import java.util.List;
import java.util.stream.Stream;

/** A mean, or the ratio of two. A conditional mean is {@code E[g 1{s}] / E[1{s}]}. */
public record Target(Shape shape, Quantity numerator, Quantity denominator) {
  /** Only a {@code RATIO} can have a non-zero numerator where the denominator is zero. */
  public enum Shape {
    MEAN,
    CONDITIONAL,
    RATIO
  }

  public static Target mean(Quantity quantity) {
    return new Target(Shape.MEAN, quantity, Quantity.ONE);
  }

  public boolean isDiscrete() {
    return numerator.isDiscrete() && denominator.isDiscrete();
  }

  /** Those of its two quantities that read the exact values of a real outcome. */
  public List<Quantity> realParts() {
    return Stream.of(numerator, denominator).filter(quantity -> !quantity.isDiscrete()).toList();
  }
}
