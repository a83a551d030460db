package bracket.runtime.estimates;

import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;

/** Why an estimate, its standard error or a test has no value. */
final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Status status;

  UnavailableException(Status status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  UnavailableException(String message) {
    this(Status.FAILED, message);
  }

  /** The same, as the cause of trouble with whatever uses an estimate. */
  UnavailableException of(String estimate) {
    return new UnavailableException(status, "for '" + estimate + "', " + getMessage());
  }

  Result result(String name, String scenario, Finding finding) {
    return Result.not(status, String.valueOf(getMessage()), name, scenario, finding);
  }
}
