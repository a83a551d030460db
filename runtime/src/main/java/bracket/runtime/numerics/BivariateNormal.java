package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The standard bivariate normal distribution. Commons Math has no such distribution function, so it
 * is built from that library's quadrature.
 */
public final class BivariateNormal {
  /** Beyond this, a tail is below the smallest normal double. */
  public static final double FAR = 37.5;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(40);

  private BivariateNormal() {}

  /**
   * P(X > h, Y > k) at correlation r. Its derivative in r is the density at (h, k), so it is the
   * product of the tails plus that density's integral from zero to r. Writing |r| as the cosine of
   * an angle takes the pole out of the integrand, which still turns quickly near angle zero: hence
   * panels that halve towards it.
   */
  public static double orthant(double h, double k, double r) {
    if (Math.max(Math.abs(h), Math.abs(k)) > FAR) {
      return Tails.normal(h) * Tails.normal(k);
    }
    double other = r < 0 ? -k : k;
    double end = Math.max(Tolerance.SAME, StrictMath.acos(Math.abs(r)));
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
    return Math.max(
        0, Tails.normal(h) * Tails.normal(k) + Math.signum(r) * integral / (2 * Math.PI));
  }
}
