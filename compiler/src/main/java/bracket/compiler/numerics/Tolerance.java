package bracket.compiler.numerics;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The one policy on rounding error. Each limit is relative to the size of what it is compared with;
 * programs are scaled so that their entries are near one.
 */
public final class Tolerance {
  /** What one sum can lose. */
  public static final double SUM = 1e-15;

  /** What a few operations on doubles can lose, relative to the sizes of their terms. */
  public static final double ROUNDING = 4e-15;

  /** Numbers this close are the same, so that 0.1 + 0.2 == 0.3. */
  public static final double SAME = 1e-14;

  /** What is left when the terms of a longer computation cancel. */
  public static final double CANCELLED = 1e-13;

  /** The last digit that results show, and to which the data's shares are known. */
  public static final double LAST_DIGIT = 1e-12;

  /** Solvers and factorisations work to this, which is tighter than they are checked against. */
  public static final double WORKING = 1e-11;

  /** A share of the population this small is none. */
  public static final double SHARE = 1e-10;

  /** Far above rounding, and far below any difference that a plan or its data could mean. */
  public static final double NEGLIGIBLE = 1e-9;

  /** How far a verified solution may miss a row, or a reduced cost fall below zero. */
  public static final double FEASIBILITY = 1e-9;

  /** How far apart two ways to one optimum may be, such as its primal and dual values. */
  public static final double GAP = 1e-8;

  /** A length or a standard deviation that rests on a solver's output is zero below this. */
  public static final double LENGTH = 1e-7;

  /** What single precision can lose, and what is accepted where a tighter limit is out of reach. */
  public static final double LOOSE = 1e-6;

  /** A step or a gap that is safely above every limit here, and still too small to matter. */
  public static final double CLEAR = 1e-5;

  /** A value so many spreads from the others is a stray, and says nothing of a column's size. */
  public static final double STRAY = 1e3;

  /** Stands for zero in a denominator: a gain divided by this outweighs all finite losses. */
  public static final double TINY = 1e-60;

  /** Sizes below this, or above its reciprocal, can overflow when they are squared. */
  public static final double UNDERFLOW = 1e-100;

  /** The limits of the simplex method. */
  public static final class Pivoting {
    /** The least reduced cost, and the least pivot, that count. */
    public static final double PRICING = 1e-10;

    public static final double PIVOT = 1e-8;

    /** How far the basis's inverse may drift before it is computed afresh. */
    public static final double DRIFT = 1e-10;

    /** {@link #CANCELLED} and {@link #SAME}, for arithmetic with twice a double's digits. */
    public static final double EXTENDED_CANCELLED = 1e-26;

    public static final double EXTENDED_SAME = 1e-27;

    private Pivoting() {}
  }

  /** The limits on variances, which are squares. */
  public static final class Variance {
    /** A correlation matrix has no variance along an eigenvalue below this. */
    public static final double SINGULAR = 1e-10;

    /** A sum of squares that shrinks by this factor has cancelled. */
    public static final double CANCELLED = 1e-20;

    /** A cell's variance this small is rounding. */
    public static final double NONE = 1e-26;

    private Variance() {}
  }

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
  public static double round(double value, double size) {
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
