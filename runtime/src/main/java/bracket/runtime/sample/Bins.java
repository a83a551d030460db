package bracket.runtime.sample;

import bracket.compiler.numerics.Tolerance;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The cut points of quantile bins. */
final class Bins {
  private Bins() {}

  /**
   * The pooled sample's quantiles by R's type 7, with equal ones merged. A population table has no
   * sample size to interpolate by, so it takes the least value that reaches each probability.
   *
   * @param values NaN where the outcome is unseen
   */
  static double[] cuts(double[] values, double[] sizes, int bins, boolean isPopulation) {
    TreeMap<Double, Double> sizeOf = new TreeMap<>();
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        sizeOf.merge(values[i], sizes[i], Double::sum);
      }
    }
    TreeMap<Double, Double> byRank = new TreeMap<>();
    double total = 0;
    for (Map.Entry<Double, Double> entry : sizeOf.entrySet()) {
      total += entry.getValue();
      byRank.putIfAbsent(total, entry.getKey());
    }
    double n = total;
    DoubleUnaryOperator at =
        rank -> Objects.requireNonNull(byRank.ceilingEntry(Math.min(rank, n))).getValue();
    return n == 0
        ? new double[0]
        : IntStream.range(1, bins)
            .mapToDouble(
                j -> {
                  if (isPopulation) {
                    return at.applyAsDouble(n * j / bins * (1 - Tolerance.LAST_DIGIT));
                  }
                  double position = 1 + (n - 1) * j / bins;
                  double below = at.applyAsDouble(Math.floor(position));
                  return below
                      + (position - Math.floor(position))
                          * (at.applyAsDouble(Math.ceil(position)) - below);
                })
            .distinct()
            .toArray();
  }
}
