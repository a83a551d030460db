package bracket.runtime.sample;

import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Turns values with some negative shares, as adjustment can give, into a distribution with the same
 * mean: the one whose distribution function is nearest, by isotonic regression. Dropping the
 * negative shares would undo the covariates' balance.
 */
final class SignedValues {
  private static final int BISECTIONS = 60;

  private SignedValues() {}

  /** Nothing if there are several outcomes, or if the mean is outside the values. */
  static Optional<ObservedDistribution.Values> proper(ObservedDistribution.Values signed) {
    if (Arrays.stream(signed.shares()).allMatch(share -> share >= 0)) {
      return Optional.of(signed);
    }
    TreeMap<Double, Double> shares = new TreeMap<>();
    IntStream.range(0, signed.shares().length)
        .forEach(i -> shares.merge(signed.outcomes()[i][0], signed.shares()[i], Double::sum));
    double[] values = shares.keySet().stream().mapToDouble(value -> value).toArray();
    double[] gaps =
        IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]).toArray();
    double[] cumulative = shares.values().stream().mapToDouble(share -> share).toArray();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
    // The area under the distribution function is the largest value minus the mean.
    double area = Vectors.dot(gaps, cumulative);
    if (signed.outcomes()[0].length > 1
        || area < 0
        || area > values[values.length - 1] - values[0]) {
      return Optional.empty();
    }
    double[] rising = isotonic(cumulative, gaps);
    DoubleFunction<double[]> shifted =
        shift ->
            Arrays.stream(rising).map(height -> Math.max(0, Math.min(1, height + shift))).toArray();
    double high = 1 + Vectors.norm(rising);
    double low = -high;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if (Vectors.dot(gaps, shifted.apply(middle)) < area) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double[] heights = shifted.apply(high);
    return Optional.of(
        new ObservedDistribution.Values(
            Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new),
            IntStream.range(0, values.length)
                .mapToDouble(
                    i -> (i < heights.length ? heights[i] : 1) - (i == 0 ? 0 : heights[i - 1]))
                .toArray()));
  }

  /** Pools adjacent violators, which keeps the weighted sum. */
  private static double[] isotonic(double[] heights, double[] weights) {
    double[] means = new double[weights.length];
    double[] totals = new double[weights.length];
    int[] starts = new int[weights.length + 1];
    int blocks = 0;
    for (int i = 0; i < weights.length; i++) {
      means[blocks] = heights[i];
      totals[blocks] = weights[i];
      for (; blocks > 0 && means[blocks - 1] > means[blocks]; blocks--) {
        means[blocks - 1] +=
            (means[blocks] - means[blocks - 1])
                * totals[blocks]
                / (totals[blocks - 1] + totals[blocks]);
        totals[blocks - 1] += totals[blocks];
      }
      starts[++blocks] = i + 1;
    }
    double[] fitted = new double[weights.length];
    for (int block = 0; block < blocks; block++) {
      Arrays.fill(fitted, starts[block], starts[block + 1], means[block]);
    }
    return fitted;
  }
}
