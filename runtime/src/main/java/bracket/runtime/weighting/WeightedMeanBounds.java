package bracket.runtime.weighting;

/**
 * Bounds a weighted mean whose weights each lie in an interval (Huber and Lafférs 2022, eq. 13).
 *
 * <p>At the maximum, units above the mean take their high weight and the rest their low one, so one
 * pass over the sorted outcomes replaces the linear program. That condition is also the proof of
 * optimality, and the pass stops only when it holds. If such a weight is unbounded, the supremum is
 * its unit's outcome.
 *
 * @param isUncapped whether some weight is unbounded
 */
record WeightedMeanBounds(Range range, boolean isUncapped) {
  /** The outcomes are in rising order, and each row's weight counts {@code mass} times. */
  static WeightedMeanBounds of(double[] outcomes, double[] mass, double[] low, double[] high) {
    // Centring on the median makes the mean of equal outcomes exact, and avoids cancellation under
    // a large offset.
    double centre = outcomes.length == 0 ? 0 : outcomes[outcomes.length / 2];
    double total = 0;
    double sum = 0;
    boolean uncapped = false;
    for (int i = 0; i < outcomes.length; i++) {
      total += mass[i] * low[i];
      sum += mass[i] * low[i] * (outcomes[i] - centre);
      uncapped |= high[i] == Double.POSITIVE_INFINITY;
    }
    return new WeightedMeanBounds(
        new Range(
            scan(outcomes, mass, low, high, total, sum, false),
            scan(outcomes, mass, low, high, total, sum, true)),
        uncapped);
  }

  private static double scan(
      double[] outcomes,
      double[] mass,
      double[] low,
      double[] high,
      double lowTotal,
      double lowSum,
      boolean upper) {
    double centre = outcomes.length == 0 ? 0 : outcomes[outcomes.length / 2];
    double total = lowTotal;
    double sum = lowSum;
    for (int k = 0; k < outcomes.length; k++) {
      int i = upper ? outcomes.length - 1 - k : k;
      double excess = (outcomes[i] - centre) * total - sum;
      if (total > 0 && (upper ? excess <= 0 : excess >= 0)) {
        break;
      }
      if (high[i] == Double.POSITIVE_INFINITY) {
        return outcomes[i];
      }
      double added = mass[i] * (high[i] - low[i]);
      total += added;
      sum += added * (outcomes[i] - centre);
    }
    return centre + sum / total;
  }
}
