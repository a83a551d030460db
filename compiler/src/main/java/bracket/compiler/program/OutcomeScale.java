package bracket.compiler.program;

import bracket.compiler.term.Operation;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A variable's location and scale, robust to a few outliers.
 *
 * @param centre what to measure the values from: zero, unless they lie so far from there that their
 *     differences would be lost in rounding
 * @param spread of the order of the interquartile range; positive even if the values are all alike
 */
public record OutcomeScale(double centre, double spread) {
  public static final OutcomeScale UNIT = new OutcomeScale(0, 1);

  /** So many values, evenly spaced in their list, are enough to tell an order of magnitude. */
  public static final int SAMPLED = 512;

  private static final double FAR = 16;

  /** NaN stands for a value that is not seen. */
  public static OutcomeScale of(double[] values) {
    double[] seen = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    int stride = 1 + seen.length / (8 * SAMPLED);
    double[] sorted =
        IntStream.range(0, (seen.length + stride - 1) / stride)
            .mapToDouble(i -> seen[i * stride])
            .sorted()
            .toArray();
    if (sorted.length == 0) {
      return UNIT;
    }
    double median = sorted[(sorted.length - 1) / 2];
    double[] gaps =
        IntStream.range(1, sorted.length)
            .filter(i -> !Operation.same(sorted[i], sorted[i - 1]))
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .sorted()
            .toArray();
    double size = median == 0 ? Double.POSITIVE_INFINITY : Math.abs(median);
    // The lower quartile of the gaps is robust to outliers. With only two distinct values, either
    // may be the outlier.
    double spread =
        gaps.length == 0
            ? (median == 0 ? 1 : size)
            : gaps.length == 1
                ? Math.min(gaps[0], size)
                : gaps[(gaps.length - 1) / 4] * gaps.length;
    return new OutcomeScale(
        gaps.length == 0 || Math.abs(median) > FAR * spread ? median : 0, spread);
  }
}
