package bracket.runtime.weighting;

import bracket.compiler.weighting.Score;
import bracket.runtime.numerics.BinaryFit;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small arm with scores drawn at random. */
record MadeUpArm(double[] outcomes, double[] counts, double[][] scores) {
  static MadeUpArm of(Random random, int rows, int largestCount) {
    boolean binary = random.nextInt(4) == 0;
    return new MadeUpArm(
        random.doubles(rows, -2, 2).map(y -> binary ? (y > 0 ? 1 : 0) : y).sorted().toArray(),
        random.ints(rows, 1, largestCount + 1).asDoubleStream().toArray(),
        Stream.generate(() -> random.doubles(rows, 0.1, 0.9).toArray())
            .limit(3)
            .toArray(double[][]::new));
  }

  Arm arm() {
    double[] ones = Arrays.stream(counts).map(c -> 1).toArray();
    Map<Score, BinaryFit> fits = new EnumMap<>(Score.class);
    for (Score score : Score.values()) {
      double[] hit = scores[fits.size()];
      double[] miss = Arrays.stream(hit).map(p -> 1 - p).toArray();
      fits.put(score, new BinaryFit(new double[0], hit, miss, 0, true, false, false));
    }
    return new Arm(
        new WeightedRows(ones, ones, outcomes, counts, counts, new double[0][]),
        fits,
        IntStream.range(0, counts.length).toArray());
  }

  /**
   * The two means by the paper's formulas. Each probability is at a place from 0 to 1 in its box,
   * three places to a row.
   */
  double[] means(ArmEntropies given, double[] places) {
    double[] entropy = {given.treatment(), given.mediators(), given.selection()};
    double[] sums = new double[4];
    for (int i = 0; i < outcomes.length; i++) {
      double[] q = new double[3];
      for (int k = 0; k < 3; k++) {
        double p = scores[k][i];
        double reach = entropy[k] * Math.sqrt(p * (1 - p));
        q[k] = Math.max(1e-13, Math.min(1 - 1e-13, p + (2 * places[3 * i + k] - 1) * reach));
      }
      double own = counts[i] / (q[0] * q[2]);
      double crossed = counts[i] / (1 - q[0]) * (1 / q[1] - 1) / q[2];
      sums[0] += own * outcomes[i];
      sums[1] += own;
      sums[2] += crossed * outcomes[i];
      sums[3] += crossed;
    }
    return new double[] {sums[0] / sums[1], sums[2] / sums[3]};
  }
}
