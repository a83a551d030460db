package bracket.runtime.sign;

import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.sign.Estimate;
import bracket.compiler.sign.SignTest;
import bracket.compiler.sign.Signs;
import bracket.compiler.sign.Step;
import bracket.runtime.Run;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Findings;
import bracket.runtime.results.Result;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan's estimates and sign tests, if it has any.
 *
 * <p>Assumptions reach an estimate only through the bounds that it names. So a scenario computes
 * those estimates again, and every test; a test that rests on no bound repeats its baseline result.
 */
public final class SignRun {
  private final Run run;
  private final Signs signs;
  private final @Nullable Study original;
  private final @Nullable Units units;
  private @Nullable Study study;

  private SignRun(Run run, Signs signs, @Nullable Study original) {
    this.run = run;
    this.signs = signs;
    this.original = original;
    units = signs.computed().isEmpty() ? null : new Units(signs, run.plan().data(), run.source());
  }

  /** There is a study if the plan also asks questions of a response-type model. */
  public static Findings run(Run run, @Nullable Study study) {
    return run.plan()
        .part(Signs.class)
        .map(signs -> new SignRun(run, signs, study).findings())
        .orElse(Findings.NONE);
  }

  private Findings findings() {
    List<Result> results = new ArrayList<>();
    Map<SignTest, Result> fixed = new HashMap<>();
    for (String scenario : signs.scenarios()) {
      Estimation estimation =
          units == null ? null : new Estimation(run, signs, units, b -> bound(b, scenario));
      Answers answers = new Answers(run, signs, scenario, estimation);
      signs.estimates().stream()
          .filter(estimate -> scenario.equals(Scenario.BASELINE) || restsOnBound(estimate))
          .forEach(estimate -> results.add(answers.estimate(estimate)));
      for (SignTest test : signs.tests()) {
        Result r =
            restsOnBound(test.first()) || restsOnBound(test.second())
                ? answers.test(test)
                : fixed.computeIfAbsent(test, answers::test);
        results.add(
            new Result(
                r.name(), scenario, r.status(), r.message(), r.finding(), r.notes(), r.details()));
      }
    }
    return units == null
        ? new Findings(null, results, List.of(), List.of())
        : new Findings(units.frame().summary(), results, List.of(), units.warnings(original));
  }

  private boolean restsOnBound(Estimate estimate) {
    return estimate instanceof Estimate.Computed computed
        && signs.arithmetic().restsOnBound(computed.step());
  }

  private Statistic bound(Step.Bound bound, String scenario) {
    Model model = Objects.requireNonNull(original).model();
    Units own = Objects.requireNonNull(units);
    if (study == null) {
      Sample sample = own.sample(model.graph());
      if (Arrays.stream(sample.probabilities()).anyMatch(Double::isNaN)) {
        throw new Unavailable("an arm has no unit with all the columns that the estimates need");
      }
      study = new Study(model, sample, run.workers());
    }
    return new PointBound(
        model.all(Question.Bound.class).stream()
            .filter(question -> question.name().equals(bound.name()))
            .findFirst()
            .orElseThrow(),
        model.scenarios().get(signs.scenarios().indexOf(scenario)).premises(),
        study,
        own);
  }
}
