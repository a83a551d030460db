package bracket.runtime.data;

/** Counts the memory that distinct values take, to refuse before the heap is full. */
final class Budget {
  private final Table table;
  private long left;

  Budget(Table table, long bytes) {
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
