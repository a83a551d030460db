package bracket.runtime.design;

/** A design analysis that cannot be done as it was asked for. */
public final class InvalidDesignException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InvalidDesignException(String message, String hint) {
    super(message + (hint.isEmpty() ? "" : "\n  " + hint));
  }
}
