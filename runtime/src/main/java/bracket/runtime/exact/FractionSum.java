package bracket.runtime.exact;

import java.math.BigInteger;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * A sum of fractions that is reduced only at its end. Reducing is the slow part, and a solution's
 * fractions have nearly the same denominator.
 */
final class FractionSum {
  private BigInteger numerator = BigInteger.ZERO;
  private BigInteger denominator = BigInteger.ONE;

  /** Adds the product of two fractions. */
  void add(BigFraction a, BigFraction b) {
    BigInteger above = a.getNumerator().multiply(b.getNumerator());
    if (above.signum() == 0) {
      return;
    }
    BigInteger below = a.getDenominator().multiply(b.getDenominator());
    BigInteger[] divided = denominator.divideAndRemainder(below);
    if (divided[1].signum() != 0) {
      BigInteger shared = below.gcd(divided[1]);
      BigInteger lacking = below.divide(shared);
      divided[0] = denominator.divide(shared);
      numerator = numerator.multiply(lacking);
      denominator = denominator.multiply(lacking);
    }
    numerator = numerator.add(above.multiply(divided[0]));
  }

  boolean is(BigFraction other) {
    return numerator
        .multiply(other.getDenominator())
        .equals(other.getNumerator().multiply(denominator));
  }

  BigFraction value() {
    return new BigFraction(numerator, denominator);
  }
}
