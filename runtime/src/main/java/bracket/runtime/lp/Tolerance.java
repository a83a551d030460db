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

  /** The solver works to tighter limits than it is checked against. */
  static final double WORKING = 1e-11;

  static final double PRICING = 1e-10;
  static final double PIVOT = 1e-8;

  private static final int DIGITS = 12;

  private Tolerance() {}

  /** Rounds off the digits that are noise in a number computed at some scale. */
  public static double tidy(double value, double scale) {
    if (!Double.isFinite(value)) {
      return value;
    }
    int places = DIGITS - (int) Math.floor(Math.log10(Math.max(Math.abs(scale), Math.abs(value))));
    return BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN).doubleValue();
  }

  public static double tidy(double value) {
    return tidy(value, 1);
  }
}
