package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proof that a bound's ends are these fractions.
 *
 * @param minimum proof of the least relaxation, if the scenario asks for it
 */
public record ExactCertificate(Proof lower, Proof upper, @Nullable Proof minimum)
    implements Detail {
  /**
   * A population that fits and has the value (the primal solution), and prices that show that none
   * goes further (the dual one).
   */
  public record Proof(
      String value,
      List<Type> population,
      List<String> cellPrices,
      List<String> assumptionPrices) {}

  /** A response type, by the level of each potential value that has more than one. */
  public record Type(String share, List<Integer> levels) {}

  @Override
  public String key() {
    return "certificate";
  }
}
