package bracket.compiler.types;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The search of a {@link Diagram} for its cheapest types, at a cost for each slot. */
final class CheapestTypes {
  private static final double BARRED = Double.POSITIVE_INFINITY;

  private final Diagram diagram;

  /** The least cost below each vertex, and the edge that has it. */
  private final double[] inside;

  private final int[] best;

  /** The cheapest way from the root to each vertex: its last node, and that node's edge. */
  private int[] parent = new int[0];

  private int[] parentEdge = new int[0];

  private CheapestTypes(Diagram diagram, double[] costs) {
    this.diagram = diagram;
    inside = new double[diagram.root() + 1];
    best = new int[inside.length];
    diagram.price(costs, inside);
    for (int node = diagram.leaves.length; node < inside.length; node++) {
      choose(node);
    }
  }

  /**
   * The cheapest type, then the cheapest through each of the first {@code varied} slots, in rising
   * cost. Their variety lets column generation fill a basis in few rounds. Empty if every cost is
   * infinite.
   */
  static List<int[]> of(Diagram diagram, double[] costs, int varied, int most) {
    CheapestTypes search = new CheapestTypes(diagram, costs);
    int root = diagram.root();
    if (search.inside[root] == BARRED) {
      return List.of();
    }
    List<int[]> types = new ArrayList<>();
    types.add(search.through(root, search.best[root]));
    if (most > 1) {
      search.addVaried(types, varied, most);
    }
    return types;
  }

  private void choose(int node) {
    double least = BARRED;
    for (int edge = diagram.firstEdge[node]; edge < diagram.firstEdge[node + 1]; edge++) {
      double cost = diagram.sum(edge, inside);
      if (cost < least) {
        least = cost;
        best[node] = edge;
      }
    }
    inside[node] = least;
  }

  private void addVaried(List<int[]> types, int varied, int most) {
    parent = new int[inside.length];
    parentEdge = new int[inside.length];
    double[] outside = new double[inside.length];
    Arrays.fill(outside, 0, diagram.root(), BARRED);
    for (int node = diagram.root(); node >= diagram.leaves.length; node--) {
      if (outside[node] != BARRED) {
        reach(node, outside);
      }
    }
    Set<IntBuffer> seen = new HashSet<>(List.of(IntBuffer.wrap(types.get(0))));
    IntStream.range(0, diagram.leaves.length)
        .filter(leaf -> diagram.leaves[leaf].slot() < varied && outside[leaf] < BARRED)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(leaf -> outside[leaf])
                .thenComparingInt(leaf -> diagram.leaves[leaf].slot()))
        .map(leaf -> through(parent[leaf], parentEdge[leaf]))
        .filter(type -> seen.add(IntBuffer.wrap(type)))
        .limit(most - 1L)
        .forEach(types::add);
  }

  /** A node's outside is the least cost of all but itself; a leaf's includes its own. */
  private void reach(int node, double[] outside) {
    for (int edge = diagram.firstEdge[node]; edge < diagram.firstEdge[node + 1]; edge++) {
      double total = outside[node] + diagram.sum(edge, inside);
      for (int i = diagram.firstOperand[edge]; i < diagram.firstOperand[edge + 1]; i++) {
        int operand = diagram.operands[i];
        double cost = operand < diagram.leaves.length ? total : total - inside[operand];
        if (cost < outside[operand]) {
          outside[operand] = cost;
          parent[operand] = node;
          parentEdge[operand] = edge;
        }
      }
    }
  }

  /** The cheapest type that takes a given edge. */
  private int[] through(int node, int edge) {
    int[] type = new int[diagram.atoms];
    descend(edge, -1, type);
    for (int at = node; at != diagram.root(); at = parent[at]) {
      descend(parentEdge[at], at, type);
    }
    return type;
  }

  private void descend(int edge, int taken, int[] type) {
    diagram.narrow(type, edge);
    for (int i = diagram.firstOperand[edge]; i < diagram.firstOperand[edge + 1]; i++) {
      int operand = diagram.operands[i];
      if (operand >= diagram.leaves.length && operand != taken) {
        descend(best[operand], -1, type);
      }
    }
  }
}
