package bracket.runtime.estimates;

import java.util.List;

/** A number that the units give, as a function of how many of them each row stands for. */
sealed interface Statistic permits ObservedMean, PointBound {
  /** Its value in the sample. Throws {@link UnavailableException} if it has none. */
  double value();

  /** What it is about, where that is not what its words would suggest. */
  default List<String> meaning() {
    return List.of();
  }

  /** Its value in a resample, or NaN. Several threads may ask at once. */
  double on(double[] counts);

  /** For each row, the derivative of the value by the row's count. */
  double[] influences();

  /**
   * What a reader must know of its sampling error. Throws {@link UnavailableException} if the
   * sample cannot show that error.
   */
  List<String> cautions();
}
