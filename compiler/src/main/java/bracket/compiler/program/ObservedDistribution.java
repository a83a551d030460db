package bracket.compiler.program;

import bracket.compiler.model.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An observed distribution.
 *
 * @param probabilities of each cell given its arm, over all arms. With covariates, that given the
 *     arm and the block, times the block's share of the population.
 * @param armShares of each arm in the population
 * @param exact for each cell in which real outcomes are seen, their distribution there
 * @param blockArmShares of each arm within each block
 */
public record ObservedDistribution(
    double[] probabilities,
    double[] armShares,
    Map<Integer, Values> exact,
    double[][] blockArmShares) {
  /** Without covariates. */
  public ObservedDistribution(
      double[] probabilities, double[] armShares, Map<Integer, Values> exact) {
    this(probabilities, armShares, exact, new double[][] {armShares});
  }

  public ObservedDistribution with(double[] others, Map<Integer, Values> values) {
    return new ObservedDistribution(others, armShares, values, blockArmShares);
  }

  /** With a change to the values in each cell. */
  public ObservedDistribution mapValues(UnaryOperator<Values> change) {
    Map<Integer, Values> changed = new TreeMap<>();
    exact.forEach((cell, values) -> changed.put(cell, change.apply(values)));
    return with(probabilities, changed);
  }

  /**
   * The same, for a program that may leave out stretches of a cell's values, and not only a share
   * of them all.
   */
  public ObservedDistribution inPieces() {
    int count = Math.max(2, Math.min(16, Program.DENSE_ROWS / 5 / Math.max(1, exact.size())));
    return mapValues(
        values -> new Values(values.outcomes, values.shares, values.grid.inPieces(count)));
  }

  /** How many cells hold any of it. */
  public long occupiedCells() {
    return Arrays.stream(probabilities).filter(p -> p > 0).count();
  }

  /** A block's share of the population. */
  public double share(Graph graph, int block) {
    double share = 0;
    for (int cell = 0; cell < graph.withinBlock().cells(); cell++) {
      share += probabilities[graph.cellOfBlock(block, cell)];
    }
    return share;
  }

  /** The distribution within a block that has a share. */
  public ObservedDistribution within(Graph graph, int block) {
    double share = share(graph, block);
    double[] conditional = new double[graph.withinBlock().allCells()];
    Map<Integer, Values> values = new TreeMap<>();
    for (int cell = 0; cell < conditional.length; cell++) {
      int whole = graph.cellOfBlock(block, cell);
      conditional[cell] = probabilities[whole] / share;
      Values own = exact.get(whole);
      if (own != null) {
        values.put(cell, own);
      }
    }
    return new ObservedDistribution(conditional, blockArmShares[block], values);
  }

  /** With other distributions within the blocks, which keep their shares. */
  public ObservedDistribution withBlocks(Graph graph, Map<Integer, ObservedDistribution> blocks) {
    double[] joint = new double[probabilities.length];
    Map<Integer, Values> values = new TreeMap<>();
    blocks.forEach(
        (block, own) -> {
          double share = share(graph, block);
          for (int cell = 0; cell < own.probabilities.length; cell++) {
            joint[graph.cellOfBlock(block, cell)] = share * own.probabilities[cell];
          }
          own.exact.forEach((cell, seen) -> values.put(graph.cellOfBlock(block, cell), seen));
        });
    return with(joint, values);
  }

  /** The scale of each of so many real outcomes. */
  public List<OutcomeScale> scales(int outcomes) {
    return IntStream.range(0, outcomes)
        .mapToObj(
            outcome ->
                OutcomeScale.of(
                    exact.values().stream()
                        .flatMap(ObservedDistribution::some)
                        .mapToDouble(unit -> unit[outcome])
                        .toArray()))
        .toList();
  }

  private static Stream<double[]> some(Values values) {
    double[][] units = values.outcomes();
    int stride = 1 + units.length / OutcomeScale.SAMPLED;
    return IntStream.iterate(0, i -> i < units.length, i -> i + stride).mapToObj(i -> units[i]);
  }

  /** Distinct values of the real outcomes, a row for each, and their shares of a cell. */
  public record Values(double[][] outcomes, double[] shares, ValueGrid grid) {
    public Values(double[][] outcomes, double[] shares) {
      this(outcomes, shares, new ValueGrid());
    }

    SortedValues sorted(int outcome) {
      return grid.sorted(this, outcome);
    }
  }
}
