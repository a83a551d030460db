package bracket.runtime.results;

import org.jspecify.annotations.Nullable;

/**
 * How a test's p-value came about.
 *
 * @param refined for Cox-Shi, whether the refinement was used
 * @param lambda for FSST, the value used
 */
public record TestWorkings(
    @Nullable Boolean refined,
    @Nullable Double lambda,
    @Nullable Integer draws,
    @Nullable Integer failedDraws)
    implements Detail {
  public static final TestWorkings NONE = new TestWorkings(null, null, null, null);

  public static TestWorkings drawn(int draws, int failed) {
    return new TestWorkings(null, null, draws, failed);
  }

  @Override
  public String key() {
    return "workings";
  }
}
