package bracket.compiler.program;

import bracket.compiler.numerics.Tolerance;

/**
 * That the value which a group of units shows in one cell is at most that in another, plus a shift.
 *
 * <p>The two can be paired so exactly when, at every t, no more of the group has its higher value
 * at or below t than has its lower one at or below t plus the shift. Pairing by rank then meets all
 * of a group's orders at once, so these inequalities are all that they imply.
 *
 * @param outcome its place among the real outcomes
 * @param isTie whether the opposite order holds too, so that the two distributions must match
 */
record Dominance(
    int outcome, int lowCell, int highCell, double shift, boolean isStrict, boolean isTie) {
  /**
   * One row: the group's share up to {@code onHigh} in the high cell is at most that up to {@code
   * onLow} in the other.
   */
  record Threshold(double onHigh, double onLow) {}

  /**
   * The greatest number that is at most, or below, a sum. Numbers that differ only by rounding are
   * equal.
   */
  static double ceiling(double value, double shift, boolean isStrict) {
    double rounding = Tolerance.SAME * Math.max(Math.abs(value), Math.abs(shift));
    return isStrict ? Math.nextDown(value + shift - rounding) : value + shift + rounding;
  }

  /** The greatest lower value that can go with a higher one. */
  double ceiling(double high) {
    return ceiling(high, shift, isStrict);
  }

  Threshold at(double high) {
    return new Threshold(high, ceiling(high));
  }
}
