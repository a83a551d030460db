package bracket.runtime.sample;

import bracket.compiler.model.Graph;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Leverage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The rows of a sample with a second randomization among eligible units.
 *
 * <p>The arms that differ only in that randomization form a <em>group</em>. A unit that is not
 * eligible is counted in the group's first arm, and has a copy with no count in each other one. In
 * every arm the eligible units together keep the share that they have in the group, which is the
 * post-stratified estimator of double sampling (Neyman 1938).
 *
 * @param origins for each row, the row whose units it shows: itself, unless it is a copy
 */
public record SecondStage(int[] origins, BitSet eligible) {

  /** Sums of a value over each arm's group, its group's eligible units, and its own. */
  private record Totals(double[] group, double[] groupEligible, double[] ownEligible) {}

  private Totals totals(Sample sample, double[] values) {
    int arms = sample.graph().arms();
    double[] all = new double[arms];
    double[] own = new double[arms];
    for (int row = 0; row < values.length; row++) {
      all[sample.arm(row)] += values[row];
      own[sample.arm(row)] += eligible.get(row) ? values[row] : 0;
    }
    return new Totals(byGroup(sample.graph(), all), byGroup(sample.graph(), own), own);
  }

  /** For each arm, the sum over the arms of its group. */
  private static double[] byGroup(Graph graph, double[] byArm) {
    int[] groups = IntStream.range(0, byArm.length).map(graph.observation()::firstStage).toArray();
    double[] sums = new double[byArm.length];
    IntStream.range(0, byArm.length).forEach(arm -> sums[groups[arm]] += byArm[arm]);
    return Arrays.stream(groups).mapToDouble(group -> sums[group]).toArray();
  }

  private static double[] masses(Sample sample) {
    return IntStream.range(0, sample.rows())
        .mapToDouble(row -> sample.counts()[row] * sample.weights()[row])
        .toArray();
  }

  /**
   * Each arm's part of its group's weight: its part of the eligible, or an even one if there are
   * none.
   */
  double[] armSizes(Sample sample) {
    Totals totals = totals(sample, masses(sample));
    double[] ones = DoubleStream.generate(() -> 1).limit(totals.group.length).toArray();
    double[] members = byGroup(sample.graph(), ones);
    return IntStream.range(0, ones.length)
        .mapToDouble(
            arm ->
                totals.group[arm]
                    * (totals.groupEligible[arm] == 0
                        ? 1 / members[arm]
                        : totals.ownEligible[arm] / totals.groupEligible[arm]))
        .toArray();
  }

  /** Each row's share of its arm; NaN in an arm that has none of its group's eligible units. */
  double[] shares(Sample sample) {
    double[] masses = masses(sample);
    Totals totals = totals(sample, masses);
    double[] shares = new double[masses.length];
    for (int row = 0; row < shares.length; row++) {
      int arm = sample.arm(row);
      shares[row] =
          totals.groupEligible[arm] > 0 && totals.ownEligible[arm] == 0
              ? Double.NaN
              : masses[origins[row]] * scale(totals, row, arm);
    }
    return shares;
  }

  private double scale(Totals totals, int row, int arm) {
    return (eligible.get(row) && totals.ownEligible[arm] > 0
            ? totals.groupEligible[arm] / totals.ownEligible[arm]
            : 1)
        / totals.group[arm];
  }

  /** The derivative, by each row's mass, of the sum over the arms of the mean of a value. */
  double[] influences(Sample sample, double[] values) {
    double[] shares = shares(sample);
    Totals totals = totals(sample, masses(sample));
    double[] parts = new double[values.length];
    // Measuring from one of an arm's values keeps an offset from costing digits.
    double[] centres = new double[totals.group.length];
    IntStream.range(0, values.length).forEach(row -> centres[sample.arm(row)] = values[row]);
    Arrays.setAll(parts, row -> shares[row] * (values[row] - centres[sample.arm(row)]));
    Totals sums = totals(sample, parts);
    double[] influences = new double[values.length];
    for (int row = 0; row < values.length; row++) {
      int arm = sample.arm(row);
      influences[origins[row]] += scale(totals, row, arm) * (values[row] - centres[arm]);
      if (origins[row] == row) {
        influences[row] -= sums.group[arm] / totals.group[arm];
      }
      if (eligible.get(row)) {
        influences[row] +=
            sums.groupEligible[arm] / totals.groupEligible[arm]
                - sums.ownEligible[arm] / totals.ownEligible[arm];
      }
    }
    return influences;
  }

  /**
   * The change in the rows' shares that a small change in their masses makes: the transpose of
   * {@link #influences}.
   */
  double[] changes(Sample sample, double[] moves) {
    double[] shares = shares(sample);
    Totals totals = totals(sample, masses(sample));
    Totals moved = totals(sample, moves);
    double[] changes = new double[moves.length];
    for (int row = 0; row < moves.length; row++) {
      int arm = sample.arm(row);
      double growth =
          eligible.get(row)
              ? moved.groupEligible[arm] / totals.groupEligible[arm]
                  - moved.ownEligible[arm] / totals.ownEligible[arm]
              : 0;
      changes[row] =
          scale(totals, row, arm) * moves[origins[row]]
              + shares[row] * (growth - moved.group[arm] / totals.group[arm]);
    }
    return changes;
  }

  /**
   * The leverages for each arm: of its eligible units, whose number limits what is known of it, or
   * of its group if it has none.
   *
   * @param inflation set here for the units that are not eligible, from their place in the group
   */
  List<Leverage> leverages(Sample sample, double[] inflation) {
    int[] groups = sample.strata();
    List<Leverage> leverages = new ArrayList<>();
    for (int arm = 0; arm < sample.graph().arms(); arm++) {
      int own = arm;
      int group = sample.graph().observation().firstStage(arm);
      Leverage whole =
          new Leverage(
              sample,
              IntStream.range(0, groups.length)
                  .filter(row -> groups[row] == group && origins[row] == row)
                  .toArray(),
              sample.weights(),
              null);
      if (!whole.isSaturated()) {
        whole.inflate(inflation);
      }
      int[] rows = eligible.stream().filter(row -> sample.arm(row) == own).toArray();
      leverages.add(rows.length == 0 ? whole : new Leverage(sample, rows, sample.weights(), null));
    }
    return leverages;
  }

  /**
   * Makes a change in the cells' probabilities one that the design allows, in which every arm
   * follows its group's first in the units that are not eligible.
   */
  public static UnaryOperator<double[]> tied(Graph graph, double[] estimate) {
    int cells = graph.cells();
    BitSet eligible = new BitSet();
    IntStream.range(0, estimate.length)
        .filter(graph::isPossible)
        .filter(graph::isEligible)
        .forEach(eligible::set);
    double[][] map =
        IntStream.range(0, estimate.length)
            .mapToObj(cell -> Vectors.unit(estimate.length, cell))
            .toArray(double[][]::new);
    for (int arm = 0; arm < graph.arms(); arm++) {
      int first = graph.observation().firstStage(arm) * cells;
      if (first == arm * cells) {
        continue;
      }
      int[] own = IntStream.range(arm * cells, (arm + 1) * cells).filter(eligible::get).toArray();
      double mass = Arrays.stream(own).mapToDouble(cell -> estimate[cell]).sum();
      IntStream.range(arm * cells, (arm + 1) * cells)
          .forEach(cell -> map[cell][cell] = eligible.get(cell) ? 1 : 0);
      for (int cell = first; cell < first + cells; cell++) {
        if (graph.isPossible(cell) && !eligible.get(cell)) {
          map[graph.cellIn(arm, cell)][cell] = 1;
        }
      }
      for (int cell : own) {
        double part = mass > 0 ? estimate[cell] / mass : 1.0 / own.length;
        IntStream.range(first, first + cells)
            .filter(eligible::get)
            .forEach(other -> map[cell][other] += part);
        Arrays.stream(own).forEach(other -> map[cell][other] -= part);
      }
    }
    return change -> Vectors.times(Arrays.asList(map), change);
  }
}
