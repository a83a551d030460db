package bracket.runtime.sample;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.WeightingSummary;
import bracket.runtime.sampling.SamplingDesign;
import java.util.Arrays;

/** Describes where a group's propensity scores lie. */
public final class ScoreOverlap {
  private static final int BINS = 40;

  private ScoreOverlap() {}

  public static WeightingSummary.Overlap of(
      String group, SamplingDesign design, int[] rows, double[] scores) {
    double[] masses =
        Arrays.stream(rows)
            .mapToDouble(row -> design.counts()[row] * design.weights()[row])
            .toArray();
    return of(group, Vectors.pick(design.counts(), rows), masses, Vectors.pick(scores, rows));
  }

  public static WeightingSummary.Overlap of(
      String group, double[] counts, double[] masses, double[] scores) {
    double total = Arrays.stream(masses).sum();
    double[] histogram = new double[BINS];
    for (int i = 0; i < scores.length; i++) {
      histogram[Math.min(BINS - 1, (int) (scores[i] * BINS))] += masses[i];
    }
    return new WeightingSummary.Overlap(
        group,
        (long) Arrays.stream(counts).sum(),
        Arrays.stream(scores).min().orElse(Double.NaN),
        Arrays.stream(scores).max().orElse(Double.NaN),
        Arrays.stream(histogram).mapToObj(mass -> Math.rint(mass / total * 1e6) / 1e6).toList());
  }
}
