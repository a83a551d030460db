package bracket.runtime.sampling;

import bracket.runtime.numerics.Tails;

/**
 * The p-value of a value beyond one end of some bounds, from its squared distance in standard
 * errors. All else is fixed beforehand, so the p-value only falls with the distance, and an
 * interval holds exactly the values that it accepts.
 *
 * @param df how many inequalities bind at this end
 * @param slack Cox and Shi's tau: how far the next inequality is from binding
 * @param width that of the bounds in standard errors, for Imbens and Manski's (2004) critical value
 * @param skewness that of the end's estimate, positive if its long tail points outward
 * @param misfit the distance from the sample to the model itself
 */
public record EndTest(
    int df, double denominatorDf, double slack, double width, double skewness, Misfit misfit) {
  /** Up to this, skewness changes a two-sided error rate by under 0.001, and is ignored. */
  private static final double SLIGHT = 0.05;

  /** The squared distance from a sample to the nearest distribution that the model allows. */
  public record Misfit(double statistic, int df) {
    public static final Misfit NONE = new Misfit(0, 0);

    /**
     * The p-value of a further distance, whether or not the model is true. An estimated covariance
     * loses the degrees of freedom that the misfit uses (Rao's test of additional information).
     *
     * @param ratio the distance to the bounds' far end over that to the near one
     */
    public double pValueBeyond(double further, double ratio, double denominatorDf) {
      double rest = denominatorDf - df;
      double t =
          Math.sqrt(
              Math.max(0, further)
                  * (Double.isInfinite(rest)
                      ? 1
                      : Math.max(0, rest) / (denominatorDf + statistic)));
      return t == 0 ? 1 : Tails.student(t, rest) + Tails.student(t * ratio, rest);
    }
  }

  /**
   * A few clusters show some skewness by chance, for which the t distribution already allows, so
   * one standard error of it is taken off. Among units, skewness is more often understated.
   */
  public static double beyondChance(double skewness, SamplingDesign design, double denominatorDf) {
    return skewness - (design.isClustered() ? Math.sqrt(6) / denominatorDf : 0);
  }

  /** For an estimate that is asymptotically normal. */
  public static EndTest regular(double denominatorDf, double width, double skewness) {
    return new EndTest(1, denominatorDf, Double.POSITIVE_INFINITY, width, skewness, Misfit.NONE);
  }

  /**
   * The distance beyond the misfit, in the standard error that the estimate would have at the value
   * itself. Moving towards a long tail raises the variance in proportion to the skewness, which for
   * a rare event gives Wilson's interval.
   */
  private double further(double distance) {
    double further = Math.max(0, distance - misfit.statistic);

    return Double.isInfinite(further)
        ? further
        : further / (1 + Math.max(0, skewness - SLIGHT) * Math.sqrt(further));
  }

  public double statistic(double distance) {
    return misfit.statistic + further(distance);
  }

  /** For the null that the assumptions hold and the target has the value, or lies beyond it. */
  public double pValue(double distance, boolean isTwoSided) {
    double statistic = statistic(distance);
    if (df != 1 || statistic == 0) {
      return Tails.hotelling(statistic, df, denominatorDf);
    }
    double t = Math.sqrt(statistic);
    double tail = Tails.student(t, denominatorDf);
    return Math.min(
        2 * tail,
        tail / (1 - Tails.normal(slack))
            + (isTwoSided ? Tails.student(t + width, denominatorDf) : 0));
  }

  /** The squared distance at which an interval ends. A misfit never brings that end nearer. */
  public double critical(double alpha) {
    return misfit.statistic
        + Tails.quantile(
            further -> {
              double distance = misfit.statistic + further;
              double beyond = further(distance);
              return Math.max(
                  pValue(distance, true),
                  misfit.statistic == 0
                      ? 0
                      : misfit.pValueBeyond(beyond, 1 + width / Math.sqrt(beyond), denominatorDf));
            },
            alpha);
  }
}
