package bracket.compiler.types;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lists one type for each distinct column of a diagram, merging alike ones at every node. */
final class DistinctTypes {
  private static final int WORK_PER_COLUMN = 40;

  /** The edges chosen so far, as a tree that partial columns share. */
  private record Choices(int edge, @Nullable Choices earlier, @Nullable Choices part) {}

  /** Part of a column: its slots that are not zero, in order, each followed by its amount. */
  private static final class Partial {
    private static final Partial EMPTY = new Partial(new double[0]);

    private final double[] entries;
    private final int hash;

    Partial(double[] entries) {
      this.entries = entries;
      long mixed = 0;
      for (double entry : entries) {
        mixed = (Long.rotateLeft(mixed, 23) ^ Double.doubleToRawLongBits(entry)) * 0x9E3779B1L + 1;
      }
      hash = Long.hashCode(mixed);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Partial partial && Arrays.equals(entries, partial.entries);
    }

    Partial plus(double[] other) {
      double[] sum = new double[entries.length + other.length];
      int size = 0;
      for (int i = 0, j = 0; i < entries.length || j < other.length; ) {
        boolean own = j == other.length || (i < entries.length && entries[i] <= other[j]);
        boolean theirs = i == entries.length || (j < other.length && other[j] <= entries[i]);
        sum[size] = own ? entries[i] : other[j];
        sum[size + 1] = (own ? entries[i + 1] : 0) + (theirs ? other[j + 1] : 0);
        size += sum[size + 1] == 0 ? 0 : 2;
        i += own ? 2 : 0;
        j += theirs ? 2 : 0;
      }
      return new Partial(size == sum.length ? sum : Arrays.copyOf(sum, size));
    }
  }

  private final Diagram diagram;
  private final List<Map<Partial, Choices>> found = new ArrayList<>();
  private long work;

  private DistinctTypes(Diagram diagram, int limit) {
    this.diagram = diagram;
    work = (long) WORK_PER_COLUMN * limit;
  }

  /** Nothing if there are more than {@code limit}, or if finding out would take too long. */
  static Optional<List<int[]>> list(Diagram diagram, int limit) {
    DistinctTypes types = new DistinctTypes(diagram, limit);
    Map<Partial, Choices> distinct = Map.of();
    for (int node = diagram.leaves.length; node <= diagram.root(); node++) {
      distinct = new LinkedHashMap<>();
      for (int edge = diagram.firstEdge[node]; edge < diagram.firstEdge[node + 1]; edge++) {
        types.through(edge).forEach(distinct::putIfAbsent);
        if (types.work < 0 || distinct.size() > limit) {
          return Optional.empty();
        }
      }
      types.found.add(distinct);
    }
    return Optional.of(
        distinct.values().stream()
            .map(choices -> types.narrow(new int[diagram.atoms], choices))
            .toList());
  }

  private Map<Partial, Choices> through(int edge) {
    int next = diagram.firstOperand[edge];
    int end = diagram.firstOperand[edge + 1];
    Partial own = Partial.EMPTY;
    for (; next < end && diagram.operands[next] < diagram.leaves.length; next++) {
      Leaf leaf = diagram.leaves[diagram.operands[next]];
      own = own.plus(new double[] {leaf.slot(), leaf.amount()});
    }
    Map<Partial, Choices> sofar = Map.of(own, new Choices(edge, null, null));
    for (; next < end; next++) {
      Map<Partial, Choices> part = found.get(diagram.operands[next] - diagram.leaves.length);
      work -= (long) sofar.size() * part.size();
      if (work < 0) {
        return Map.of();
      }
      Map<Partial, Choices> sums = new LinkedHashMap<>();
      sofar.forEach(
          (a, earlier) ->
              part.forEach(
                  (b, choices) ->
                      sums.putIfAbsent(a.plus(b.entries), new Choices(edge, earlier, choices))));
      sofar = sums;
    }
    return sofar;
  }

  private int[] narrow(int[] type, Choices choices) {
    for (Choices at = choices; at != null; at = at.earlier()) {
      if (at.part() == null) {
        diagram.narrow(type, at.edge());
      } else {
        narrow(type, at.part());
      }
    }
    return type;
  }
}
