package bracket.runtime.results;

import org.jspecify.annotations.Nullable;

/** A confidence interval. An empty one has no ends; {@code note} says what is unusual about one. */
public record Interval(
    @Nullable Double lower,
    @Nullable Double upper,
    double level,
    String method,
    boolean empty,
    @Nullable String note) {
  public static Interval of(
      double lower, double upper, double level, String method, @Nullable String note) {
    return new Interval(lower, upper, level, method, false, note);
  }
}
