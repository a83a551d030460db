package bracket.runtime.sampling;

import bracket.runtime.numerics.UnsolvedException;

/** The sample cannot show its own sampling error, so no test or interval would be valid. */
public final class TooFewDrawsException extends UnsolvedException {
  private static final long serialVersionUID = 1L;

  public TooFewDrawsException(String message) {
    super(message);
  }
}
