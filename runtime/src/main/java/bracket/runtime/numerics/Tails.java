package bracket.runtime.numerics;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Upper tails of the normal and chi-squared distributions. */
public final class Tails {
  private Tails() {}

  public static double normal(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  public static double chiSquared(double statistic, int df) {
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
}
