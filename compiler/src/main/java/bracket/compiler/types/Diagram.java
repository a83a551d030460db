package bracket.compiler.types;

import java.math.BigInteger;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All admissible response types as an AND/OR graph. A node offers exclusive edges, and an edge's
 * parts are independent, so one pass finds the cheapest type (min-plus) or counts them
 * (sum-product). Every node comes after its parts, and the last is the root.
 */
final class Diagram {
  private final Edge[][] nodes;
  private final int atoms;
  private volatile @Nullable FlatEdges flat;

  Diagram(List<Edge[]> nodes, int atoms) {
    this.nodes = nodes.toArray(Edge[][]::new);
    this.atoms = atoms;
  }

  Edge[][] nodes() {
    return nodes;
  }

  FlatEdges flat() {
    FlatEdges known = flat;
    if (known == null) {
      known = FlatEdges.of(nodes);
      flat = known;
    }
    return known;
  }

  BigInteger count() {
    BigInteger[] counts = new BigInteger[nodes.length];
    for (int node = 0; node < nodes.length; node++) {
      counts[node] = BigInteger.ZERO;
      for (Edge edge : nodes[node]) {
        BigInteger ways = edge.completions();
        for (int part : edge.parts()) {
          ways = ways.multiply(counts[part]);
        }
        counts[node] = counts[node].add(ways);
      }
    }
    return counts[nodes.length - 1];
  }

  /**
   * The type with the lowest level of each atom that the edges allow. An atom's narrowings are
   * nested, so the largest of their minima meets them all.
   */
  int[] type(List<Edge> edges) {
    int[] type = new int[atoms];
    for (Edge edge : edges) {
      for (Narrowing narrowing : edge.narrowings()) {
        type[narrowing.atom()] = Math.max(type[narrowing.atom()], narrowing.levels().nextSetBit(0));
      }
    }
    return type;
  }

  /**
   * The cheapest type, then the cheapest through each of the first {@code varied} slots, in rising
   * cost. Their variety lets column generation fill a basis in few rounds. Empty if every cost is
   * infinite.
   */
  List<int[]> cheapest(double[] costs, int varied, int most) {
    Search search = new Search(costs);
    int root = nodes.length - 1;
    if (search.inside[root] == Double.POSITIVE_INFINITY) {
      return List.of();
    }
    List<int[]> types = new ArrayList<>();
    types.add(search.through(root, search.best[root]));
    if (most > 1) {
      search.addVaried(types, varied, most);
    }
    return types;
  }

  private final class Search {
    private final double[] costs;
    private final double[] inside = new double[nodes.length];
    private final Edge[] best = new Edge[nodes.length];
    private int[] parent = new int[0];
    private Edge[] parentEdge = new Edge[0];

    Search(double[] costs) {
      this.costs = costs;
      for (int node = 0; node < nodes.length; node++) {
        double least = Double.POSITIVE_INFINITY;
        for (Edge edge : nodes[node]) {
          double cost = cost(edge);
          if (cost < least) {
            least = cost;
            best[node] = edge;
          }
        }
        inside[node] = least;
      }
    }

    private double cost(Edge edge) {
      double cost = 0;
      int[] slots = edge.slots();
      for (int i = 0; i < slots.length; i++) {
        cost += costs[slots[i]] * edge.amounts()[i];
      }
      for (int part : edge.parts()) {
        cost += inside[part];
      }
      return cost;
    }

    void addVaried(List<int[]> types, int varied, int most) {
      parent = new int[nodes.length];
      parentEdge = new Edge[nodes.length];
      double[] outside = new double[nodes.length];
      double[] slotCost = new double[varied];
      int[] slotNode = new int[varied];
      Edge[] slotEdge = new Edge[varied];
      Arrays.fill(outside, 0, nodes.length - 1, Double.POSITIVE_INFINITY);
      Arrays.fill(slotCost, Double.POSITIVE_INFINITY);
      for (int node = nodes.length - 1; node >= 0; node--) {
        if (outside[node] == Double.POSITIVE_INFINITY) {
          continue;
        }
        for (Edge edge : nodes[node]) {
          double total = outside[node] + cost(edge);
          for (int part : edge.parts()) {
            if (total - inside[part] < outside[part]) {
              outside[part] = total - inside[part];
              parent[part] = node;
              parentEdge[part] = edge;
            }
          }
          for (int slot : edge.slots()) {
            if (slot < varied && total < slotCost[slot]) {
              slotCost[slot] = total;
              slotNode[slot] = node;
              slotEdge[slot] = edge;
            }
          }
        }
      }
      Set<IntBuffer> seen = new HashSet<>(List.of(IntBuffer.wrap(types.get(0))));
      IntStream.range(0, varied)
          .filter(slot -> slotCost[slot] < Double.POSITIVE_INFINITY)
          .boxed()
          .sorted(Comparator.comparingDouble(slot -> slotCost[slot]))
          .map(slot -> through(slotNode[slot], slotEdge[slot]))
          .filter(type -> seen.add(IntBuffer.wrap(type)))
          .limit(most - 1L)
          .forEach(types::add);
    }

    /** The cheapest type that takes a given edge. */
    int[] through(int node, Edge edge) {
      List<Edge> path = new ArrayList<>();
      descend(edge, -1, path);
      for (int at = node; at != nodes.length - 1; at = parent[at]) {
        descend(parentEdge[at], at, path);
      }
      return type(path);
    }

    private void descend(Edge edge, int taken, List<Edge> path) {
      path.add(edge);
      for (int part : edge.parts()) {
        if (part != taken) {
          descend(best[part], -1, path);
        }
      }
    }
  }
}
