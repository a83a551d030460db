package bracket.runtime.table;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file's or a caller's table, read one row at a time. */
public interface Table extends AutoCloseable {
  /** What messages call the table. */
  String name();

  /**
   * Says, before anything is read, which columns are wanted. Their names tell a header from a
   * title, and other columns need not be readable afterwards.
   */
  default void expect(List<String> wanted) {}

  List<String> columns();

  /** Moves to the next row; false at the end. */
  boolean next();

  /** A field of the current row, without spaces around it. */
  String text(int column);

  /** A field of the current row as a number, or NaN if it is none. */
  default double number(int column) {
    return Spelling.number(text(column));
  }

  /** The labels that the file gives to a column's codes. */
  default Map<Double, String> labels(int column) {
    return Map.of();
  }

  /** The same for codes that are text. */
  default Map<String, String> textLabels(int column) {
    return Map.of();
  }

  /**
   * Like {@link #number}, for a row that is not used: what it holds must not decide how other rows
   * are read.
   */
  default double peek(int column) {
    return number(column);
  }

  /** If the current row sums up others, the word that marks it, such as "Total". */
  default @Nullable String totalLabel() {
    return null;
  }

  /** If the current row could be the header, the number for that setting; otherwise zero. */
  default long headerLine() {
    return 0;
  }

  /** Where the current row is, for messages. */
  String place();

  /** What was guessed about the format so far, in sentences. */
  default List<String> guesses() {
    return List.of();
  }

  /** The hash of the table's bytes, once all rows are read. */
  String sha256();

  @Override
  void close();
}
