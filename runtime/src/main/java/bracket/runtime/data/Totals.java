package bracket.runtime.data;

import org.jspecify.annotations.Nullable;

/**
 * Watches for the rows of totals or means that people put under a table. A word such as "Total" may
 * also be a category, so it counts only if it turns up nowhere but at the very end.
 */
final class Totals {
  private static final int FOOT = 8;
  private static final int BODY = 20;

  private final Table table;
  private long rows;
  private long first;
  private @Nullable String place;

  Totals(Table table) {
    this.table = table;
  }

  /** Notes the table's current row. */
  void see(boolean isUsed) {
    rows++;
    if (place == null && table.isTotal()) {
      first = first == 0 ? rows : first;
      place = isUsed ? table.place() : null;
    }
  }

  /** A plan that reads the first column has said what its words mean. */
  void review(Fields fields, String hint) {
    boolean isFoot = first == rows || (first > BODY && rows - first < FOOT);
    if (place != null && isFoot && !fields.reads(0)) {
      throw new DataError(place, "this looks like a row of totals or means", hint);
    }
  }
}
