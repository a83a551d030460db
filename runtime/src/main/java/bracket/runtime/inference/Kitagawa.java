package bracket.runtime.inference;

import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Mediation;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Draws;
import bracket.runtime.sampling.Resampler;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Kitagawa's (2015) test, for a binary monotone mediator and an outcome that needs no bins: the
 * largest studentised violation of Kwon and Roth's (2) over intervals of the outcome. Both arms are
 * redrawn from the pooled sample, where every inequality binds.
 */
final class Kitagawa {
  private static final double TRIMMING = 0.07;

  private final Sample sample;
  private final int[] levels;
  private final int[] ranks;
  private final int distinct;
  private final int direction;
  private final double treatedShare;
  private final double scale;

  Kitagawa(Sample original, Mediation mediation) {
    Graph graph = original.graph();
    boolean exact = mediation.outcome().size() == 1;
    sample = exact ? original : original.merged();
    direction = mediation.direction();
    levels = Arrays.stream(sample.cells()).map(cell -> mediation.levelIn(graph, cell)).toArray();
    double[] values =
        IntStream.range(0, sample.rows())
            .mapToDouble(
                row ->
                    exact
                        ? sample.outcomes()[row][0]
                        : graph.levelIn(sample.cells()[row], mediation.outcome()))
            .toArray();
    double[] sorted = Arrays.stream(values).sorted().distinct().toArray();
    ranks = Arrays.stream(values).mapToInt(value -> Arrays.binarySearch(sorted, value)).toArray();
    distinct = sorted.length;
    treatedShare = Arrays.stream(inArm(1)).sum() / sample.units();
    scale = Math.sqrt(sample.units() * treatedShare * (1 - treatedShare));
  }

  private double[] inArm(int arm) {
    return IntStream.range(0, sample.rows())
        .mapToDouble(row -> sample.arm(row) == arm ? sample.counts()[row] : 0)
        .toArray();
  }

  TestOutcome test(Draws draws) {
    if (!sample.resampler().isNested()) {
      throw new UnsolvedException(
          "'kitagawa' needs every cluster to lie in one arm; use cox_shi or fsst");
    }
    double largest = largest(inArm(0), inArm(1), 0, Double.POSITIVE_INFINITY);
    Resampler pooled = new Resampler(sample.counts(), sample.clusters(), new int[sample.rows()]);
    long controls = new Resampler(inArm(0), sample.clusters(), new int[sample.rows()]).size();
    double nearly = largest * (1 - Tolerance.GAP);
    double[] values =
        largest == 0
            ? new double[1]
            : draws.map(
                "kitagawa",
                draws.count(),
                () ->
                    i -> {
                      UniformRandomProvider random = draws.streams().draw(i);
                      return largest(
                                  pooled.bootstrap(random, controls),
                                  pooled.bootstrap(random, pooled.size() - controls),
                                  nearly,
                                  nearly)
                              > nearly
                          ? largest
                          : 0;
                    });
    return new TestOutcome(
        scale * largest,
        null,
        Draws.shareAtLeast(values, largest),
        TestWorkings.drawn(draws.count(), 0));
  }

  /**
   * The largest violation if it is above {@code floor}; the search stops at one above {@code
   * enough}.
   */
  private double largest(double[] control, double[] treated, double floor, double enough) {
    double best = floor;
    for (int level = 0; level < 2 && best <= enough; level++) {
      double[] q = cumulative(control, level);
      double[] p = cumulative(treated, level);
      double sign = (level == 0 ? 1 : -1) * direction;
      double[] excess = Vectors.scaled(Vectors.minus(p, q), sign);
      double[] highestAhead = excess.clone();
      for (int i = distinct - 1; i >= 0; i--) {
        highestAhead[i] = Math.max(highestAhead[i], highestAhead[i + 1]);
      }
      for (int from = 0; from < distinct && best <= enough; from++) {
        double restP = variance(p[distinct] - p[from]);
        double restQ = variance(q[distinct] - q[from]);
        for (int to = from + 1; to <= distinct; to++) {
          double varianceP = variance(p[to] - p[from]);
          double varianceQ = variance(q[to] - q[from]);
          // p (1 - p) is concave, so over longer intervals the variance is least for this one or
          // the longest. Stop if even that cannot beat the best violation.
          if (highestAhead[to] - excess[from]
              <= best * deviation(Math.min(varianceP, restP), Math.min(varianceQ, restQ))) {
            break;
          }
          best = Math.max(best, (excess[to] - excess[from]) / deviation(varianceP, varianceQ));
        }
      }
    }
    return best < Tolerance.SHARE ? 0 : best;
  }

  private static double variance(double share) {
    return Math.max(0, share * (1 - share));
  }

  private double deviation(double treated, double control) {
    return Math.max(TRIMMING, Math.sqrt(treatedShare * control + (1 - treatedShare) * treated));
  }

  private double[] cumulative(double[] counts, int level) {
    double[] cumulative = new double[distinct + 1];
    double total = Vectors.dot(counts, sample.weights());
    for (int row = 0; row < counts.length; row++) {
      cumulative[ranks[row] + 1] +=
          levels[row] == level ? counts[row] * sample.weights()[row] / total : 0;
    }
    for (int i = 0; i < distinct; i++) {
      cumulative[i + 1] += cumulative[i];
    }
    return cumulative;
  }
}
