package bracket.runtime.results;

/** The values that a joint search attained, and the larger of their gaps to the proven bounds. */
public record JointBounds(double attainedLower, double attainedUpper, double gap)
    implements Detail {
  @Override
  public String key() {
    return "joint";
  }
}
