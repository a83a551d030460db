package bracket.runtime.weighting;

import bracket.compiler.CheckedPlan;
import bracket.runtime.Run;
import bracket.runtime.results.Findings;
import bracket.runtime.results.ProgramFile;
import java.util.List;

/** Runs a plan's weighting analysis, if it has one. */
public final class WeightingRun {
  private WeightingRun() {}

  public static Findings run(Run run) {
    return Findings.NONE;
  }

  /** The programs that {@code compile} exports. */
  public static List<ProgramFile> programs(Run run) {
    return List.of();
  }

  /** The paragraphs that {@code explain} adds. */
  public static List<String> explain(CheckedPlan plan) {
    return List.of();
  }
}
