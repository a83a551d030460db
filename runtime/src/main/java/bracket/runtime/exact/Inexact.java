package bracket.runtime.exact;

/** Something that cannot be had in rational arithmetic. The message says why, to the user. */
final class Inexact extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Inexact(String reason) {
    super(reason, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
