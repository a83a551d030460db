package bracket.compiler.types;

import java.util.Arrays;
import java.util.function.DoubleSupplier;

/** Draws types from a {@link Diagram} whose edges each have a chance within their node. */
final class RandomTypes {
  private final Diagram diagram;
  private final double[] chances;
  private final DoubleSupplier uniform;

  /** The chance that a type reaches each vertex, and one node and edge by which it does. */
  private final double[] visits;

  private final int[] parent;
  private final int[] parentEdge;

  RandomTypes(Diagram diagram, double[] chances, DoubleSupplier uniform) {
    this.diagram = diagram;
    this.chances = chances;
    this.uniform = uniform;
    visits = new double[diagram.root() + 1];
    parent = new int[visits.length];
    parentEdge = new int[visits.length];
  }

  /** Draws each vertex's parent, in proportion to the types that come by it. */
  void chooseParents() {
    Arrays.fill(visits, 0);
    visits[diagram.root()] = 1;
    for (int node = diagram.root(); node >= diagram.leaves.length; node--) {
      if (visits[node] > 0) {
        offer(node);
      }
    }
  }

  private void offer(int node) {
    for (int edge = diagram.firstEdge[node]; edge < diagram.firstEdge[node + 1]; edge++) {
      double flow = visits[node] * chances[edge];
      for (int i = diagram.firstOperand[edge];
          flow > 0 && i < diagram.firstOperand[edge + 1];
          i++) {
        int operand = diagram.operands[i];
        visits[operand] += flow;
        if (uniform.getAsDouble() * visits[operand] <= flow) {
          parent[operand] = node;
          parentEdge[operand] = edge;
        }
      }
    }
  }

  boolean reaches(int vertex) {
    return visits[vertex] > 0;
  }

  /** A type that reaches a vertex, by the parents last chosen; any type does so for the root. */
  int[] through(int vertex) {
    int[] type = new int[diagram.atoms];
    descend(vertex, type);
    for (int at = vertex; at != diagram.root(); at = parent[at]) {
      take(parentEdge[at], at, type);
    }
    return type;
  }

  private void descend(int vertex, int[] type) {
    int edge = diagram.firstEdge[vertex];
    int end = diagram.firstEdge[vertex + 1];
    if (edge < end) {
      int chosen = edge;
      for (double left = uniform.getAsDouble(); edge < end && left >= 0; left -= chances[edge++]) {
        chosen = chances[edge] > 0 ? edge : chosen;
      }
      take(chosen, -1, type);
    }
  }

  private void take(int edge, int settled, int[] type) {
    diagram.narrow(type, edge);
    for (int i = diagram.firstOperand[edge]; i < diagram.firstOperand[edge + 1]; i++) {
      if (diagram.operands[i] != settled) {
        descend(diagram.operands[i], type);
      }
    }
  }
}
