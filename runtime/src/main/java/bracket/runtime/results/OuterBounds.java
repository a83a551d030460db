package bracket.runtime.results;

import org.jspecify.annotations.Nullable;

/**
 * How far bounds that were found on a grid can lie from the sharp ones.
 *
 * @param attainedLower by some population, like {@code attainedUpper}; null if none was found
 * @param gap the most by which either end can be too wide
 */
public record OuterBounds(
    @Nullable Double attainedLower, @Nullable Double attainedUpper, double gap) implements Detail {
  @Override
  public String key() {
    return "outer";
  }
}
