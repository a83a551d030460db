package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The models, weights, calibrations and subsamples behind a weighting plan's bounds.
 *
 * @param arms the two arms, in the order of every pair of entropies
 * @param trimmed how many units with an outcome the trimming leaves out
 */
public record WeightingSummary(
    String link,
    double trim,
    long trimmed,
    List<String> arms,
    List<ScoreModel> models,
    List<Weights> weights,
    List<Calibrated> calibrations,
    List<Importance> predictors,
    List<Subsampling> subsampling)
    implements Detail {

  /**
   * A propensity model.
   *
   * @param collinear the regressors left out, as constant or spanned by earlier ones
   * @param rare the indicators that fewer than ten units have, or lack
   * @param separated how many units the model predicts surely
   * @param overlap its scores among the units whose response is no, and then yes
   */
  public record ScoreModel(
      String assumption,
      String score,
      int coefficients,
      double deviance,
      boolean converged,
      List<String> collinear,
      List<String> rare,
      long separated,
      List<Overlap> overlap) {}

  /** A group's scores, with its share in each of some equal parts of [0, 1]. */
  public record Overlap(
      String group, long units, double smallest, double largest, List<Double> histogram) {}

  /**
   * The weights of one mean before any relaxation.
   *
   * @param effectiveSize Kish's: the squared sum of the weights over the sum of their squares
   * @param largestShare the heaviest unit's share of all weight
   * @param extreme how many units have over ten times the average weight
   * @param concentration the share of all weight on the heaviest 1%, 2%, ... of the units
   */
  public record Weights(
      String mean,
      double estimate,
      long units,
      double effectiveSize,
      double largestShare,
      long extreme,
      List<Double> concentration) {}

  /** What a calibration came to in each arm, and the predictor that it omits. */
  public record Calibrated(
      String assumption, String by, @Nullable String predictor, List<Double> entropy) {}

  /** A predictor's rank in its block, by the rise in deviance without it. */
  public record Importance(
      String assumption,
      String block,
      int rank,
      String predictor,
      double deviance,
      List<Double> entropy) {}

  /**
   * Subsamples of {@code size} out of {@code of} units or clusters, and how many met each trouble.
   */
  public record Subsampling(
      int size, long of, String drawn, int draws, long failed, long separated, long collinear) {}

  @Override
  public String key() {
    return "weighting";
  }
}
