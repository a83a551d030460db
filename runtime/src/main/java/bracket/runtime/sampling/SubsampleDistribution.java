package bracket.runtime.sampling;

import bracket.grammar.tree.Relation;
import java.util.stream.DoubleStream;

/**
 * The subsamples' bounds minus the sample's, signed so that inward is positive, rescaled to the
 * full sample size and sorted.
 *
 * @param draws how many subsamples there were, with those that gave no bounds
 */
public record SubsampleDistribution(
    SubsamplingRule rule, double[] lower, double[] upper, int draws) {
  /** A test's statistic, which is the distance from its value to the bounds, and its p-value. */
  public record Distance(double statistic, double pValue) {}

  /** One end's deviations. {@code scale} is negative for an upper end, and NaN marks a failure. */
  public static double[] inward(double end, DoubleStream subsamples, double scale) {
    return subsamples
        .map(drawn -> scale * (drawn - end))
        .filter(d -> !Double.isNaN(d))
        .sorted()
        .toArray();
  }

  public int failed() {
    return draws - Math.min(lower.length, upper.length);
  }

  public boolean isUsable() {
    return failed() <= Draws.MOST_FAILED * draws;
  }

  public double margin(boolean ofUpper, double alpha) {
    return rule.margin(ofUpper ? upper : lower, alpha);
  }

  /**
   * Tests a threshold, already subtracted from both ends. An equality is rejected exactly when the
   * interval excludes the threshold; an inequality is tested one-sided.
   */
  public Distance test(Relation relation, double lowerEnd, double upperEnd) {
    double below = relation.holds(1) ? 0 : lowerEnd;
    double above = relation.holds(-1) ? 0 : -upperEnd;
    double gap = Math.max(0, Math.max(below, above));
    return new Distance(
        gap,
        gap == 0
            ? 1
            : rule.pValue(below > above ? lower : upper, gap, relation == Relation.EQUAL ? 2 : 1));
  }
}
