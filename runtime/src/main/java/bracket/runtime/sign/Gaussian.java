package bracket.runtime.sign;

import java.util.function.DoublePredicate;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Erf;

/**
 * Upper tails of the standard normal distribution, in one and two dimensions. Commons Math has no
 * bivariate distribution function, so that is built from its quadrature.
 */
final class Gaussian {
  /** Beyond this, a tail is below the smallest normal double. */
  static final double FAR = 37.5;

  private static final double LEAST_ANGLE = 1e-14;
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(40);

  private Gaussian() {}

  static double tail(double x) {
    return 0.5 * Erf.erfc(x / Math.sqrt(2));
  }

  /** The point that has this much of the distribution above it. */
  static double upperQuantile(double tail) {
    return Math.sqrt(2) * Erf.erfcInv(2 * tail);
  }

  /**
   * P(X > h, Y > k) at correlation r. Its derivative in r is the density at (h, k), so it is the
   * product of the tails plus that density's integral from zero to r. Writing |r| as the cosine of
   * an angle takes the pole out of the integrand, which still turns quickly near angle zero: hence
   * panels that halve towards it.
   */
  static double orthant(double h, double k, double r) {
    if (Math.max(Math.abs(h), Math.abs(k)) > FAR) {
      return tail(h) * tail(k);
    }
    double other = r < 0 ? -k : k;
    double end = Math.max(LEAST_ANGLE, StrictMath.acos(Math.abs(r)));
    double integral = 0;
    for (double high = Math.PI / 2; high > end; high /= 2) {
      double half = (high - Math.max(end, high / 2)) / 2;
      for (int i = 0; i < RULE.getNumberOfPoints(); i++) {
        double angle = high - half + half * RULE.getPoint(i);
        double gap = (h - other) / StrictMath.sin(angle);
        integral +=
            half
                * RULE.getWeight(i)
                * StrictMath.exp(-gap * gap / 2 - h * other / (1 + StrictMath.cos(angle)));
      }
    }
    return Math.max(0, tail(h) * tail(k) + Math.signum(r) * integral / (2 * Math.PI));
  }

  /** Where a condition that holds up to some point between two others stops holding. */
  static double boundary(double from, double to, DoublePredicate holds) {
    double low = from;
    double high = to;
    for (int i = 0; i < 44; i++) {
      double middle = (low + high) / 2;
      if (holds.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
