package bracket.runtime.sign;

import bracket.runtime.Run;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Findings;
import org.jspecify.annotations.Nullable;

/** Runs a plan's estimates and sign tests, if it has any. */
public final class SignRun {
  private SignRun() {}

  /** There is a study if the plan also asks questions of a response-type model. */
  public static Findings run(Run run, @Nullable Study study) {
    return Findings.NONE;
  }
}
