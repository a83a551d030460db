package bracket.runtime.tighten;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * One yes-or-no step in predicting a category: whether it is among {@code high}, given that it is
 * there or among {@code low}. A category's chance is the product along its steps.
 *
 * @param variable the one whose level the step asks about
 */
record Branch(Variable variable, int[] low, int[] high) {
  /** The steps that tell some cells apart, variable by variable, halving its levels each time. */
  static List<Branch> of(Graph graph, List<Variable> variables, int[] cells) {
    List<Branch> branches = new ArrayList<>();
    for (Variable variable : variables) {
      int[] levels =
          Arrays.stream(cells)
              .map(cell -> graph.levelIn(cell, variable))
              .distinct()
              .sorted()
              .toArray();
      if (levels.length > 1) {
        IntPredicate isHigh = cell -> graph.levelIn(cell, variable) >= levels[levels.length / 2];
        Branch branch =
            new Branch(
                variable,
                Arrays.stream(cells).filter(isHigh.negate()).toArray(),
                Arrays.stream(cells).filter(isHigh).toArray());
        branches.add(branch);
        branches.addAll(of(graph, variables, branch.low));
        branches.addAll(of(graph, variables, branch.high));
        break;
      }
    }
    return branches;
  }

  /**
   * The same step in the arm whose cells begin at {@code first}, among those of them that are
   * occupied.
   */
  Branch in(int first, BitSet occupied) {
    return new Branch(
        variable,
        Arrays.stream(low).map(cell -> first + cell).filter(occupied::get).toArray(),
        Arrays.stream(high).map(cell -> first + cell).filter(occupied::get).toArray());
  }

  /** Whether both answers occur. */
  boolean isOpen() {
    return low.length > 0 && high.length > 0;
  }

  /** Multiplies the cells' chances, a row for each, by this step's. */
  void apply(double[][] chances, double[] ofHigh) {
    for (int i = 0; i < ofHigh.length; i++) {
      for (int cell : low) {
        chances[cell][i] *= 1 - ofHigh[i];
      }
      for (int cell : high) {
        chances[cell][i] *= ofHigh[i];
      }
    }
  }
}
