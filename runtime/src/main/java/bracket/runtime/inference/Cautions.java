package bracket.runtime.inference;

import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Warns of samples in which the tests' approximations are known to be poor. */
final class Cautions {
  private static final int FEW_CLUSTERS = 50;
  private static final int THIN = 5;

  /** With so many units a cell, an empty one hides too little to matter. */
  private static final int AMPLE = 25;

  private Cautions() {}

  static List<String> of(Sample sample, @Nullable Noise noise) {
    List<String> warnings = new ArrayList<>();
    if (sample.clusters().length > 0 && sample.clusterCount() < FEW_CLUSTERS) {
      warnings.add(
          "There are only "
              + sample.clusterCount()
              + " clusters. Below about "
              + FEW_CLUSTERS
              + ", tests can reject too often and intervals be too narrow; arp suffers least.");
    }
    double[] counts = new double[sample.graph().allCells()];
    IntStream.range(0, sample.rows())
        .forEach(row -> counts[sample.cells()[row]] += sample.counts()[row]);
    long thin = Arrays.stream(counts).filter(count -> count > 0 && count < THIN).count();
    if (thin > 0) {
      warnings.add(
          "Cells are thin: "
              + thin
              + " of "
              + counts.length
              + (thin == 1 ? " holds" : " hold")
              + " fewer than "
              + THIN
              + " units, so tests and intervals may not hold their level.");
    }
    int perArm = sample.graph().cells();
    long empty =
        IntStream.range(0, counts.length)
            .filter(
                cell ->
                    counts[cell] == 0
                        && Arrays.stream(
                                    counts, cell - cell % perArm, cell - cell % perArm + perArm)
                                .sum()
                            < (double) AMPLE * perArm)
            .count();
    if (empty > 0) {
      warnings.add(
          empty
              + " of "
              + counts.length
              + " cells "
              + (empty == 1 ? "is" : "are")
              + " empty in a small arm. Tests and intervals take an empty cell to be impossible,"
              + " which is right only if the design makes it so.");
    }
    if (noise != null && noise.isSingular(sample.graph().arms())) {
      warnings.add(
          "The covariance of the cells is singular, with rank "
              + noise.root().size()
              + ", as when there are fewer clusters than cells. Tests treat the other directions as"
              + " known exactly, and their p-values lean on that.");
    }
    return warnings;
  }
}
