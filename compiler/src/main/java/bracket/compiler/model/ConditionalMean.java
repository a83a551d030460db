package bracket.compiler.model;

import bracket.compiler.term.Quantity;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of several means under different conditions: {@code E[numerator] / E[condition]}. The
 * condition's share must be identified, so that the data give the divisor and the mean is linear.
 *
 * @param words the condition as the plan has it
 * @param fit where it is linearised, if tests are to see the noise in the share
 */
public record ConditionalMean(
    Quantity numerator, Quantity condition, String words, @Nullable Fit fit) {
  /** The condition's share, and the mean, in a population that fits the data. */
  public record Fit(double share, double value) {}

  public ConditionalMean times(double factor) {
    return new ConditionalMean(numerator.times(factor), condition, words, null);
  }

  public ConditionalMean at(Fit fitted) {
    return new ConditionalMean(numerator, condition, words, fitted);
  }

  ConditionalMean map(UnaryOperator<Quantity> change) {
    return new ConditionalMean(change.apply(numerator), change.apply(condition), words, fit);
  }

  /** A plain mean and some conditional ones, all within a subgroup. */
  static List<ConditionalMean> given(
      Quantity plain, List<ConditionalMean> means, Quantity subgroup, String where) {
    return Stream.concat(
            plain.isZero()
                ? Stream.empty()
                : Stream.of(new ConditionalMean(plain.where(subgroup), subgroup, where, null)),
            means.stream()
                .map(
                    mean ->
                        new ConditionalMean(
                            mean.numerator.where(subgroup),
                            mean.condition.where(subgroup),
                            mean.words + " where " + where,
                            null)))
        .toList();
  }

  /** A plain quantity, followed by all that some means read. */
  static List<Quantity> quantities(Quantity plain, List<ConditionalMean> means) {
    return Stream.concat(
            Stream.of(plain),
            means.stream().flatMap(mean -> Stream.of(mean.numerator, mean.condition)))
        .toList();
  }
}
