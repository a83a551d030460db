package bracket.runtime;

import bracket.compiler.estimates.Estimates;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Driver;
import bracket.runtime.driver.Families;
import bracket.runtime.driver.Findings;
import bracket.runtime.driver.Run;
import bracket.runtime.estimates.EstimateEngine;
import bracket.runtime.exact.ExactRun;
import bracket.runtime.results.Results;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.tighten.Tightening;
import bracket.runtime.types.ResponseTypeEngine;
import bracket.runtime.weighting.WeightingEngine;
import bracket.runtime.work.Progress;

/** The entry point of the runtime module. */
public final class Runner {
  private Runner() {}

  /**
   * Loads the data for each kind of analysis that a plan has, and puts its questions to its engine.
   */
  public static Results run(Run run) {
    CheckedPlan plan = run.plan();
    Progress progress = run.workers().progress();
    Findings findings = Findings.NONE;
    Study study = null;
    if (plan.modelToRun().isPresent()) {
      LoadedModel loaded = LoadedModel.of(plan, run.source());
      Tightening tightening =
          plan.data().isTightened() ? new Tightening(plan, loaded, run.workers()) : null;
      study =
          new Study(
              loaded.model(),
              tightening == null ? loaded.sample() : tightening.sample(),
              run.workers());
      findings =
          Driver.run(
              new ResponseTypeEngine(study, plan.inference(), loaded, tightening),
              loaded.model().analysis(),
              progress);
    }
    Weighting weighting = plan.weighting();
    if (weighting != null) {
      findings =
          findings.and(
              Driver.run(new WeightingEngine(weighting, run), weighting.analysis(), progress));
    }
    Estimates estimates = plan.estimates();
    if (estimates != null) {
      findings =
          findings.and(
              Driver.run(
                  new EstimateEngine(estimates, run, study),
                  estimates.scenarios(),
                  estimates.questions(),
                  progress));
    }
    Results results =
        new Results(
            Results.FORMAT,
            Summaries.of(plan),
            findings.data(),
            Families.adjusted(findings.results(), plan.families()),
            findings.warnings(),
            findings.details());
    return study == null ? results : ExactRun.add(results, run, study);
  }
}
