package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Upper tails of the normal, chi-squared, t and F distributions. */
public final class Tails {
  /** With more degrees of freedom than this, an estimated variance is as good as a known one. */
  private static final double LARGE = 1e7;

  private Tails() {}

  public static double normal(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  public static double chiSquared(double statistic, double df) {
    return Gamma.regularizedGammaQ(df / 2.0, statistic / 2);
  }

  /** The chance above z of a standard normal that lies between two limits, also far in the tail. */
  public static double truncatedNormal(double z, double low, double high) {
    if (z <= low || z >= high) {
      return z <= low ? 1 : 0;
    }
    double base = logNormal(low);
    double beyond = Math.exp(logNormal(high) - base);
    return beyond >= 1 ? 1 : (Math.exp(logNormal(z) - base) - beyond) / (1 - beyond);
  }

  private static double logNormal(double z) {
    return z < 30
        ? Math.log(normal(z))
        : -z * z / 2 - Math.log(z * Math.sqrt(2 * Math.PI)) - 1 / (z * z);
  }

  /** The point that has this much of the normal distribution above it. */
  public static double normalQuantile(double tail) {
    return Math.sqrt(2) * Erf.erfcInv(2 * tail);
  }

  /** The upper tail of Student's t, which is the normal one if {@code df} is infinite. */
  public static double student(double t, double df) {
    double both = hotelling(t * t, 1, df);
    return t < 0 ? 1 - both / 2 : both / 2;
  }

  /**
   * The upper tail of a quadratic form in {@code df} means whose covariance is estimated on {@code
   * denominatorDf} degrees of freedom (Hotelling's T squared). It is one if those are too few.
   */
  public static double hotelling(double statistic, int df, double denominatorDf) {
    double rest = denominatorDf - df + 1;
    if (df == 0 || statistic <= 0 || rest <= 0) {
      return 1;
    } else if (Double.isInfinite(statistic)) {
      return 0;
    }
    return denominatorDf > LARGE
        ? chiSquared(statistic, df)
        : Beta.regularizedBeta(denominatorDf / (denominatorDf + statistic), rest / 2, df / 2.0);
  }

  /**
   * The least value of a falling tail probability's argument at which it is down to a level;
   * infinite if it never is.
   */
  public static double quantile(DoubleUnaryOperator tail, double level) {
    double high = 1;
    while (tail.applyAsDouble(high) > level) {
      if (high > LARGE * LARGE) {
        return Double.POSITIVE_INFINITY;
      }
      high *= 2;
    }
    return new Bisection(0, high)
        .narrowed(60, Tolerance.LAST_DIGIT, x -> tail.applyAsDouble(x) > level)
        .fails();
  }
}
