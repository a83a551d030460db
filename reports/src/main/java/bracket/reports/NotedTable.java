package bracket.reports;

import java.util.List;

/**
 * A table with lettered footnotes, for the report and for LaTeX.
 *
 * @param id a name for its file and its label
 * @param labels how many of the first columns name the row; the others hold numbers
 * @param legend how to read it
 * @param warnings those of the whole run, where they bear on it
 */
public record NotedTable(
    String kind,
    String id,
    String title,
    int labels,
    List<String> header,
    List<Row> rows,
    String legend,
    List<Note> notes,
    List<String> warnings) {
  /** {@code marks} are the letters of the notes on this row. */
  public record Row(List<String> cells, String marks) {}

  /** A note with no mark is about every row. */
  public record Note(String mark, String text) {}
}
