package bracket.runtime.estimates;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.numerics.BivariateNormal;
import bracket.runtime.numerics.Tails;
import java.util.function.DoublePredicate;

/**
 * The size of the test that rejects when two t-statistics differ in sign and both pass c (Miller,
 * Molinari and Stoye 2024, eq. 2.3 and 2.4).
 *
 * <p>The rejection probability is largest on an axis (their Lemma A.1). At (0, m), with r the
 * negated correlation and L the upper orthant probability, it is L(c, c + m) + L(c, c - m). For r
 * at most zero that rises to the one-sided tail. Otherwise its derivative in m is a difference of
 * two terms whose log ratio is zero at m = 0 and concave, since the normal hazard is convex: there
 * is one peak, and bisection finds it.
 */
public final class CriticalValues {
  /** A peak this far beyond c exceeds the one-sided tail by less than rounding. */
  private static final double REACH = 12;

  private CriticalValues() {}

  /** The largest probability of rejecting a true null, with the critical value c. */
  public static double size(double c, double correlation) {
    double tail = Tails.normal(c);
    if (correlation >= 0 || c > BivariateNormal.FAR) {
      return tail;
    }
    double r = -correlation;
    double s = Math.sqrt(1 - r * r);
    if (s == 0) {
      return 2 * tail;
    }
    double peak =
        boundary(
            0,
            c + REACH,
            m ->
                2 * c * m + StrictMath.log(Tails.normal((c - r * (c - m)) / s))
                    > StrictMath.log(Tails.normal((c - r * (c + m)) / s)));
    return Math.max(
        tail, BivariateNormal.orthant(c, c + peak, r) + BivariateNormal.orthant(c, c - peak, r));
  }

  /** The c whose size is alpha. It lies between the one-sided and the two-sided quantile. */
  public static double criticalValue(double alpha, double correlation) {
    double oneSided = Tails.normalQuantile(alpha);
    return size(oneSided, correlation) <= alpha * (1 + Tolerance.CANCELLED)
        ? oneSided
        : boundary(oneSided, Tails.normalQuantile(alpha / 2), c -> size(c, correlation) > alpha);
  }

  static double boundary(double from, double to, DoublePredicate holds) {
    return new Bisection(from, to).narrowed(44, 0, holds).holds();
  }
}
