package bracket.runtime.estimates;

import bracket.compiler.estimates.Estimate;
import bracket.compiler.estimates.EstimateQuestion;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.SignTest;
import bracket.compiler.estimates.Step;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Engine;
import bracket.runtime.driver.Findings;
import bracket.runtime.driver.Run;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.sample.ArmDescriptions;
import bracket.runtime.sample.Sample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Answers estimates and sign tests.
 *
 * <p>Assumptions reach an estimate only through the bounds that it names. So a scenario computes
 * those estimates again, and every test; a test that rests on no bound repeats its baseline result.
 */
public final class EstimateEngine implements Engine<EstimateQuestion, List<Assumption>> {
  private final Run run;
  private final Estimates signs;
  private final @Nullable Study original;
  private final @Nullable EstimateData units;
  private final Map<String, EstimateResults> byScenario = new HashMap<>();
  private final Map<SignTest, Result> fixed = new HashMap<>();
  private @Nullable Study study;

  /** There is a study if the plan also asks questions of a response-type model. */
  public EstimateEngine(Estimates signs, Run run, @Nullable Study original) {
    this.run = run;
    this.signs = signs;
    this.original = original;
    units =
        signs.computed().isEmpty()
            ? null
            : new EstimateData(signs, run.plan().data(), run.source());
  }

  @Override
  public Result answer(Task<EstimateQuestion, List<Assumption>> task) {
    EstimateResults own =
        byScenario.computeIfAbsent(
            task.scenario(),
            scenario ->
                new EstimateResults(
                    run,
                    signs,
                    scenario,
                    units == null
                        ? null
                        : new Estimation(run, signs, units, bound -> bound(bound, scenario))));
    return task.question()
        .match(
            own::estimate,
            test ->
                test.computed().anyMatch(this::restsOnBound)
                    ? own.test(test)
                    : fixed.computeIfAbsent(test, own::test).in(task.scenario()));
  }

  @Override
  public Finding nothing(EstimateQuestion question) {
    return question.match(
        estimate -> new Finding.Estimate(null, null),
        test -> Finding.Test.none(test.rule().keyword()));
  }

  @Override
  public boolean variesByScenario(EstimateQuestion question) {
    return question.match(
        estimate -> estimate.computed().anyMatch(this::restsOnBound), test -> true);
  }

  @Override
  public Findings findings(List<Result> results) {
    return units == null
        ? new Findings(null, results, List.of(), List.of())
        : new Findings(
            units.dataset().summary(),
            results,
            ArmDescriptions.of(units.dataset(), signs.variables())
                .map(List::<Detail>of)
                .orElse(List.of()),
            units.warnings(original, run.plan().inference()));
  }

  private boolean restsOnBound(Estimate.Computed estimate) {
    return signs.arithmetic().restsOnBound(estimate.step());
  }

  private Statistic bound(Step.Bound bound, String scenario) {
    Model model = Objects.requireNonNull(original).model();
    EstimateData own = Objects.requireNonNull(units);
    if (study == null) {
      Sample sample = own.sample(model.graph());
      if (Arrays.stream(sample.probabilities()).anyMatch(Double::isNaN)) {
        throw new UnavailableException(
            "an arm has no unit with all the columns that the estimates need");
      }
      study = new Study(model, sample, run.workers());
    }
    return new PointBound(
        model.analysis().bound(bound.name()).orElseThrow(),
        model.analysis().scenario(scenario).orElseThrow().assumptions(),
        study,
        own);
  }
}
