package bracket.runtime.lp;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** The one policy on rounding error. Programs are scaled so that their entries are near one. */
public final class Tolerance {
  /** How far a verified solution may miss a row, or a reduced cost fall below zero. */
  public static final double FEASIBILITY = 1e-9;

  /** How far apart, relative to their size, the primal and dual values may be. */
  public static final double GAP = 1e-8;

  /** A share of the population this small is none. */
  public static final double SHARE = 1e-10;

  /** What a few operations on doubles can lose, relative to the sizes of their terms. */
  public static final double ROUNDING = 4e-15;

  /** The solver works to tighter limits than it is checked against. */
  static final double WORKING = 1e-11;

  static final double PRICING = 1e-10;
  static final double PIVOT = 1e-8;

  private static final int DIGITS = 12;

  private Tolerance() {}

  /**
   * Rounds off the digits that are noise in a number computed at some scale. One that is far larger
   * than its scale has an offset, and keeps all the digits that a double holds.
   */
  public static double tidy(double value, double scale) {
    if (!Double.isFinite(value)) {
      return value;
    }
    double size = Math.max(Math.abs(scale), Math.min(Math.abs(value), 1e3 * Math.abs(scale)));
    return round(value, Math.max(size, Math.abs(value) / 1e3));
  }

  /** To twelve places below the leading digit of some size. */
  static double round(double value, double size) {
    if (size == 0) {
      return value;
    }
    int places = DIGITS - (int) Math.floor(Math.log10(size));
    return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN).doubleValue();
  }

  public static double tidy(double value) {
    return tidy(value, 1);
  }
}
