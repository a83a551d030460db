package bracket.compiler.types;

import bracket.compiler.numerics.Exponentials;
import java.util.Arrays;

/**
 * Weighs a {@link Diagram}'s types at costs near some first ones. Weights are held as ratios to
 * those at the first costs, so that they neither overflow nor need an exponential for each edge.
 * Each edge becomes {@code head += chance * left * right}, which makes a pass one loop without a
 * branch.
 */
final class NearbyWeights {
  /** How far a leaf's cost may move before edges whose chance was nil can matter. */
  private static final double NEAR = 6;

  /** The products are taken in runs of this length, so that Java compiles them as a method. */
  private static final int RUN = 256;

  private final Leaf[] leaves;
  private final double[] anchor;
  private final double log;

  /** The vertices here are the leaves, the constant one, the root, and those reached from it. */
  private final int one;

  private int vertices;

  /** Each product's head, left and right, from the root down. */
  private final Ints products = new Ints();

  private double[] weights = new double[16];
  private final double[] values;
  private final double[] slopes;

  NearbyWeights(Diagram diagram, double[] chances, double[] energies) {
    leaves = diagram.leaves;
    anchor = Arrays.copyOf(energies, leaves.length);
    log = -energies[diagram.root()];
    one = leaves.length;
    vertices = one + 2;
    int[] numbers = new int[energies.length];
    Arrays.setAll(numbers, vertex -> vertex < one ? vertex : -1);
    numbers[diagram.root()] = one + 1;
    for (int node = diagram.root(); node >= one; node--) {
      if (numbers[node] >= 0) {
        add(diagram, node, chances, numbers);
      }
    }
    values = new double[vertices];
    slopes = new double[vertices];
  }

  private void add(Diagram diagram, int node, double[] chances, int[] numbers) {
    for (int edge = diagram.firstEdge[node]; edge < diagram.firstEdge[node + 1]; edge++) {
      if (chances[edge] == 0) {
        continue;
      }
      int head = numbers[node];
      double weight = chances[edge];
      int left = one;
      int right = one;
      int end = diagram.firstOperand[edge + 1];
      for (int i = diagram.firstOperand[edge]; i < end; i++) {
        int operand = diagram.operands[i];
        numbers[operand] = numbers[operand] < 0 ? vertices++ : numbers[operand];
        if (end - i > 2) {
          add(head, weight, numbers[operand], vertices);
          head = vertices++;
          weight = 1;
        } else {
          left = right;
          right = numbers[operand];
        }
      }
      add(head, weight, left, right);
    }
  }

  private void add(int head, double weight, int left, int right) {
    int count = products.size / 3;
    weights = count < weights.length ? weights : Arrays.copyOf(weights, 2 * count);
    weights[count] = weight;
    products.add(head);
    products.add(left);
    products.add(right);
  }

  /** Whether the leaves' costs are close enough to the first ones. */
  boolean isNear(double[] costs) {
    for (int leaf = 0; leaf < one; leaf++) {
      if (costs[leaf] != anchor[leaf] && !(Math.abs(costs[leaf] - anchor[leaf]) <= NEAR)) {
        return false;
      }
    }
    return true;
  }

  /** Adds each slot's mean to {@code means}, and returns the log of the total weight. */
  double weigh(double[] costs, double[] means) {
    Arrays.fill(values, 0);
    Arrays.fill(slopes, 0);
    for (int leaf = 0; leaf < one; leaf++) {
      values[leaf] = costs[leaf] == anchor[leaf] ? 1 : Exponentials.exp(anchor[leaf] - costs[leaf]);
    }
    values[one] = 1;
    int count = products.size / 3;
    for (int to = count; to > 0; to -= RUN) {
      multiply(Math.max(0, to - RUN), to);
    }
    // A leaf's mean is the derivative of the total's log by the log of the leaf's own weight.
    slopes[one + 1] = 1 / values[one + 1];
    for (int from = 0; from < count; from += RUN) {
      differentiate(from, Math.min(count, from + RUN));
    }
    for (int leaf = 0; leaf < one; leaf++) {
      means[leaves[leaf].slot()] += leaves[leaf].amount() * slopes[leaf] * values[leaf];
    }
    return log + Exponentials.log(values[one + 1]);
  }

  private void multiply(int from, int to) {
    int[] at = products.at;
    for (int p = to - 1; p >= from; p--) {
      values[at[3 * p]] += weights[p] * values[at[3 * p + 1]] * values[at[3 * p + 2]];
    }
  }

  private void differentiate(int from, int to) {
    int[] at = products.at;
    for (int p = from; p < to; p++) {
      double slope = weights[p] * slopes[at[3 * p]];
      int left = at[3 * p + 1];
      int right = at[3 * p + 2];
      slopes[left] += slope * values[right];
      slopes[right] += slope * values[left];
    }
  }
}
