package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a plan would find in simulated studies. Its components, in snake case, are the fields of
 * design.json.
 *
 * @param unit what the sizes count: units, clusters or rows
 * @param pilot what became of the pilot's rows; absent for a made-up population
 * @param power the power that is wanted
 */
public record DesignAnalysis(
    int format,
    String title,
    String fingerprint,
    String unit,
    @Nullable DataSummary pilot,
    int replications,
    long seed,
    double level,
    double power,
    List<Curve> curves,
    List<String> notes) {
  public static final int FORMAT = 1;

  /**
   * One analysis, in one scenario, over the sizes.
   *
   * @param smallestSize the least listed size from which on the wanted power is reached
   * @param interpolatedSize where it is reached between that size and the one before
   */
  public record Curve(
      String name,
      String scenario,
      String kind,
      @Nullable Double mixing,
      Truth truth,
      List<Point> points,
      @Nullable Integer smallestSize,
      @Nullable Integer interpolatedSize) {}

  /**
   * What holds in the population that the studies are drawn from.
   *
   * @param value the target itself, which a pilot reveals only for an estimate
   * @param lower with {@code upper}, the bounds that unlimited data would give
   * @param nullFits whether the population's observable distribution fits a test's null
   */
  public record Truth(
      Status status,
      @Nullable Double value,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Boolean nullFits) {}

  /**
   * The replications of one size. Shares are of all of them; means are over those that have the
   * number.
   *
   * @param coverage how often the interval holds the true value
   * @param endCoverage the lesser of how often it holds each end of the population's bounds
   * @param power how often a test rejects, or an interval lies wholly on one side of zero
   */
  public record Point(
      int size,
      @Nullable Average value,
      @Nullable Average lower,
      @Nullable Average upper,
      @Nullable Average intervalWidth,
      @Nullable Average coverage,
      @Nullable Average endCoverage,
      @Nullable Average power,
      int refuted,
      int undefined,
      int failed) {}

  /** A mean over replications, with its simulation error; a single one has none. */
  public record Average(double mean, @Nullable Double se) {}

  public boolean anyFailed() {
    return curves.stream()
        .flatMap(curve -> curve.points().stream())
        .anyMatch(point -> point.failed() == replications);
  }
}
