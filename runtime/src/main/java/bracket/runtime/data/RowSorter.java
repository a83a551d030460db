package bracket.runtime.data;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Sorts rows by several numbers in turn, as {@link Double#compare} orders them. It merges runs of
 * primitive keys, since a comparator over boxed rows takes half the time of reading a large file.
 */
final class RowSorter {
  private final List<IntToDoubleFunction> columns;
  private final int[] order;
  private final long[] keys;
  private final int[] spareOrder;
  private final long[] spareKeys;

  private RowSorter(int rows, List<IntToDoubleFunction> columns) {
    this.columns = columns;
    order = IntStream.range(0, rows).toArray();
    keys = new long[rows];
    spareOrder = new int[rows / 2 + 1];
    spareKeys = new long[rows / 2 + 1];
  }

  static int[] sorted(int rows, List<IntToDoubleFunction> columns) {
    RowSorter sorter = new RowSorter(rows, columns);
    sorter.byColumn(0, 0, rows);
    return sorter.order;
  }

  private void byColumn(int column, int from, int to) {
    if (to - from < 2 || column == columns.size()) {
      return;
    }
    IntToDoubleFunction value = columns.get(column);
    for (int i = from; i < to; i++) {
      long bits = Double.doubleToLongBits(value.applyAsDouble(order[i]));
      keys[i] = bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }
    merge(from, to);
    int start = from;
    for (int i = from + 1; i <= to; i++) {
      if (i == to || keys[i] != keys[start]) {
        byColumn(column + 1, start, i);
        start = i;
      }
    }
  }

  private void merge(int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    merge(from, middle);
    merge(middle, to);
    if (keys[middle - 1] <= keys[middle]) {
      return;
    }
    System.arraycopy(keys, from, spareKeys, 0, middle - from);
    System.arraycopy(order, from, spareOrder, 0, middle - from);
    for (int left = 0, right = middle, next = from; left < middle - from; next++) {
      boolean isLeft = right == to || spareKeys[left] <= keys[right];
      keys[next] = isLeft ? spareKeys[left] : keys[right];
      order[next] = isLeft ? spareOrder[left++] : order[right++];
    }
  }
}
