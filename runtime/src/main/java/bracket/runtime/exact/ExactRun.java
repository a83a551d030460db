package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Run;
import bracket.runtime.results.Detail;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Exactness;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.Tightened;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Adds exact certificates and closed forms to a study's results. Both have a fixed budget of work,
 * so a large model's numbers never wait on them.
 */
public final class ExactRun {
  private ExactRun() {}

  public static Results add(Results results, Run run, Study study) {
    // The two jobs share nothing but compiled response types, so they can go side by side.
    AtomicReference<SmallFormulas> derived = new AtomicReference<>();
    ExactProblems problems = new ExactProblems(study.programs());
    List<List<Result>> done =
        run.workers()
            .map(
                "",
                2,
                job -> {
                  if (job == 0) {
                    return certified(results.results(), run.plan(), study);
                  }
                  derived.set(new SmallFormulas(study.model(), problems, study.observed()));
                  return List.of();
                });
    SmallFormulas formulas = Objects.requireNonNull(derived.get());
    List<Result> all = done.get(0).stream().map(result -> withTerms(result, formulas)).toList();
    List<Detail> details = new ArrayList<>();
    formulas.slacks().ifPresent(details::add);
    List<Result> exact =
        all.stream().filter(r -> r.detail(ExactCertificate.class).isPresent()).toList();
    if (!exact.isEmpty()) {
      details.add(new Exactness.Count(exact.size()));
    }
    return results.with(all, details);
  }

  private static List<Result> certified(List<Result> results, CheckedPlan plan, Study study) {
    Certifier certifier = new Certifier(plan, study, new ExactProblems(study.programs()));
    Map<String, Scenario<List<Assumption>>> scenarios = new HashMap<>();
    study.model().scenarios().forEach(scenario -> scenarios.put(scenario.name(), scenario));
    Map<String, Question.Bound<Target>> bounds = new HashMap<>();
    study.model().analysis().bounds().forEach(bound -> bounds.put(bound.name(), bound));
    List<Result> all = new ArrayList<>();
    for (Result result : results) {
      Scenario<List<Assumption>> scenario = scenarios.get(result.scenario());
      Question.Bound<Target> bound = bounds.get(result.name());
      all.add(
          scenario == null || bound == null || result.status() != Status.OK
              ? result
              : certifier.marked(result, scenario, bound));
    }
    return all;
  }

  /** On the very edge of a model a formula can stray from the solver; it is then not shown. */
  private static Result withTerms(Result result, SmallFormulas formulas) {
    if (!(result.finding() instanceof Finding.Bound found)
        || result.status() != Status.OK
        || result.detail(Tightened.class).filter(Tightened::used).isPresent()) {
      return result;
    }
    double lower = Objects.requireNonNull(found.lower());
    double upper = Objects.requireNonNull(found.upper());
    return formulas
        .terms(result.scenario(), result.name())
        .filter(terms -> SmallFormulas.agrees(terms, lower, upper))
        .map(result::with)
        .orElse(result);
  }
}
