package bracket.runtime.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The baseline columns behind a plan's bounds, and how well they predicted.
 *
 * @param constant the columns that never vary
 * @param propensity none if assignment does not depend on the columns
 */
public record TighteningSummary(
    List<String> columns,
    String learner,
    int folds,
    int splits,
    List<Imputed> imputed,
    List<String> constant,
    List<Predicted> predicted,
    @Nullable Propensity propensity)
    implements Detail {

  /** A column whose missing values were filled in, and marked by an indicator. */
  public record Imputed(String column, long units) {}

  /**
   * How well a variable was predicted, given the arm and the variables before it.
   *
   * @param ofValues whether it is a real outcome's values, and not its bins
   * @param arm none for a randomized variable
   * @param explained the share of a constant's squared error that was removed, out of fold
   * @param chosen in how many training sets each learner was chosen
   */
  public record Predicted(
      String variable,
      boolean ofValues,
      @Nullable String arm,
      double explained,
      Map<String, Integer> chosen) {}

  /**
   * The chance of the last arm among the units of each, and what weighting by it costs.
   *
   * @param limited how many units had an estimated chance of some arm raised to the least allowed
   * @param effectiveSizes Kish's, in the order of {@code overlap}
   */
  public record Propensity(
      boolean estimated,
      String score,
      List<WeightingSummary.Overlap> overlap,
      List<Double> effectiveSizes,
      long limited) {}

  @Override
  public String key() {
    return "tightening";
  }
}
