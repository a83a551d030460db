package bracket.runtime.design;

/** A design analysis that cannot be done as it was asked for. */
public final class Unfit extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Unfit(String message, String hint) {
    super(message + (hint.isEmpty() ? "" : "\n  " + hint));
  }
}
