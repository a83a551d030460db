package bracket.runtime.weighting;

/** The least and the greatest of something; both NaN if it has no value. */
record Range(double lower, double upper) {
  static final Range NONE = new Range(Double.NaN, Double.NaN);

  Range plus(Range other) {
    return new Range(lower + other.lower, upper + other.upper);
  }

  Range times(double factor) {
    return factor < 0
        ? new Range(factor * upper, factor * lower)
        : new Range(factor * lower, factor * upper);
  }

  boolean exists() {
    return Double.isFinite(lower) && Double.isFinite(upper);
  }
}
