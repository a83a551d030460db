package bracket.runtime.inference;

import bracket.runtime.results.TestWorkings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a test found. An infinite statistic means that no sampling error explains the data. */
public record TestOutcome(
    double statistic, @Nullable Integer df, double pValue, TestWorkings workings) {
  public static final TestOutcome IMPOSSIBLE =
      new TestOutcome(Double.POSITIVE_INFINITY, null, 0, TestWorkings.NONE);

  /** Those of the estimated covariance; infinite if it is taken as known. */
  double denominatorDf() {
    return Objects.requireNonNullElse(workings.denominatorDf(), Double.POSITIVE_INFINITY);
  }

  boolean rejects(double alpha) {
    return pValue <= alpha;
  }

  /** To ten digits, which hides what differs between machines. */
  public static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(10)).doubleValue()
        : value;
  }
}
