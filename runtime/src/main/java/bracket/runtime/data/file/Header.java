package bracket.runtime.data.file;

import bracket.runtime.table.Spelling;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The row that names the columns, among a file's first rows. It is the one that has most of the
 * columns wanted; among equals, the first that is shaped like the rows below it.
 *
 * @param index its place among the rows
 * @param found how many of the wanted columns it has
 * @param fit from 0 to 4, how well the rows below match its width
 */
record Header(int index, List<String> names, int found, int fit) {
  static final Comparator<Header> MERIT =
      Comparator.comparingInt(Header::found).thenComparingInt(Header::fit);

  private static final int BELOW = 10;

  /** The best of the first {@code candidates} rows that are not blank, if there is any. */
  static Optional<Header> find(List<List<String>> rows, int candidates, List<String> wanted) {
    Set<String> keys = wanted.stream().map(Spelling::columnKey).collect(Collectors.toSet());
    Header best = null;
    for (int index = 0; index < Math.min(candidates, rows.size()); index++) {
      List<String> row = rows.get(index);
      if (filled(row) == 0) {
        continue;
      }
      int found =
          (int) row.stream().map(Spelling::columnKey).filter(keys::contains).distinct().count();
      // A comment may list the columns too, so it is the header only if no other row has them.
      boolean comment = found > 0 && row.get(0).startsWith("#");
      Header header = new Header(index, row, found, comment ? 0 : fit(row, below(rows, index)));
      best = best == null || MERIT.compare(header, best) > 0 ? header : best;
      if (best.found == keys.size() && best.fit == 4) {
        break;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Some of the rows with content after one. */
  static List<List<String>> below(List<List<String>> rows, int index) {
    return rows.subList(index + 1, rows.size()).stream()
        .filter(row -> filled(row) > 0)
        .limit(BELOW)
        .toList();
  }

  private static int fit(List<String> row, List<List<String>> below) {
    if (row.size() < 2 || row.stream().filter(Header::isNumber).count() * 2 > filled(row)) {
      return 0;
    }
    long same = below.stream().filter(other -> other.size() == row.size()).count();
    long longer = below.stream().filter(other -> other.size() == row.size() + 1).count();
    boolean full = below.stream().allMatch(other -> filled(other) <= filled(row) + 1);
    if (below.isEmpty() || 2 * (same + longer) <= below.size()) {
      return 1;
    }
    return !full ? 2 : same >= longer ? 4 : 3;
  }

  private static boolean isNumber(String field) {
    return !Double.isNaN(Spelling.number(field));
  }

  static long filled(List<String> row) {
    return row.stream().filter(field -> !field.isEmpty()).count();
  }
}
