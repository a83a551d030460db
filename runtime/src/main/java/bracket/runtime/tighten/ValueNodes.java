package bracket.runtime.tighten;

import bracket.compiler.model.Graph;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The points on which predicted distributions lie. A cell has one node or, if a real outcome is
 * seen there, one for each stretch of its values. They only guide the choice of prices, which hold
 * at every value.
 */
final class ValueNodes {
  /** For programs that read no real outcome. */
  static final int NO_OUTCOME = -1;

  private static final int MOST = 64;
  private static final int FEWEST_UNITS = 4;

  private final int[] first;
  private final int cellsPerArm;
  private final double[][] tops;

  /** For each node, the means of the outcomes in its lower and in its upper half. */
  private final List<double[][]> halves = new ArrayList<>();

  ValueNodes(Sample sample, int outcome) {
    Graph graph = sample.graph();
    int cells = graph.withinBlock().allCells();
    cellsPerArm = graph.withinBlock().cells();
    first = new int[cells + 1];
    tops = new double[cells][0];
    Map<Integer, List<Integer>> seen =
        IntStream.range(0, outcome == NO_OUTCOME ? 0 : sample.rows())
            .filter(row -> !Double.isNaN(sample.outcomes()[row][outcome]))
            .boxed()
            .collect(Collectors.groupingBy(row -> graph.cellWithinBlock(sample.cells()[row])));
    for (int cell = 0; cell < cells; cell++) {
      List<Integer> rows = seen.get(cell);
      if (rows == null) {
        halves.add(new double[2][0]);
      } else {
        tops[cell] =
            cut(
                sample,
                outcome,
                rows.stream()
                    .sorted(Comparator.comparingDouble(row -> sample.outcomes()[row][outcome]))
                    .mapToInt(row -> row)
                    .toArray());
      }
      first[cell + 1] = halves.size();
    }
  }

  /** Stretches are finest in the tails, and a value that many units share has one to itself. */
  private double[] cut(Sample sample, int outcome, int[] rows) {
    double[] values =
        Arrays.stream(rows).mapToDouble(row -> sample.outcomes()[row][outcome]).toArray();
    int[] runs =
        IntStream.rangeClosed(0, rows.length)
            .filter(i -> i == 0 || i == rows.length || values[i] > values[i - 1])
            .toArray();
    double[] below = new double[rows.length + 1];
    IntStream.range(0, rows.length)
        .forEach(i -> below[i + 1] = below[i] + sample.counts()[rows[i]]);
    double total = below[rows.length];
    boolean isCoarse = runs.length <= MOST && total >= FEWEST_UNITS * runs.length;
    IntToDoubleFunction rank =
        i -> Math.floor(MOST * StrictMath.acos(1 - 2 * below[i] / total) / Math.PI);
    DoubleStream.Builder edges = DoubleStream.builder();
    int from = 0;
    for (int run = 1; run < runs.length - 1; run++) {
      int at = runs[run];
      double heaviest =
          Math.max(below[at] - below[runs[run - 1]], below[runs[run + 1]] - below[at]);
      if (isCoarse
          || heaviest >= Math.max(FEWEST_UNITS, 2 * total / MOST)
          || (Math.min(below[at] - below[from], total - below[at]) >= FEWEST_UNITS
              && rank.applyAsDouble(at) > rank.applyAsDouble(from))) {
        add(sample, rows, from, at);
        edges.add(values[at - 1] / 2 + values[at] / 2);
        from = at;
      }
    }
    add(sample, rows, from, rows.length);
    return edges.build().toArray();
  }

  private void add(Sample sample, int[] rows, int from, int to) {
    halves.add(
        new double[][] {
          mean(sample, rows, from, (from + to + 1) / 2), mean(sample, rows, (from + to) / 2, to)
        });
  }

  /** Measured from the first, so that equal values keep their value exactly. */
  private static double[] mean(Sample sample, int[] rows, int from, int to) {
    double[] origin = sample.outcomes()[rows[from]];
    double[] mean = origin.clone();
    for (int i = from + 1; i < to; i++) {
      Vectors.add(mean, 1.0 / (to - from), Vectors.minus(sample.outcomes()[rows[i]], origin));
    }
    return mean;
  }

  int size() {
    return halves.size();
  }

  int cells() {
    return tops.length;
  }

  int arms() {
    return tops.length / cellsPerArm;
  }

  /** A cell's nodes run from this to the next cell's. */
  int first(int cell) {
    return first[cell];
  }

  int firstOfArm(int arm) {
    return first[arm * cellsPerArm];
  }

  boolean hasValues(int cell) {
    return halves.get(first[cell])[0].length > 0;
  }

  /** The borders between a cell's nodes. */
  double[] tops(int cell) {
    return tops[cell];
  }

  double[] outcomes(int node) {
    double[][] own = halves.get(node);
    double[] middle = own[0].clone();
    Vectors.add(middle, 0.5, Vectors.minus(own[1], own[0]));
    return middle;
  }

  /** A function's mean over a node. */
  double mean(int node, ToDoubleFunction<double[]> function) {
    return (function.applyAsDouble(halves.get(node)[0])
            + function.applyAsDouble(halves.get(node)[1]))
        / 2;
  }

  /** Makes each arm's chances sum to one. */
  double[] normalise(double[] chances) {
    for (int arm = 0; arm < arms(); arm++) {
      double total = 0;
      for (int node = firstOfArm(arm); node < firstOfArm(arm + 1); node++) {
        total += chances[node];
      }
      for (int node = firstOfArm(arm); node < firstOfArm(arm + 1); node++) {
        chances[node] /= total;
      }
    }
    return chances;
  }
}
