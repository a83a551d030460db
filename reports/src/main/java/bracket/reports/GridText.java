package bracket.reports;

import bracket.reports.typeset.Cells;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Grids of bounds as text for the terminal. */
final class GridText {
  private static final int WIDTH = 98;

  private GridText() {}

  static List<String> lines(Grids grids, RepeatedNotes repeats) {
    List<String> lines = new ArrayList<>();
    for (Grids.Table table : grids.value()) {
      boolean intervals = table.cells().stream().anyMatch(cell -> !text(cell, true).isEmpty());
      lines.add(
          "Grid "
              + table.name()
              + ": [bounds]"
              + (intervals ? " and (intervals)" : "")
              + " on "
              + table.of());
      int margin = 2 + table.rows().stream().mapToInt(String::length).max().orElse(0);
      int width =
          2
              + Stream.concat(
                      table.columns().stream(),
                      table.cells().stream().flatMap(c -> Stream.of(text(c, false), text(c, true))))
                  .mapToInt(String::length)
                  .max()
                  .orElse(0);
      int across = Math.max(1, (WIDTH - margin) / width);
      for (int from = 0; from < table.columns().size(); from += across) {
        List<String> columns =
            table.columns().subList(from, Math.min(table.columns().size(), from + across));
        lines.add(line("by", margin, columns, width));
        for (String row : table.rows()) {
          for (boolean interval : List.of(false, true)) {
            List<String> texts =
                columns.stream().map(column -> text(table, row, column, interval)).toList();
            if (!texts.stream().allMatch(String::isEmpty)) {
              lines.add(line(interval ? "" : row, margin, texts, width));
            }
          }
        }
      }
      notes(table)
          .forEach(note -> lines.add((note.mark() + " " + repeats.say(note.text())).strip()));
    }
    return lines;
  }

  /** A note on the cells that are starred has the star as its mark. */
  static List<NotedTable.Note> notes(Grids.Table table) {
    return table.notes().stream()
        .map(
            note ->
                note.startsWith(NotedTable.STAR + " ")
                    ? new NotedTable.Note(NotedTable.STAR, note.substring(2))
                    : new NotedTable.Note("", note))
        .toList();
  }

  private static String text(Grids.Table table, String row, String column, boolean interval) {
    return table.cells().stream()
        .filter(cell -> cell.row().equals(row) && cell.column().equals(column))
        .map(cell -> text(cell, interval))
        .findFirst()
        .orElse("");
  }

  private static String line(String label, int margin, List<String> texts, int width) {
    StringBuilder line = new StringBuilder(label).append(" ".repeat(margin - label.length()));
    texts.forEach(text -> line.append(text).append(" ".repeat(width - text.length())));
    return line.toString().stripTrailing();
  }

  /** The bounds, or with {@code interval} their confidence interval. */
  private static String text(Grids.Cell cell, boolean interval) {
    if (!(cell.finding() instanceof Finding.Bound bound)) {
      return "";
    }
    Interval around = bound.interval();
    if (interval) {
      return around == null ? "" : "(" + ends(around.lower(), around.upper()) + ")";
    }
    return cell.status() != Status.OK
        ? Cells.status(cell.status())
        : Cells.bounds(bound.lower(), bound.upper())
            + (Boolean.FALSE.equals(bound.sharp()) ? NotedTable.STAR : "");
  }

  private static String ends(@Nullable Double lower, @Nullable Double upper) {
    return lower == null || upper == null ? "" : Numbers.show(lower) + ", " + Numbers.show(upper);
  }
}
