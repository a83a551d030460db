package bracket.runtime.data;

import java.util.List;
import java.util.Map;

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

  /** Whether the current row starts with a word such as "Total". */
  default boolean isTotal() {
    return false;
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
