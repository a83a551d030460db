package bracket.reports;

import java.util.List;

/**
 * A table with lettered footnotes, for the report and for LaTeX.
 *
 * @param id a name for its file and its label
 * @param labels how many of the first columns name the row; the others hold numbers
 * @param key sentences on how to read it, which a page gives only once
 * @param legend what else there is to say of this table alone
 * @param warnings those of the whole run, where they bear on it
 */
public record NotedTable(
    String kind,
    String id,
    String title,
    int labels,
    List<String> header,
    List<Row> rows,
    List<String> key,
    String legend,
    List<Note> notes,
    List<String> warnings) {
  /** The mark of a note on single cells, which they show themselves. */
  public static final String STAR = "*";

  /** {@code marks} are the letters of the notes on this row. */
  public record Row(List<String> cells, String marks) {}

  /** A note with no mark is about every row. */
  public record Note(String mark, String text) {}
}
