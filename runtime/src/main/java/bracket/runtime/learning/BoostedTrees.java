package bracket.runtime.learning;

import bracket.runtime.work.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Gradient boosting of shallow trees on binned columns, with Newton steps in the leaves (Friedman
 * 2001). The libraries that have this are under the GPL or bring native code, and none gives the
 * same bytes on every machine.
 */
final class BoostedTrees implements FitPath.Starter {
  private static final int STEPS = 40;
  private static final int TREES_A_STEP = 3;
  private static final int DEPTH = 3;
  private static final int LEAVES = 1 << DEPTH;
  private static final double RATE = 0.25;

  /** A tree sees this share of the examples, and at most so many. */
  private static final double SEEN = 0.6;

  private static final int MOST_SEEN = 3000;

  /** With more features than this, a tree tries only about half of them. */
  private static final int FEW_FEATURES = 8;

  /** A leaf's value is shrunk as if it held so many more units, whose residuals are zero. */
  private static final double PRIOR_UNITS = 10;

  private final Examples examples;

  /**
   * Those of the sample's rows in each group, and those of the examples. The last feature is the
   * group.
   */
  private final List<byte[][]> allBins = new ArrayList<>();

  private final byte[][] bins;
  private final Streams streams;

  /** Node k has the children 2k and 2k + 1, and a value above its top goes to the second. */
  private record Tree(int[] features, int[] tops, double[] values) {
    void addTo(double[] sums, byte[][] bins) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += of(bins, i);
      }
    }

    double of(byte[][] bins, int row) {
      int node = 1;
      while (node < LEAVES) {
        // The sign bit makes the choice, because a branch here would often be mispredicted.
        node = 2 * node + ((tops[node] - bins[features[node]][row]) >>> 31);
      }
      return values[node - LEAVES];
    }
  }

  BoostedTrees(Examples examples, Features features, Streams streams) {
    this.examples = examples;
    this.streams = streams;
    byte[][] own = features.bins();
    bins = new byte[own.length + 1][examples.size()];
    for (int j = 0; j < own.length; j++) {
      for (int i = 0; i < bins[j].length; i++) {
        bins[j][i] = own[j][examples.rows()[i]];
      }
    }
    for (int group = 0; group < examples.groups(); group++) {
      byte bin = (byte) Math.min(group, Features.BINS - 1);
      byte[][] all = Arrays.copyOf(own, bins.length);
      all[own.length] = new byte[own[0].length];
      Arrays.fill(all[own.length], bin);
      allBins.add(all);
      Arrays.stream(examples.members(group)).forEach(i -> bins[own.length][i] = bin);
    }
  }

  @Override
  public int steps() {
    return STEPS;
  }

  @Override
  public FitPath without(int first, int second) {
    return new Ensemble(
        examples.without(first, second), streams.draw((long) first * examples.folds() + second));
  }

  private final class Ensemble implements FitPath {
    private final double[] weights;
    private final UniformRandomProvider random;
    private final List<Tree> trees = new ArrayList<>();
    private final double[] indices;
    private final double[] means;
    private final int[] training;
    private final double[] starts;
    private final double prior;

    Ensemble(double[] weights, UniformRandomProvider random) {
      this.weights = weights;
      this.random = random;
      double[] byGroup = examples.means(weights);
      starts = examples.toIndices(byGroup);
      prior = PRIOR_UNITS * (examples.isBinary() ? 0.25 : 1);
      training = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
      indices = examples.each(starts);
      means = examples.each(byGroup);
    }

    @Override
    public void advance() {
      for (int k = 0; k < TREES_A_STEP; k++) {
        Tree tree = grow();
        trees.add(tree);
        tree.addTo(indices, bins);
      }
      examples.toMeans(indices, means);
    }

    private Tree grow() {
      int size = (int) Math.min(MOST_SEEN, Math.ceil(SEEN * training.length));
      int[] seen = new int[size];
      double[] slopes = new double[size];
      double[] curvatures = new double[size];
      double stride = (double) training.length / size;
      for (int k = 0; k < size; k++) {
        int i = training[Math.min(training.length - 1, (int) ((k + random.nextDouble()) * stride))];
        double mean = examples.toMean(indices[i]);
        seen[k] = i;
        slopes[k] = weights[i] * (examples.values()[i] - mean);
        curvatures[k] = weights[i] * (examples.isBinary() ? mean * (1 - mean) : 1);
      }
      int[] tried =
          IntStream.range(0, bins.length)
              .filter(
                  j -> bins.length <= FEW_FEATURES || j == bins.length - 1 || random.nextBoolean())
              .toArray();
      Tree tree = new Tree(new int[LEAVES], new int[LEAVES], new double[LEAVES]);
      Arrays.fill(tree.tops, Features.BINS);
      int[] nodes = new int[size];
      for (int width = 1; width < LEAVES; width *= 2) {
        double[] gains = new double[width];
        for (int feature : tried) {
          offer(
              tree,
              feature,
              histogram(bins[feature], seen, nodes, width, slopes, curvatures),
              gains);
        }
        for (int k = 0; k < size; k++) {
          int node = width + nodes[k];
          nodes[k] = 2 * nodes[k] + ((tree.tops[node] - bins[tree.features[node]][seen[k]]) >>> 31);
        }
      }
      double[] masses = new double[LEAVES];
      for (int k = 0; k < size; k++) {
        tree.values[nodes[k]] += slopes[k];
        masses[nodes[k]] += curvatures[k];
      }
      Arrays.setAll(tree.values, leaf -> RATE * tree.values[leaf] / (masses[leaf] + prior));
      return tree;
    }

    /** For each node of a level and each bin, the sums of the slopes and of the curvatures. */
    private double[] histogram(
        byte[] column, int[] seen, int[] nodes, int width, double[] slopes, double[] curvatures) {
      double[] sums = new double[2 * width * Features.BINS];
      for (int k = 0; k < seen.length; k++) {
        int at = 2 * (nodes[k] * Features.BINS + column[seen[k]]);
        sums[at] += slopes[k];
        sums[at + 1] += curvatures[k];
      }
      return sums;
    }

    /** Lets each node of a level split on a feature, if that gains more than its best so far. */
    private void offer(Tree tree, int feature, double[] sums, double[] gains) {
      for (int node = 0; node < gains.length; node++) {
        int first = 2 * node * Features.BINS;
        double slope = 0;
        double mass = 0;
        for (int bin = 0; bin < Features.BINS; bin++) {
          slope += sums[first + 2 * bin];
          mass += sums[first + 2 * bin + 1];
        }
        double leftSlope = 0;
        double leftMass = 0;
        for (int bin = 0; bin < Features.BINS - 1; bin++) {
          if (sums[first + 2 * bin + 1] == 0) {
            continue;
          }
          leftSlope += sums[first + 2 * bin];
          leftMass += sums[first + 2 * bin + 1];
          double gain =
              fall(leftSlope, leftMass)
                  + fall(slope - leftSlope, mass - leftMass)
                  - fall(slope, mass);
          if (gain > gains[node]) {
            gains[node] = gain;
            tree.features[gains.length + node] = feature;
            tree.tops[gains.length + node] = bin;
          }
        }
      }
    }

    private double fall(double slope, double mass) {
      return slope * slope / (mass + prior);
    }

    @Override
    public double[] means() {
      return means;
    }

    @Override
    public Fit fit() {
      List<Tree> kept = List.copyOf(trees);
      return (sums, rows, group) -> {
        byte[][] own = allBins.get(group);
        for (int i = 0; i < rows.length; i++) {
          sums[i] += starts[group];
          for (Tree tree : kept) {
            sums[i] += tree.of(own, rows[i]);
          }
        }
      };
    }
  }
}
