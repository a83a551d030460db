package bracket.compiler.types;

import java.math.BigInteger;

/**
 * All admissible response types as an AND/OR graph. A node offers exclusive edges, and an edge's
 * operands are independent, so one pass finds the cheapest type (min-plus) or weighs them all
 * (sum-product).
 *
 * <p>Vertices are the leaves, then the nodes, each after its operands; the last is the root. The
 * arrays are flat, so that a pass over millions of edges reads them in order.
 */
final class Diagram {
  final Leaf[] leaves;

  /** Vertex {@code v} has the edges from {@code firstEdge[v]} up to the next vertex's first. */
  final int[] firstEdge;

  /** Likewise an edge has its operands, which are vertices: first leaves, then nodes. */
  final int[] firstOperand;

  final int[] operands;

  /** The number of types, if they were to be counted. */
  final BigInteger count;

  final int atoms;

  private final int[] firstNarrowing;
  private final int[] narrowings;
  private final int[] narrowedAtom;
  private final int[] lowestLevel;

  Diagram(Factors factors, Ints nodes, Edges edges, int atoms, BigInteger count) {
    leaves = factors.leaves.toArray(Leaf[]::new);
    firstEdge = new int[leaves.length + nodes.size];
    System.arraycopy(nodes.at, 0, firstEdge, leaves.length, nodes.size);
    firstOperand = edges.firstOperand.toArray();
    operands = edges.operands.toArray();
    for (int i = 0; i < operands.length; i++) {
      operands[i] = operands[i] < 0 ? ~operands[i] : leaves.length + operands[i];
    }
    firstNarrowing = edges.firstNarrowing.toArray();
    narrowings = edges.narrowings.toArray();
    narrowedAtom = new int[factors.narrowings.size()];
    lowestLevel = new int[narrowedAtom.length];
    for (Narrowing narrowing : factors.narrowings) {
      narrowedAtom[narrowing.id()] = narrowing.atom();
      lowestLevel[narrowing.id()] = narrowing.levels().nextSetBit(0);
    }
    this.atoms = atoms;
    this.count = count;
  }

  int root() {
    return firstEdge.length - 2;
  }

  int edges() {
    return firstOperand.length - 1;
  }

  /** Sets the leaves' values to their costs, from the cost of a unit in each slot. */
  void price(double[] costs, double[] values) {
    for (int leaf = 0; leaf < leaves.length; leaf++) {
      values[leaf] = costs[leaves[leaf].slot()] * leaves[leaf].amount();
    }
  }

  /** The sum of the values of an edge's operands. */
  double sum(int edge, double[] values) {
    double sum = 0;
    for (int i = firstOperand[edge], to = firstOperand[edge + 1]; i < to; i++) {
      sum += values[operands[i]];
    }
    return sum;
  }

  /**
   * Raises a type's levels to the lowest that an edge allows. An atom's narrowings are nested, so
   * the largest of their minima meets them all.
   */
  void narrow(int[] type, int edge) {
    for (int i = firstNarrowing[edge]; i < firstNarrowing[edge + 1]; i++) {
      int atom = narrowedAtom[narrowings[i]];
      type[atom] = Math.max(type[atom], lowestLevel[narrowings[i]]);
    }
  }
}
