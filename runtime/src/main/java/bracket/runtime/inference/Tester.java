package bracket.runtime.inference;

import java.util.List;

/** A test that works on any hypothesis, and so can be inverted. */
interface Tester {
  TestOutcome test(Hypothesis hypothesis);

  /**
   * An outcome whose p-value is on the right side of alpha, and may be rough far from it if that
   * costs less. Its statistic is exact wherever it exceeds {@code allowance} by less than a
   * critical value.
   */
  default TestOutcome testNear(Hypothesis hypothesis, double alpha, double allowance) {
    return test(hypothesis);
  }

  /** Names response types that nearly fit the next hypothesis, which can only save time. */
  default void startFrom(List<int[]> types) {}
}
