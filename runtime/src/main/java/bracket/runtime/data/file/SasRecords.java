package bracket.runtime.data.file;

import java.io.IOException;
import java.util.List;

/** A SAS data set as rows of bytes, from either of the two kinds of file. */
interface SasRecords {
  List<SasColumn> columns();

  /** The name of the encoding that the file declares; empty if it has none. */
  String encoding();

  /** Moves to the next row; false at the end. */
  boolean next() throws IOException;

  byte[] row();

  double number(SasColumn column);
}
