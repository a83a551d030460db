package bracket.runtime.weighting;

import bracket.compiler.weighting.Entropy;
import bracket.compiler.weighting.Request;
import bracket.compiler.weighting.Weighting;
import bracket.grammar.source.Suggestions;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each grid's table for each bound, laid out as Tables 2 to 5 of Huber and Lafférs (2022). */
public record Grids(List<Table> value) implements Detail.Plain {
  private static final int WIDTH = 98;

  /**
   * One bound in one grid.
   *
   * @param rows the subsets of assumptions, such as {@code A1 + A3}
   * @param columns the entropies
   */
  public record Table(
      String name,
      String of,
      List<String> rows,
      List<String> columns,
      List<Cell> cells,
      List<String> notes) {}

  /** The bound with one subset of assumptions relaxed by one entropy. */
  public record Cell(
      String row,
      String column,
      List<String> relaxing,
      Status status,
      @Nullable String message,
      Finding finding,
      List<Detail> details) {

    /** The bounds, or with {@code interval} their confidence interval. */
    String text(boolean interval) {
      Finding.Bound bound = (Finding.Bound) finding;
      Interval around = bound.interval();
      if (interval) {
        return around == null ? "" : "(" + ends(around.lower(), around.upper()) + ")";
      }
      return status != Status.OK
          ? "failed"
          : "["
              + ends(bound.lower(), bound.upper())
              + "]"
              + (Boolean.FALSE.equals(bound.sharp()) ? "*" : "");
    }

    private static String ends(@Nullable Double lower, @Nullable Double upper) {
      return lower == null || upper == null ? "" : Numbers.show(lower) + ", " + Numbers.show(upper);
    }
  }

  static Table table(
      Weighting plan,
      Request.Grid grid,
      Request.Bound bound,
      Function<Request.Grid.Cell, Result> answered) {
    List<Cell> cells = new ArrayList<>();
    Map<String, List<String>> noted = new LinkedHashMap<>();
    for (Request.Grid.Cell cell : grid.cells()) {
      Result result = answered.apply(cell);
      List<String> names = plan.names(cell.relaxing());
      String row = String.join(" + ", names);
      String column = cell.entropy().label();
      cells.add(
          new Cell(
              row,
              column,
              names,
              result.status(),
              result.message(),
              result.finding(),
              result.details()));
      Answers.remarks(result)
          .forEach(
              note ->
                  noted.computeIfAbsent(note, n -> new ArrayList<>()).add(row + " by " + column));
    }
    return new Table(
        grid.name(),
        bound.name(),
        cells.stream().map(Cell::row).distinct().toList(),
        grid.entropies().stream().map(Entropy::label).toList(),
        cells,
        noted.entrySet().stream()
            .map(e -> owners(e.getKey(), e.getValue(), cells.size()) + e.getKey())
            .toList());
  }

  private static String owners(String note, List<String> cells, int all) {
    return note.equals(Answers.NOT_SHARP)
        ? "* "
        : cells.size() == all || note.equals(Answers.JOINT) ? "" : Suggestions.list(cells) + ": ";
  }

  @Override
  public String key() {
    return "grids";
  }

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    for (Table table : value) {
      boolean intervals = table.cells.stream().anyMatch(cell -> !cell.text(true).isEmpty());
      lines.add(
          "Grid "
              + table.name
              + ": [bounds]"
              + (intervals ? " and (intervals)" : "")
              + " on "
              + table.of);
      int margin = 2 + table.rows.stream().mapToInt(String::length).max().orElse(0);
      int width =
          2
              + Stream.concat(
                      table.columns.stream(),
                      table.cells.stream().flatMap(c -> Stream.of(c.text(false), c.text(true))))
                  .mapToInt(String::length)
                  .max()
                  .orElse(0);
      int across = Math.max(1, (WIDTH - margin) / width);
      for (int from = 0; from < table.columns.size(); from += across) {
        List<String> columns =
            table.columns.subList(from, Math.min(table.columns.size(), from + across));
        lines.add(line("by", margin, columns, width));
        for (String row : table.rows) {
          for (boolean interval : List.of(false, true)) {
            List<String> texts =
                columns.stream().map(column -> text(table, row, column, interval)).toList();
            if (!texts.stream().allMatch(String::isEmpty)) {
              lines.add(line(interval ? "" : row, margin, texts, width));
            }
          }
        }
      }
      lines.addAll(table.notes);
    }
    return lines;
  }

  private static String text(Table table, String row, String column, boolean interval) {
    return table.cells.stream()
        .filter(cell -> cell.row.equals(row) && cell.column.equals(column))
        .map(cell -> cell.text(interval))
        .findFirst()
        .orElse("");
  }

  private static String line(String label, int margin, List<String> texts, int width) {
    StringBuilder line = new StringBuilder(label).append(" ".repeat(margin - label.length()));
    texts.forEach(text -> line.append(text).append(" ".repeat(width - text.length())));
    return line.toString().stripTrailing();
  }
}
