package bracket.runtime.weighting;

import bracket.runtime.results.Detail;
import bracket.runtime.results.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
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

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    for (ScoreModel model : models) {
      lines.add(
          model.assumption
              + ": "
              + model.score
              + ", by "
              + link
              + ", runs "
              + model.overlap.stream()
                  .map(
                      o ->
                          "from "
                              + Numbers.show(o.smallest)
                              + " to "
                              + Numbers.show(o.largest)
                              + " where "
                              + o.group)
                  .collect(Collectors.joining(", and "))
              + ".");
    }
    for (Weights w : weights) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%s: effective size %,.0f of %,d units; the heaviest has %s of the weight.",
              w.mean,
              w.effectiveSize,
              w.units,
              Numbers.percent(w.largestShare)));
    }
    if (trim > 0) {
      lines.add(
          "Trimming at "
              + Numbers.brief(trim)
              + " leaves out "
              + trimmed
              + " units with an outcome.");
    }
    for (Calibrated c : calibrations) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%s by %s%s: entropy %s where %s, and %s where %s.",
              c.assumption,
              c.by,
              c.predictor == null || c.by.equals("omitting(" + c.predictor + ")")
                  ? ""
                  : ", which is " + c.predictor,
              Numbers.show(c.entropy.get(0)),
              arms.get(0),
              Numbers.show(c.entropy.get(1)),
              arms.get(1)));
    }
    for (Subsampling s : subsampling) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%,d subsamples of %,d %s: %,d failed, %,d had separation, %,d had collinear"
                  + " columns.",
              s.draws,
              s.size,
              s.drawn,
              s.failed,
              s.separated,
              s.collinear));
    }
    return lines;
  }
}
