package bracket.runtime.weighting;

import bracket.runtime.results.Detail;

/**
 * The values that a joint search attained, and how far the farther proven bound is from its own.
 */
public record JointBounds(double attainedLower, double attainedUpper, double gap)
    implements Detail {
  @Override
  public String key() {
    return "joint";
  }
}
