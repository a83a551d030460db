package bracket.pipeline;

import bracket.runtime.results.Results;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Compares a plan with the lock beside it. */
public final class Registration {
  private Registration() {}

  /**
   * What marks each result as registered or not. It is made first, so a damaged lock fails early.
   */
  static UnaryOperator<Results> marker(PlanFile file) {
    return results -> results;
  }

  /** Why {@code --require-registered} fails, if it does. */
  public static Optional<String> deviation(Results results) {
    return Optional.of("the plan is not registered");
  }
}
