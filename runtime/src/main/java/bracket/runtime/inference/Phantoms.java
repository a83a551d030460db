package bracket.runtime.inference;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.StratifiedTypes;
import bracket.runtime.sample.StratifiedMeans;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The phantom units of each block, as in {@link CellCorrections}. An empty cell's weighs as much as
 * the other blocks suggest that it is empty by chance, so one that is empty by design adds little.
 */
final class Phantoms {
  private final StratifiedMeans means;
  private final StratifiedTypes types;
  private final Graph graph;

  /** Each cell's probability over all blocks. */
  private final double[] pooled;

  Phantoms(StratifiedMeans means, StratifiedTypes types) {
    this.means = means;
    this.types = types;
    graph = types.graph().withinBlock();
    pooled = new double[graph.allCells()];
    for (StratifiedMeans.Block block : means.blocks()) {
      int[] cells = block.means().sample().cells();
      IntStream.range(0, cells.length)
          .forEach(row -> pooled[cells[row]] += block.share() * block.means().shares()[row]);
    }
  }

  /** The weight of each cell's. */
  double[] in(StratifiedMeans.Block block) {
    double[] probabilities = new double[pooled.length];
    BitSet occupied = new BitSet();
    int[] cells = block.means().sample().cells();
    for (int row = 0; row < cells.length; row++) {
      probabilities[cells[row]] += block.means().shares()[row];
      occupied.set(cells[row]);
    }
    double[] sizes = block.means().effectiveSizes();
    double[] units = new double[pooled.length];
    double[] empties = new double[graph.arms()];
    IntStream.range(0, units.length)
        .filter(cell -> graph.isPossible(cell) && !occupied.get(cell))
        .forEach(cell -> empties[cell / graph.cells()]++);
    for (int cell = 0; cell < units.length; cell++) {
      int arm = cell / graph.cells();
      double empty = empties[arm];
      units[cell] =
          CellCorrections.PHANTOM
              * (occupied.get(cell)
                  ? (probabilities[cell] > Tolerance.SHARE ? 1 : 0)
                  : !mayFill(block, cell)
                      ? 0
                      : Math.min(
                          Math.min(1, CellCorrections.EMPTY_PHANTOMS / empty),
                          Math.max(0, pooled[cell]) * sizes[arm] + 1.0 / means.blocks().size()));
    }
    return units;
  }

  /**
   * A phantom has no real value to show, and an unseen one without a range would make means
   * infinite.
   */
  private boolean mayFill(StratifiedMeans.Block block, int cell) {
    List<Variable> real = graph.realOutcomes();
    return (!types.usesExactValues()
            || (!graph.showsRealValue(cell)
                && (pooled[cell] > 0
                    || real.stream().allMatch(outcome -> outcome.range().isBounded()))))
        && types.canShow(types.graph().cellOfBlock(block.number(), cell));
  }
}
