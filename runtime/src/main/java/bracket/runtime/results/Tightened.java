package bracket.runtime.results;

import org.jspecify.annotations.Nullable;

/**
 * What baseline columns did for one bound.
 *
 * @param used whether its numbers come from them
 * @param without the bounds that ignore them, though not a propensity; none where only the columns
 *     can give the target
 * @param crossed the ends as they were estimated, if the lower came out above the upper
 */
public record Tightened(boolean used, @Nullable Ignoring without, @Nullable Crossed crossed)
    implements Detail {
  /** Bounds, or the nearest ones, and their interval. */
  public record Ignoring(double lower, double upper, @Nullable Interval interval) {}

  /** {@code pValue} is of the null that the true ends do not cross. */
  public record Crossed(double lower, double upper, double pValue) {}

  @Override
  public String key() {
    return "tightened";
  }
}
