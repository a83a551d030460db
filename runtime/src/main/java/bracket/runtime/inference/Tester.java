package bracket.runtime.inference;

/** A test that works on any hypothesis, and so can be inverted. */
interface Tester {
  TestOutcome test(Hypothesis hypothesis);

  /**
   * A cheaper test for inversion: the decision at alpha is right, but a p-value far from alpha may
   * be approximate.
   */
  default TestOutcome testNear(Hypothesis hypothesis, double alpha) {
    return test(hypothesis);
  }
}
