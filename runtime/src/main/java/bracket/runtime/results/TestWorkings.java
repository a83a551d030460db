package bracket.runtime.results;

import bracket.compiler.numerics.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * How a test's p-value came about.
 *
 * @param refined for Cox-Shi, whether the refinement was used
 * @param lambda for FSST, the value used
 * @param denominatorDf the degrees of freedom of the estimated covariance, if the test allows for
 *     them
 */
public record TestWorkings(
    @Nullable Boolean refined,
    @Nullable Double lambda,
    @Nullable Integer draws,
    @Nullable Integer failedDraws,
    @Nullable Double denominatorDf)
    implements Detail {
  public static final TestWorkings NONE = new TestWorkings(null, null, null, null, null);

  public static TestWorkings drawn(int draws, int failed) {
    return new TestWorkings(null, null, draws, failed, null);
  }

  public static TestWorkings analytic(@Nullable Boolean refined, double denominatorDf) {
    return new TestWorkings(
        refined,
        null,
        null,
        null,
        Double.isFinite(denominatorDf) ? Tolerance.tidy(denominatorDf, 1e6) : null);
  }

  @Override
  public String key() {
    return "workings";
  }
}
