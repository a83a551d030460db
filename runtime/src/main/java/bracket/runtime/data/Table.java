package bracket.runtime.data;

import java.util.List;

/** A file's or a caller's table, read one row at a time. */
public interface Table extends AutoCloseable {
  /** What messages call the table. */
  String name();

  List<String> columns();

  /** Moves to the next row; false at the end. */
  boolean next();

  /** A field of the current row, without spaces around it. */
  String text(int column);

  /** Where the current row is, for messages. */
  String place();

  /** The hash of the table's bytes, once all rows are read. */
  String sha256();

  @Override
  void close();
}
