package bracket.runtime.weighting;

/**
 * A lower and an upper bound; both NaN if there are none.
 *
 * @param lowerError how far rounding can have moved the lower end, and likewise {@code upperError}
 */
record Range(double lower, double upper, double lowerError, double upperError) {
  static final Range NONE = new Range(Double.NaN, Double.NaN);

  Range(double lower, double upper) {
    this(lower, upper, 0, 0);
  }

  Range plus(Range other) {
    return new Range(
        lower + other.lower,
        upper + other.upper,
        lowerError + other.lowerError,
        upperError + other.upperError);
  }

  Range times(double factor) {
    return factor < 0
        ? new Range(factor * upper, factor * lower, -factor * upperError, -factor * lowerError)
        : new Range(factor * lower, factor * upper, factor * lowerError, factor * upperError);
  }

  /** Subtracts a number. An end within rounding error of it becomes exactly zero. */
  Range minus(double number) {
    return new Range(
        Math.abs(lower - number) <= lowerError + Math.ulp(number) ? 0 : lower - number,
        Math.abs(upper - number) <= upperError + Math.ulp(number) ? 0 : upper - number,
        lowerError,
        upperError);
  }

  boolean exists() {
    return Double.isFinite(lower) && Double.isFinite(upper);
  }
}
