package bracket.compiler.types;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lists one type for each distinct column of a diagram, merging alike ones at every node. */
final class DistinctTypes {
  private static final int WORK_PER_COLUMN = 40;

  /** The edges chosen so far, as a tree that partial columns share. */
  private record Choices(Edge edge, @Nullable Choices earlier, @Nullable Choices part) {}

  /** The non-zero slots of part of a column. */
  private record Partial(Map<Integer, Double> amounts) {
    @Override
    public int hashCode() {
      int hash = 0;
      for (Map.Entry<Integer, Double> entry : amounts.entrySet()) {
        hash =
            Integer.rotateLeft(
                (hash + entry.getKey() + Integer.reverse(entry.getValue().hashCode()) * 4099)
                    * 0x9E3779B1,
                15);
      }
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Partial partial && amounts.equals(partial.amounts);
    }

    Partial plus(Partial other) {
      Map<Integer, Double> sum = new TreeMap<>(amounts);
      other.amounts.forEach((slot, amount) -> sum.merge(slot, amount, Double::sum));
      sum.values().removeIf(amount -> amount == 0);
      return new Partial(sum);
    }
  }

  private DistinctTypes() {}

  /** Nothing if there are more than {@code limit}, or if finding out would take too long. */
  static Optional<List<int[]>> list(Diagram diagram, int limit) {
    List<Map<Partial, Choices>> found = new ArrayList<>();
    long work = (long) WORK_PER_COLUMN * limit;
    for (Edge[] node : diagram.nodes()) {
      Map<Partial, Choices> distinct = new LinkedHashMap<>();
      for (Edge edge : node) {
        Map<Integer, Double> own = new TreeMap<>();
        for (int i = 0; i < edge.slots().length; i++) {
          own.merge(edge.slots()[i], edge.amounts()[i], Double::sum);
        }
        Map<Partial, Choices> sofar = Map.of(new Partial(own), new Choices(edge, null, null));
        for (int part : edge.parts()) {
          work -= (long) sofar.size() * found.get(part).size();
          if (work < 0) {
            return Optional.empty();
          }
          Map<Partial, Choices> next = new LinkedHashMap<>();
          sofar.forEach(
              (a, earlier) ->
                  found
                      .get(part)
                      .forEach(
                          (b, choices) ->
                              next.putIfAbsent(a.plus(b), new Choices(edge, earlier, choices))));
          sofar = next;
        }
        sofar.forEach(distinct::putIfAbsent);
        if (distinct.size() > limit) {
          return Optional.empty();
        }
      }
      found.add(distinct);
    }
    return Optional.of(
        found.get(found.size() - 1).values().stream()
            .map(choices -> diagram.type(edges(choices, new ArrayList<>())))
            .toList());
  }

  private static List<Edge> edges(Choices choices, List<Edge> edges) {
    for (Choices at = choices; at != null; at = at.earlier()) {
      if (at.part() == null) {
        edges.add(at.edge());
      } else {
        edges(at.part(), edges);
      }
    }
    return edges;
  }
}
