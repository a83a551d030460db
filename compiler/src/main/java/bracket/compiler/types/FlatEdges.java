package bracket.compiler.types;

/**
 * A {@link Diagram}'s edges in flat arrays, which a pass over millions of them reads in order. Node
 * {@code n} has the edges from {@code firstEdge[n]} up to {@code firstEdge[n + 1]}, and likewise an
 * edge its slots and parts.
 */
record FlatEdges(
    Edge[] edges,
    int[] firstEdge,
    int[] firstSlot,
    int[] slots,
    double[] amounts,
    int[] firstPart,
    int[] parts) {
  static FlatEdges of(Edge[][] nodes) {
    int[] firstEdge = new int[nodes.length + 1];
    for (int node = 0; node < nodes.length; node++) {
      firstEdge[node + 1] = firstEdge[node] + nodes[node].length;
    }
    Edge[] edges = new Edge[firstEdge[nodes.length]];
    for (int node = 0; node < nodes.length; node++) {
      System.arraycopy(nodes[node], 0, edges, firstEdge[node], nodes[node].length);
    }
    int[] firstSlot = new int[edges.length + 1];
    int[] firstPart = new int[edges.length + 1];
    for (int e = 0; e < edges.length; e++) {
      firstSlot[e + 1] = firstSlot[e] + edges[e].slots().length;
      firstPart[e + 1] = firstPart[e] + edges[e].parts().length;
    }
    FlatEdges flat =
        new FlatEdges(
            edges,
            firstEdge,
            firstSlot,
            new int[firstSlot[edges.length]],
            new double[firstSlot[edges.length]],
            firstPart,
            new int[firstPart[edges.length]]);
    for (int e = 0; e < edges.length; e++) {
      System.arraycopy(edges[e].slots(), 0, flat.slots, firstSlot[e], edges[e].slots().length);
      System.arraycopy(edges[e].amounts(), 0, flat.amounts, firstSlot[e], edges[e].slots().length);
      System.arraycopy(edges[e].parts(), 0, flat.parts, firstPart[e], edges[e].parts().length);
    }
    return flat;
  }

  int nodes() {
    return firstEdge.length - 1;
  }
}
