package bracket.runtime.inference;

import bracket.runtime.results.TestWorkings;
import org.jspecify.annotations.Nullable;

/** What a test found. An infinite statistic means that no sampling error explains the data. */
record TestOutcome(double statistic, @Nullable Integer df, double pValue, TestWorkings workings) {
  static final TestOutcome IMPOSSIBLE =
      new TestOutcome(Double.POSITIVE_INFINITY, null, 0, TestWorkings.NONE);

  boolean rejects(double alpha) {
    return pValue <= alpha;
  }
}
