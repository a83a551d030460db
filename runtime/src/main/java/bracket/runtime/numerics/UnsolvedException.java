package bracket.runtime.numerics;

/** No solver gave an answer that passed its checks. The result is then reported as failed. */
public class UnsolvedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnsolvedException(String reason) {
    super(reason, null, false, false);
  }
}
