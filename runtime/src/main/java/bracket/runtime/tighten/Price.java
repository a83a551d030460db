package bracket.runtime.tighten;

import bracket.compiler.program.Program;
import bracket.compiler.program.Tangent;
import bracket.runtime.lp.Solution;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Verified dual prices, as a score for each unit. In any population that the model allows, the cost
 * is at least {@code constant} plus the sum, over the arms, of the units' mean score.
 *
 * @param byCell the score, as a function of a unit's real outcomes
 * @param atNodes its mean over each node
 */
record Price(double constant, List<ToDoubleFunction<double[]>> byCell, double[] atNodes) {
  /**
   * From a program for some chances. Scores are centred in each arm, so that an offset costs no
   * digits. The model gives no share to a cell that the program lacks, so zero is valid there.
   */
  static Price of(
      Program program, Solution solution, ValueNodes nodes, BitSet open, double[] chances) {
    double scale = solution.isFeasible() ? program.scale() : 1;
    List<ToDoubleFunction<double[]>> raw =
        Tangent.byCell(program, solution.isFeasible() ? 1 : 0, solution.prices(), nodes.cells());
    int perArm = nodes.cells() / nodes.arms();
    double[] atNodes = new double[nodes.size()];
    double[] means = new double[nodes.arms()];
    open.stream()
        .forEach(
            cell -> {
              for (int node = nodes.first(cell); node < nodes.first(cell + 1); node++) {
                atNodes[node] = scale * nodes.mean(node, raw.get(cell));
                means[cell / perArm] += chances[node] * atNodes[node];
              }
            });
    List<ToDoubleFunction<double[]>> byCell =
        new ArrayList<>(Collections.nCopies(nodes.cells(), unit -> 0));
    open.stream()
        .forEach(
            cell -> {
              double mean = means[cell / perArm];
              byCell.set(cell, unit -> scale * raw.get(cell).applyAsDouble(unit) - mean);
              for (int node = nodes.first(cell); node < nodes.first(cell + 1); node++) {
                atNodes[node] -= mean;
              }
            });
    return new Price(Arrays.stream(means).sum(), byCell, atNodes);
  }

  /** The bound that it gives at some chances. */
  double at(double[] chances) {
    return constant + Vectors.dot(atNodes, chances);
  }

  double mean(ValueNodes nodes, double[] chances, int arm) {
    double mean = 0;
    for (int node = nodes.firstOfArm(arm); node < nodes.firstOfArm(arm + 1); node++) {
      mean += chances[node] * atNodes[node];
    }
    return mean;
  }

  /** The variance of a unit's score, if the arms have some shares of the sample. */
  double variance(ValueNodes nodes, double[] chances, double[] armShares) {
    double variance = 0;
    for (int arm = 0; arm < armShares.length; arm++) {
      double mean = 0;
      double square = 0;
      for (int node = nodes.firstOfArm(arm); node < nodes.firstOfArm(arm + 1); node++) {
        mean += chances[node] * atNodes[node];
        square += chances[node] * atNodes[node] * atNodes[node];
      }
      variance += Math.max(0, square - mean * mean) / armShares[arm];
    }
    return variance;
  }
}
