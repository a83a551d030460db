package bracket.runtime.sampling;

import java.util.Arrays;

/** How some rows were sampled. Each row stands for a number of alike units. */
public interface SamplingDesign {
  /** With fewer clusters than this, every analysis warns. */
  int FEW_CLUSTERS = 50;

  /** How many units each row stands for. */
  double[] counts();

  /** The sampling weight of one unit of each row. */
  double[] weights();

  /** Each row's cluster, counted from zero; empty if units are independent. */
  int[] clusters();

  static SamplingDesign of(double[] counts, double[] weights, int[] clusters) {
    record Rows(double[] counts, double[] weights, int[] clusters) implements SamplingDesign {}

    return new Rows(counts, weights, clusters);
  }

  default int rows() {
    return counts().length;
  }

  default double units() {
    return Arrays.stream(counts()).sum();
  }

  default boolean isClustered() {
    return clusters().length > 0;
  }

  default int clusterCount() {
    return Arrays.stream(clusters()).max().orElse(-1) + 1;
  }

  /** What is drawn independently: "cluster" or "unit". */
  default String drawn() {
    return isClustered() ? "cluster" : "unit";
  }

  /** The number of independent draws: clusters if there are any, else units. */
  default double independent() {
    return isClustered() ? clusterCount() : units();
  }

  /** The number of clusters, or of units if there are none, in the given rows. */
  default double independent(int[] rows) {
    return isClustered()
        ? (double) Arrays.stream(rows).map(row -> clusters()[row]).distinct().count()
        : Arrays.stream(rows).mapToDouble(row -> counts()[row]).sum();
  }
}
