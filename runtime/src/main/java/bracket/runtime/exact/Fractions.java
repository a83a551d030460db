package bracket.runtime.exact;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import org.apache.commons.math3.fraction.BigFraction;

/** Fractions from and to decimals, doubles and text. */
final class Fractions {
  private static final int DOUBLE_DIGITS = 17;

  private Fractions() {}

  static BigFraction of(BigDecimal decimal) {
    BigInteger power = BigInteger.TEN.pow(Math.abs(decimal.scale()));
    return decimal.scale() > 0
        ? new BigFraction(decimal.unscaledValue(), power)
        : new BigFraction(decimal.unscaledValue().multiply(power));
  }

  static BigFraction written(double value) {
    return value == (int) value ? new BigFraction((int) value) : of(decimal(value));
  }

  /** The decimal that was read as this double: up to 15 digits there is only one. */
  static BigDecimal decimal(double value) {
    BigDecimal binary = new BigDecimal(value);
    for (int digits = 15; ; digits++) {
      BigDecimal decimal = binary.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (digits == DOUBLE_DIGITS || decimal.doubleValue() == value) {
        return decimal;
      }
    }
  }

  static double toDouble(BigFraction fraction) {
    return fraction.getDenominator().bitLength() == 1
        ? fraction.getNumerator().doubleValue()
        : new BigDecimal(fraction.getNumerator())
            .divide(new BigDecimal(fraction.getDenominator()), MathContext.DECIMAL128)
            .doubleValue();
  }

  /** The steps of a {@link WorkBudget} that it took to reduce a fraction to lowest terms. */
  static long cost(BigFraction fraction) {
    long bits = fraction.getDenominator().bitLength();
    return 60 + 2 * bits + bits * bits / 256;
  }

  /** A fraction's numerator over a multiple of its denominator. */
  static BigInteger over(BigInteger denominator, BigFraction fraction) {
    return fraction.getNumerator().multiply(denominator.divide(fraction.getDenominator()));
  }

  static int sign(BigFraction fraction) {
    return fraction.getNumerator().signum();
  }

  static String text(BigFraction fraction) {
    return fraction.getDenominator().bitLength() == 1
        ? fraction.getNumerator().toString()
        : fraction.getNumerator() + "/" + fraction.getDenominator();
  }

  /** Reads what {@link #text} writes. */
  static BigFraction parse(String text) {
    int slash = text.indexOf('/');
    return slash < 0
        ? new BigFraction(new BigInteger(text))
        : new BigFraction(
            new BigInteger(text.substring(0, slash)), new BigInteger(text.substring(slash + 1)));
  }

  static BigFraction[] zeros(int size) {
    BigFraction[] zeros = new BigFraction[size];
    Arrays.fill(zeros, BigFraction.ZERO);
    return zeros;
  }
}
