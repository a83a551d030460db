package bracket.runtime.learning;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.SamplingDesign;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A sample dealt at random into folds. A cluster stays whole. The units of a row that stands for
 * several are dealt one by one, since keeping alike units together would tie folds to outcomes.
 */
public record Split(List<Fold> folds) {
  /** Above this many units in a row, the number that a fold gets is drawn as a normal one. */
  private static final int DEALT_SINGLY = 1000;

  /** Some rows, in rising order, and how many of each one's units. */
  public record Fold(int[] rows, double[] units) {}

  /** Each fold gets about as many draws of each arm. */
  public static Split deal(
      SamplingDesign design, int[] arms, int count, UniformRandomProvider random) {
    int[] drawOf =
        design.isClustered() ? design.clusters() : IntStream.range(0, arms.length).toArray();
    int[] armOf = new int[design.isClustered() ? design.clusterCount() : arms.length];
    IntStream.range(0, arms.length).forEach(row -> armOf[drawOf[row]] = arms[row]);
    int[] next = new int[Arrays.stream(arms).max().orElse(0) + 2];
    Arrays.stream(armOf).forEach(arm -> next[arm + 1]++);
    Arrays.parallelPrefix(next, Integer::sum);
    int[] foldOf = new int[armOf.length];
    for (int draw : ArraySampler.shuffle(random, IntStream.range(0, armOf.length).toArray())) {
      foldOf[draw] = next[armOf[draw]]++ % count;
    }
    double[][] units = new double[count][arms.length];
    for (int row = 0; row < arms.length; row++) {
      double left = design.counts()[row];
      if (design.isClustered() || left == 1) {
        units[foldOf[drawOf[row]]][row] = left;
        continue;
      }
      for (int fold = 0; fold < count; fold++) {
        units[fold][row] = binomial(left, 1.0 / (count - fold), random);
        left -= units[fold][row];
      }
    }
    return new Split(
        Arrays.stream(units)
            .map(
                own -> {
                  int[] rows = IntStream.range(0, own.length).filter(row -> own[row] > 0).toArray();
                  return new Fold(rows, Vectors.pick(own, rows));
                })
            .toList());
  }

  private static double binomial(double trials, double chance, UniformRandomProvider random) {
    if (trials > DEALT_SINGLY) {
      double noise = ZigguratSampler.NormalizedGaussian.of(random).sample();
      return Math.rint(trials * chance + noise * Math.sqrt(trials * chance * (1 - chance)));
    }
    int hits = 0;
    for (int trial = 0; trial < trials; trial++) {
      hits += random.nextDouble() < chance ? 1 : 0;
    }
    return hits;
  }
}
