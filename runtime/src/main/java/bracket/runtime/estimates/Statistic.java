package bracket.runtime.estimates;

import bracket.runtime.sampling.Leverage;
import java.util.List;

/**
 * A statistic as a function of the rows' counts, so that it can be resampled and differentiated.
 */
sealed interface Statistic permits ObservedMean, PointBound {
  /** Its value in the sample. Throws {@link UnavailableException} if it has none. */
  double value();

  /** Notes on how to interpret it, such as binning or reweighting. */
  default List<String> meaning() {
    return List.of();
  }

  /** Its value in a resample, or NaN. Several threads may ask at once. */
  double on(double[] counts);

  /** Its {@link Covariance#scores}, with the leverages of its means if they are corrected. */
  record Scores(double[] values, List<Leverage> means) {}

  Scores scores(boolean corrected);

  /**
   * What a reader must know of its sampling error. Throws {@link UnavailableException} if the
   * sample cannot show that error.
   */
  List<String> cautions(boolean corrected);
}
