package bracket.runtime.sampling;

import bracket.compiler.numerics.Tolerance;
import bracket.grammar.source.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Effective sample sizes under unequal weights or cluster sizes, and warnings when they are small.
 */
public final class EffectiveSize {
  /** An arm with an effective number of clusters below this gets a warning. */
  private static final int FEW_IN_AN_ARM = 15;

  /** What the advice to change edition calls the cases that {@link #ofClusters} warns of. */
  public static final String FEW_CLUSTERS = "few or unequal clusters";

  /** With fewer degrees of freedom than this, even corrected methods say little. */
  private static final double FEW_DF = 4;

  private EffectiveSize() {}

  /**
   * For methods that are corrected for small samples. {@code df} are the fewest that any mean has.
   */
  public static List<String> ofCorrected(SamplingDesign design, double df) {
    return df >= FEW_DF
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "An arm has so few %ss, or such unequal ones, that its variance has %.1f degrees of"
                    + " freedom. Tests and intervals allow for that, and so tests have little power"
                    + " and intervals are wide.",
                design.drawn(),
                df));
  }

  /**
   * Kish's effective size of some rows: the squared sum of the weights over the sum of their
   * squares.
   */
  public static double of(SamplingDesign design, int[] rows) {
    double[] counts = design.counts();
    double[] weights = design.weights();
    int[] clusters = design.clusters();
    Map<Integer, Double> byCluster = new TreeMap<>();
    double total = 0;
    double squares = 0;
    for (int row : rows) {
      double mass = counts[row] * Math.abs(weights[row]);
      total += mass;
      if (clusters.length == 0) {
        squares += mass * Math.abs(weights[row]);
      } else {
        byCluster.merge(clusters[row], mass, Double::sum);
      }
    }
    squares += byCluster.values().stream().mapToDouble(mass -> mass * mass).sum();
    return total == 0 ? 0 : Tolerance.tidy(total * total / squares, 1e3);
  }

  /** Warns if the clusters are few in all, or in some arm. {@code arms} has each row's. */
  public static List<String> ofClusters(
      SamplingDesign design, int[] arms, IntFunction<String> armName) {
    double[] weights = design.weights();
    int[] clusters = design.clusters();
    if (clusters.length == 0) {
      return List.of();
    }
    List<String> described = new ArrayList<>();
    List<String> single = new ArrayList<>();
    long all =
        IntStream.range(0, arms.length)
            .filter(row -> weights[row] != 0)
            .map(row -> clusters[row])
            .distinct()
            .count();
    boolean few = all < SamplingDesign.FEW_CLUSTERS;
    int armCount = Arrays.stream(arms).max().orElse(0) + 1;
    for (int arm = 0; arm < armCount; arm++) {
      int own = arm;
      int[] rows =
          IntStream.range(0, arms.length)
              .filter(row -> arms[row] == own && weights[row] != 0)
              .toArray();
      long count = Arrays.stream(rows).map(row -> clusters[row]).distinct().count();
      long worth = Math.round(of(design, rows));
      few |= worth < FEW_IN_AN_ARM;
      described.add(
          count
              + (armCount == 1 ? "" : " with " + armName.apply(arm))
              + (worth < 0.9 * (double) count ? " (worth " + worth + " of equal size)" : ""));
      if (count == 1 && armCount > 1) {
        single.add(armName.apply(arm));
      }
    }
    List<String> warnings = new ArrayList<>();
    if (!single.isEmpty()) {
      warnings.add(
          "A single cluster has "
              + Suggestions.list(single)
              + ", so its sampling error cannot be estimated. Tests and intervals leave that error"
              + " out, and cannot be trusted.");
    }
    if (few) {
      warnings.add(
          (all < SamplingDesign.FEW_CLUSTERS ? "The results rest on only " : "The results rest on ")
              + (armCount == 1 ? "" : all + " clusters: ")
              + Suggestions.list(described)
              + (armCount == 1 ? " clusters" : "")
              + ". With under about "
              + SamplingDesign.FEW_CLUSTERS
              + " in all, or "
              + FEW_IN_AN_ARM
              + " of equal size in an arm, tests can reject too often and intervals be too"
              + " narrow.");
    }
    return warnings;
  }
}
