package bracket.runtime.results;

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
