package bracket.runtime.results;

import java.util.List;

/** Bounds on the shares of the principal strata, in one scenario. */
public record TypeShares(String scenario, List<Share> strata) implements Detail {
  public record Share(String stratum, double lower, double upper) {}

  @Override
  public String key() {
    return "type_shares";
  }
}
