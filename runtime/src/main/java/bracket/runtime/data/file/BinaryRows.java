package bracket.runtime.data.file;

import java.io.IOException;
import java.util.List;

/** The numbered rows of a statistics program's file. */
abstract class BinaryRows implements Rows {
  final BinaryFile file;
  private long row;

  BinaryRows(BinaryFile file) {
    this.file = file;
  }

  /** Moves to the row after the current one; false at the end. */
  abstract boolean advance() throws IOException;

  abstract Encoding encoding();

  /** The current row's number, from 1. */
  final long row() {
    return row;
  }

  @Override
  public final boolean next() {
    try {
      boolean more = advance();
      row += more ? 1 : 0;
      return more;
    } catch (IOException e) {
      throw file.failure(place(row + 1), e);
    }
  }

  @Override
  public final String place() {
    return place(row);
  }

  private String place(long number) {
    return file.input().name() + ": observation " + number;
  }

  @Override
  public List<String> guesses() {
    return encoding().guesses();
  }

  @Override
  public void close() {
    file.close();
  }
}
