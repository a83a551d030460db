package bracket.compiler.model;

import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A mean, the ratio of two, or a sum of quantiles. A conditional mean is {@code E[g 1{s}] /
 * E[1{s}]}.
 *
 * @param means under other conditions, which are added to a target of the shape {@code MEAN}
 */
public record Target(
    Shape shape,
    Quantity numerator,
    Quantity denominator,
    List<ConditionalMean> means,
    List<Quantile> quantiles) {
  /** The mean of one, for questions about the assumptions alone. */
  public static final Target NONE = mean(Quantity.ONE);

  public Target(Shape shape, Quantity numerator, Quantity denominator) {
    this(shape, numerator, denominator, List.of());
  }

  public Target(
      Shape shape, Quantity numerator, Quantity denominator, List<ConditionalMean> means) {
    this(shape, numerator, denominator, means, List.of());
  }

  /** Only a {@code RATIO} can have a non-zero numerator where the denominator is zero. */
  public enum Shape {
    MEAN,
    CONDITIONAL,
    RATIO,
    QUANTILES
  }

  /** A sum of one or two quantiles and a number. */
  public static Target of(List<Quantile> quantiles, double offset) {
    return new Target(
        Shape.QUANTILES,
        Quantity.of(Linear.of(Terms.constant(offset))),
        Quantity.ONE,
        List.of(),
        quantiles);
  }

  public boolean isQuantile() {
    return shape == Shape.QUANTILES;
  }

  /** The number that is added to its quantiles. */
  public double offset() {
    return numerator.in(0).plain().evaluate(new int[0]);
  }

  /** Whether it needs the values of a real outcome only to put them in order. */
  public boolean onlyOrders() {
    return !isQuantile() && !isDiscrete() && quantities().stream().allMatch(Quantity::isDiscrete);
  }

  public static Target mean(Quantity quantity) {
    return new Target(Shape.MEAN, quantity, Quantity.ONE);
  }

  /** The numerator, the denominator, and those of the other means. */
  public List<Quantity> quantities() {
    List<Quantity> all = new ArrayList<>(ConditionalMean.quantities(numerator, means));
    all.add(1, denominator);
    quantiles.forEach(
        quantile ->
            all.addAll(
                List.of(quantile.value().where(quantile.condition()), quantile.condition())));
    return all;
  }

  /** Whether it is a mean or a ratio that the cells alone bound. */
  public boolean isDiscrete() {
    return !isQuantile() && realParts().isEmpty();
  }

  /** Those of its quantities that read the exact values of a real outcome. */
  public List<Quantity> realParts() {
    return isQuantile() ? List.of() : quantities().stream().filter(Quantity::readsValues).toList();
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
        means.stream().map(mean -> mean.map(change)).toList(),
        quantiles.stream().map(quantile -> quantile.map(change)).toList());
  }

  public Target mapMeans(UnaryOperator<ConditionalMean> change) {
    return new Target(
        shape, numerator, denominator, means.stream().map(change).toList(), quantiles);
  }

  /** The same target within a subgroup. */
  public Target given(Quantity subgroup, String name) {
    if (isQuantile()) {
      return of(quantiles.stream().map(quantile -> quantile.given(subgroup)).toList(), offset());
    }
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
