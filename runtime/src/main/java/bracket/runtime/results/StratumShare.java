package bracket.runtime.results;

/** Bounds on the share of the population that a conditional target is about. */
public record StratumShare(double lower, double upper, boolean mayBeEmpty) implements Detail {
  @Override
  public String key() {
    return "stratum_share";
  }
}
