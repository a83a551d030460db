package bracket.runtime.data;

import bracket.runtime.results.DataSummary;
import bracket.runtime.table.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Gathers alike units, and sorts them into a {@link Dataset}. It is a hash table over primitive
 * arrays, so that a row seen before allocates nothing.
 */
final class UnitGrouper {
  static final Comparator<String> CATEGORY_ORDER =
      Comparator.comparingDouble(Spelling::number).thenComparing(Spelling::fold);

  private static final int BLOCK = 256;

  /** A row's slots in the table, and its number and key while sorting. */
  private static final int OVERHEAD_BYTES = 40;

  private final int requests;
  private final int width;
  private final MemoryBudget budget;
  private final List<double[]> blocks = new ArrayList<>();
  private int[] slots = new int[1024];
  private int rows;

  /** A unit's values are those of the column requests, then its weight, then its cluster. */
  UnitGrouper(int requests, MemoryBudget budget) {
    this.requests = requests;
    this.budget = budget;
    width = requests + 3;
  }

  private double[] block(int row) {
    return blocks.get(row / BLOCK);
  }

  private int start(int row) {
    return row % BLOCK * width;
  }

  private double value(int row, int place) {
    return block(row)[start(row) + place];
  }

  /**
   * The slot that holds a unit, or the free one where it belongs. A slot holds its row plus one.
   */
  private int slot(double[] values, int from) {
    long hash = 0;
    for (int i = from; i < from + requests + 2; i++) {
      hash = (hash ^ Double.doubleToLongBits(values[i])) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    int slot = (int) ((hash * 0x9E3779B97F4A7C15L) >>> 33) & (slots.length - 1);
    while (slots[slot] != 0 && !holds(slots[slot] - 1, values, from)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean holds(int row, double[] values, int from) {
    return Arrays.equals(
        block(row), start(row), start(row) + requests + 2, values, from, from + requests + 2);
  }

  void add(double[] unit, double count) {
    int slot = slot(unit, 0);
    int row = slots[slot] - 1;
    if (row < 0) {
      // Each row is held twice in the end: here and in the dataset.
      budget.spend(2L * Double.BYTES * width + OVERHEAD_BYTES);
      row = rows++;
      if (row % BLOCK == 0) {
        blocks.add(new double[BLOCK * width]);
      }
      System.arraycopy(unit, 0, block(row), start(row), requests + 2);
      slots[slot] = rows;
      if (2 * rows > slots.length) {
        slots = new int[2 * slots.length];
        for (int old = 0; old < rows; old++) {
          slots[slot(block(old), start(old))] = old + 1;
        }
      }
    }
    block(row)[start(row) + requests + 2] += count;
  }

  /** Hands over each distinct unit with its count. */
  void forEach(ObjDoubleConsumer<double[]> action) {
    double[] unit = new double[requests];
    for (int row = 0; row < rows; row++) {
      System.arraycopy(block(row), start(row), unit, 0, requests);
      action.accept(unit, value(row, requests + 2));
    }
  }

  /** Builds the sorted dataset. {@code summary} is given the number of clusters. */
  Dataset dataset(
      String name,
      List<ColumnRequest> asked,
      List<Categories> categories,
      boolean clustered,
      IntFunction<DataSummary> summary) {
    List<List<String>> names =
        IntStream.range(0, requests)
            .mapToObj(request -> renumber(request, categories.get(request)))
            .toList();
    int[] sorted =
        RowSorter.sorted(
            rows,
            IntStream.concat(
                    IntStream.of(requests + 1),
                    IntStream.rangeClosed(0, requests + 2).filter(place -> place != requests + 1))
                .<IntToDoubleFunction>mapToObj(place -> row -> value(row, place))
                .toList());
    List<int[]> ranges = new ArrayList<>();
    for (int from = 0, to = 1; to <= rows; to++) {
      if (to == rows || value(sorted[to], requests + 1) != value(sorted[from], requests + 1)) {
        ranges.add(new int[] {from, to});
        from = to;
      }
    }
    // Clusters are ordered by what they hold, since their names may be anything.
    ranges.sort((a, b) -> compare(sorted, a, b));
    int[] order = new int[rows];
    int[] clusters = new int[rows];
    for (int cluster = 0, next = 0; cluster < ranges.size(); cluster++) {
      for (int i = ranges.get(cluster)[0]; i < ranges.get(cluster)[1]; i++) {
        order[next] = sorted[i];
        clusters[next++] = cluster;
      }
    }
    IntFunction<double[]> column =
        place -> Arrays.stream(order).mapToDouble(row -> value(row, place)).toArray();
    return new Dataset(
        name,
        asked,
        IntStream.range(0, requests).mapToObj(column).toArray(double[][]::new),
        names,
        column.apply(requests + 2),
        column.apply(requests),
        clustered ? clusters : new int[0],
        new int[0],
        summary.apply(ranges.size()));
  }

  /** Orders two ranges of sorted rows as words are, by their first rows that differ. */
  private int compare(int[] sorted, int[] a, int[] b) {
    for (int i = a[0], j = b[0]; i < a[1] && j < b[1]; i++, j++) {
      int order = compare(sorted[i], sorted[j]);
      if (order != 0) {
        return order;
      }
    }
    return (a[1] - a[0]) - (b[1] - b[0]);
  }

  /** Orders rows by their values, weight and count. */
  private int compare(int a, int b) {
    int order =
        Arrays.compare(
            block(a),
            start(a),
            start(a) + requests + 1,
            block(b),
            start(b),
            start(b) + requests + 1);
    return order != 0 ? order : Double.compare(value(a, requests + 2), value(b, requests + 2));
  }

  /** Sorts a request's categories, leaving out those that only dropped rows had. */
  private List<String> renumber(int request, Categories categories) {
    if (categories.size() == 0) {
      return List.of();
    }
    int[] seen =
        IntStream.range(0, rows).filter(row -> !Double.isNaN(value(row, request))).toArray();
    List<Integer> used =
        Arrays.stream(seen)
            .map(row -> (int) value(row, request))
            .distinct()
            .boxed()
            .sorted(Comparator.comparing(categories::name, CATEGORY_ORDER))
            .toList();
    int[] places = new int[categories.size()];
    for (int place = 0; place < used.size(); place++) {
      places[used.get(place)] = place;
    }
    for (int row : seen) {
      block(row)[start(row) + request] = places[(int) value(row, request)];
    }
    return used.stream().map(categories::name).toList();
  }
}
