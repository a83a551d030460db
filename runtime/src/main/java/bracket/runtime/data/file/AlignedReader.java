package bracket.runtime.data.file;

import java.io.IOException;
import java.io.Reader;

/**
 * Makes aligned columns into tab-separated ones, which the CSV library reads. Blanks at a line's
 * ends go, and so do the gaps between fields; quoted text is left as it is.
 */
final class AlignedReader extends Reader {
  private final Reader in;
  private final int gap;
  private final char[] input = new char[4096];
  private final StringBuilder output = new StringBuilder();
  private int taken;
  private int blanks;
  private boolean lineStart = true;
  private boolean quoted;
  private boolean justClosed;

  /** {@code gap} is the fewest spaces that separate two fields. A tab always does. */
  AlignedReader(Reader in, int gap) {
    this.in = in;
    this.gap = gap;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (taken == output.length()) {
      int read = in.read(input);
      if (read < 0) {
        return -1;
      }
      output.setLength(0);
      taken = 0;
      for (int i = 0; i < read; i++) {
        accept(input[i]);
      }
    }
    int count = Math.min(length, output.length() - taken);
    output.getChars(taken, taken + count, buffer, offset);
    taken += count;
    return count;
  }

  private void accept(char c) {
    boolean wasClosed = justClosed;
    justClosed = quoted && c == '"';
    if (quoted) {
      quoted = !justClosed;
      output.append(c);
    } else if (c == ' ' || c == '\t') {
      blanks = Math.min(gap, blanks + (c == '\t' ? gap : 1));
    } else {
      boolean lineEnd = c == '\n' || c == '\r';
      if (blanks > 0 && !lineStart && !lineEnd) {
        output.append(blanks == gap ? '\t' : ' ');
      }
      quoted = c == '"' && (lineStart || blanks == gap || wasClosed);
      output.append(c);
      lineStart = lineEnd;
      blanks = 0;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
