package bracket.runtime.exact;

/** Something that cannot be had in rational arithmetic. The message says why, to the user. */
final class InexactException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InexactException(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
