package bracket.runtime.inference;

/** A test that works on any hypothesis, and so can be inverted. */
interface Tester {
  TestOutcome test(Hypothesis hypothesis);

  /**
   * A verdict whose p-value is on the right side of alpha, and may be rough far from it if that
   * costs less.
   */
  default TestOutcome testNear(Hypothesis hypothesis, double alpha) {
    return test(hypothesis);
  }
}
