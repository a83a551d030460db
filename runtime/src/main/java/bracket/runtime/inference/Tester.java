package bracket.runtime.inference;

/** A test that works on any hypothesis, and so can be inverted. */
interface Tester {
  Verdict test(Hypothesis hypothesis);

  /** The decision alone, which can cost less. */
  default boolean rejects(Hypothesis hypothesis, double alpha) {
    return test(hypothesis).rejects(alpha);
  }
}
