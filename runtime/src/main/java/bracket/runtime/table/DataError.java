package bracket.runtime.table;

import bracket.grammar.source.Printable;

/** Data that a plan cannot use. The message names the file, the place and the cause. */
public final class DataError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The place is a file's name, with a line if there is one; the hint may be empty. */
  public DataError(String place, String message, String hint) {
    super(
        Printable.of(place + ": error: " + message)
            + (hint.isEmpty() ? "" : "\n  " + Printable.of(hint)),
        null,
        false,
        // No stack trace: users never see it, and every dropped row of a large file may raise this
        // error.
        false);
  }
}
