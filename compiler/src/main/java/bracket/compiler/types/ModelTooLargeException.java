package bracket.compiler.types;

/** A model too large to solve exactly. The message gives its size and what would shrink it. */
public final class ModelTooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public static final String ADVICE =
      "use fewer values, bins or parents, or split an assumption that ties many potential values"
          + " together";

  public ModelTooLargeException(String message) {
    super(message);
  }
}
