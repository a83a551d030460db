package bracket.api;

/** A plan with errors, or data that it cannot use. The message names the cause and the place. */
public final class BracketException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  BracketException(RuntimeException cause) {
    super(cause.getMessage(), cause);
  }
}
