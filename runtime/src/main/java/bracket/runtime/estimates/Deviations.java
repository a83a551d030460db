package bracket.runtime.estimates;

import bracket.runtime.results.SignComparison;
import bracket.runtime.sampling.Draws;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.Covariance;

/**
 * Two estimates' deviations from their sample values, over the bootstrap draws that gave both.
 *
 * @param draws how many draws were made
 * @param trimmed how many deviations were set to zero
 */
record Deviations(double[] first, double[] second, int draws, int trimmed) {

  static Deviations of(double[] first, double[] second) {
    int[] kept =
        IntStream.range(0, first.length)
            .filter(i -> Double.isFinite(first[i] + second[i]))
            .toArray();
    Deviations deviations =
        new Deviations(
            Arrays.stream(kept).mapToDouble(i -> first[i]).toArray(),
            Arrays.stream(kept).mapToDouble(i -> second[i]).toArray(),
            first.length,
            0);
    if (deviations.failed() > Draws.MOST_FAILED * first.length) {
      throw new UnavailableException(deviations.failures() + ", which is more than a tenth");
    }
    return deviations;
  }

  private int failed() {
    return draws - first.length;
  }

  private String failures() {
    return failed()
        + " of "
        + draws
        + " bootstrap draws gave no value (a group was empty, or a bound was refuted or no point)";
  }

  List<String> notes() {
    return failed() == 0 ? List.of() : List.of(failures() + ", and were left out.");
  }

  /**
   * With the longest 1% of deviations set to zero (Miller, Molinari and Stoye 2024, footnote 7).
   * Length is measured in standard errors, so that the estimates' units do not matter.
   */
  Deviations trim(double seFirst, double seSecond) {
    double[] a = first.clone();
    double[] b = second.clone();
    int count = (a.length + 50) / 100;
    IntStream.range(0, a.length)
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                i -> -StrictMath.hypot(first[i] / seFirst, second[i] / seSecond)))
        .limit(count)
        .forEach(
            i -> {
              a[i] = 0;
              b[i] = 0;
            });
    return new Deviations(a, b, draws, count);
  }

  double firstSe() {
    return Math.sqrt(covariance(first, first));
  }

  double correlation() {
    return covariance(first, second) / firstSe() / Math.sqrt(covariance(second, second));
  }

  SignComparison.Resampled summary() {
    double between = covariance(first, second);
    return new SignComparison.Resampled(
        draws,
        failed(),
        trimmed,
        List.of(
            List.of(covariance(first, first), between),
            List.of(between, covariance(second, second))));
  }

  private static double covariance(double[] a, double[] b) {
    return new Covariance().covariance(a, b);
  }
}
