package bracket.runtime.data;

import bracket.runtime.table.DataError;
import bracket.runtime.table.Table;

/** Counts the memory that distinct values take, to refuse before the heap is full. */
final class MemoryBudget {
  private final Table table;
  private long left;

  MemoryBudget(Table table, long bytes) {
    this.table = table;
    left = bytes;
  }

  void spend(long bytes) {
    left -= bytes;
    if (left < 0) {
      throw new DataError(
          table.place(),
          "the distinct values up to here fill the limit of half of Java's memory",
          "give Java more, for example with BRACKET_JAVA_OPTS=-Xmx8g, or round the real columns");
    }
  }
}
