package bracket.runtime.results;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them. */
public final class Numbers {
  private Numbers() {}

  /** Four decimals, or three digits of a number that would otherwise round to few or none. */
  public static String show(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : value < 0 ? "-inf" : "inf";
    }
    double size = Math.abs(value);
    return String.format(
        Locale.ROOT,
        size != 0 && size < 5e-4 ? "%.2e" : size >= 1000 ? "%.2f" : "%.4f",
        value + 0.0);
  }

  /** To four significant digits, without trailing zeros. */
  public static String brief(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(4)).stripTrailingZeros().toPlainString()
        : show(value);
  }

  public static String percent(double share) {
    return brief(100 * share) + "%";
  }
}
