package bracket.runtime;

import bracket.compiler.CheckedPlan;
import bracket.compiler.model.Model;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.types.BeyondReach;
import bracket.runtime.bounds.Study;
import bracket.runtime.inference.HypothesisTests;
import bracket.runtime.inference.Inferences;
import bracket.runtime.inference.Intervals;
import bracket.runtime.lp.Unsolved;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Findings;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.Loaded;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers every question that a plan puts to its model of response types. */
public final class ModelRun {
  private final Study study;
  private final Inferences inferences;
  private final List<String> warnings = new ArrayList<>();

  public ModelRun(CheckedPlan plan, Study study) {
    this.study = study;
    inferences = new Inferences(study, plan.inference());
  }

  static Findings run(CheckedPlan plan, Loaded loaded, Study study) {
    ModelRun run = new ModelRun(plan, study);
    Model model = study.model();
    List<Fits.Fit> fits = new ArrayList<>();
    List<Supplier<Result>> jobs = new ArrayList<>();
    for (Scenario scenario : model.scenarios()) {
      Optional<Fits.Fit> fit =
          run.extra("The fit of '" + scenario.name() + "'", () -> study.fit(scenario));
      fit.ifPresent(fits::add);
      for (Question question : model.questions()) {
        if (question instanceof Question.Bound
            || question instanceof Question.Test
            || scenario.name().equals(Scenario.BASELINE)) {
          jobs.add(
              () ->
                  explained(
                      run.answer(question, scenario.name(), scenario.premises()),
                      fit.map(Fits.Fit::refutation)));
        }
      }
    }
    List<Result> results =
        new Workers(1, study.workers().progress())
            .map("results", jobs.size(), i -> jobs.get(i).get());
    List<Detail> details = new ArrayList<>(List.of(new Fits(fits)));
    if (fits.size() == model.scenarios().size()) {
      run.extra("The principal strata's shares", study::principalStrata).ifPresent(details::addAll);
    }
    return new Findings(
        loaded.summary(),
        results,
        details,
        Stream.of(loaded.warnings(), run.warnings, run.inferences.warnings())
            .flatMap(List::stream)
            .toList());
  }

  private static Result explained(Result result, Optional<Fits.Refutation> refutation) {
    return result.status() != Status.REFUTED
            || !(result.finding() instanceof Finding.Bound)
            || refutation.isEmpty()
        ? result
        : new Result(
            result.name(),
            result.scenario(),
            result.status(),
            result.message() + ". " + refutation.get().explanation(),
            result.finding(),
            result.notes(),
            result.details());
  }

  /** Something that the plan did not ask for, and whose failure is only a warning. */
  private <T> Optional<T> extra(String what, Supplier<T> compute) {
    try {
      return Optional.of(compute.get());
    } catch (Unsolved | BeyondReach e) {
      warnings.add(what + " could not be computed: " + e.getMessage() + ".");
      return Optional.empty();
    }
  }

  /** One result. Its failure is reported in it, and leaves the others alone. */
  public Result answer(Question question, String scenario, List<Premise> premises) {
    try {
      if (question instanceof Question.Bound bound) {
        return new Intervals(inferences)
            .withInterval(study.bound(bound, scenario, premises), bound, premises)
            .noting(study.meaning(bound, premises));
      } else if (question instanceof Question.Test test) {
        return new HypothesisTests(inferences)
            .test(test, scenario, premises)
            .noting(study.meaning(test, premises));
      } else if (question instanceof Question.Breakdown breakdown) {
        return new Intervals(inferences)
            .withInterval(study.breakdown(breakdown), breakdown)
            .noting(
                study.meaning(
                    breakdown.bound(), study.relaxing(breakdown, breakdown.relaxing(), 1)));
      }
      return sweep((Question.Sweep) question);
    } catch (Unsolved | BeyondReach e) {
      return Result.not(
          Status.FAILED,
          e.getMessage() + (e instanceof BeyondReach ? "; " + BeyondReach.ADVICE : ""),
          question.name(),
          scenario,
          nothing(question));
    }
  }

  private Result sweep(Question.Sweep sweep) {
    List<Result> answers =
        new Workers(1, study.workers().progress())
            .map(
                sweep.name(),
                sweep.points().size(),
                i ->
                    answer(
                        sweep.subject(),
                        Scenario.BASELINE,
                        study.relaxing(sweep, sweep.relaxing(), sweep.points().get(i))));
    List<Finding.Point> points =
        IntStream.range(0, answers.size())
            .mapToObj(
                i ->
                    new Finding.Point(
                        sweep.points().get(i),
                        answers.get(i).status(),
                        answers.get(i).message(),
                        answers.get(i).finding()))
            .toList();
    return Result.ok(sweep.name(), Scenario.BASELINE, curve(sweep, points))
        .noting(
            answers.stream()
                .flatMap(answer -> answer.notes().stream())
                .distinct()
                .map(
                    note ->
                        answers.stream().allMatch(answer -> answer.notes().contains(note))
                            ? note
                            : "At some points: " + note)
                .toList());
  }

  private static Finding.Sweep curve(Question.Sweep sweep, List<Finding.Point> points) {
    return new Finding.Sweep(
        sweep.subject().name(),
        sweep.relaxing(),
        "share that may violate " + String.join(", ", sweep.relaxing()),
        points,
        List.of());
  }

  private static Finding nothing(Question question) {
    if (question instanceof Question.Test test) {
      return Finding.Test.none(test.method().kind().keyword());
    } else if (question instanceof Question.Sweep sweep) {
      return curve(sweep, List.of());
    } else if (question instanceof Question.Breakdown breakdown) {
      return new Finding.Breakdown(
          breakdown.bound().name(), breakdown.relaxing(), null, null, null);
    }
    return Finding.Bound.NONE;
  }
}
