package bracket.runtime.results;

import org.jspecify.annotations.Nullable;

/** A confidence interval. An empty one has no ends; {@code note} says what is unusual about one. */
public record Interval(
    @Nullable Double lower,
    @Nullable Double upper,
    double level,
    String method,
    @Nullable Boolean corrected,
    boolean empty,
    @Nullable String note) {
  public Interval(
      @Nullable Double lower,
      @Nullable Double upper,
      double level,
      String method,
      boolean empty,
      @Nullable String note) {
    this(lower, upper, level, method, null, empty, note);
  }

  /** Marked as coming from a published test that was corrected for small samples. */
  public Interval markedCorrected() {
    return new Interval(lower, upper, level, method, true, empty, note);
  }

  public Interval noted(String other) {
    return new Interval(lower, upper, level, method, corrected, empty, other);
  }

  /** Zero if it is empty. */
  public double width() {
    return lower == null || upper == null ? 0 : upper - lower;
  }

  /** Widened to hold another, unless either is empty. */
  public Interval holding(Interval other) {
    return lower == null || upper == null || other.lower == null || other.upper == null
        ? this
        : new Interval(
            Math.min(lower, other.lower),
            Math.max(upper, other.upper),
            level,
            method,
            corrected,
            empty,
            note);
  }

  public static Interval of(
      double lower, double upper, double level, String method, @Nullable String note) {
    return new Interval(lower, upper, level, method, false, note);
  }
}
