package bracket.runtime;

import bracket.compiler.CheckedPlan;
import bracket.runtime.bounds.Study;
import bracket.runtime.exact.ExactRun;
import bracket.runtime.results.Findings;
import bracket.runtime.results.Results;
import bracket.runtime.sample.Loaded;
import bracket.runtime.sign.SignRun;
import bracket.runtime.weighting.WeightingRun;

/** The way into the runtime module. */
public final class Runner {
  private Runner() {}

  public static Results run(Run run) {
    CheckedPlan plan = run.plan();
    Findings findings = Findings.NONE;
    Study study = null;
    if (plan.model() != null && (!plan.model().questions().isEmpty() || plan.parts().isEmpty())) {
      Loaded loaded = Loaded.of(plan, run.source());
      study = new Study(loaded.model(), loaded.sample(), run.workers());
      findings = ModelRun.run(plan, loaded, study);
    }
    findings = findings.and(WeightingRun.run(run)).and(SignRun.run(run, study));
    Results results =
        new Results(
            Results.FORMAT,
            Summaries.of(plan),
            findings.data(),
            findings.results(),
            findings.warnings(),
            findings.details());
    return study == null ? results : ExactRun.add(results, run, study);
  }
}
