package bracket.runtime.weighting;

import bracket.compiler.CheckedPlan;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Scenario;
import bracket.compiler.weighting.Mean;
import bracket.compiler.weighting.Relaxation;
import bracket.compiler.weighting.Request;
import bracket.compiler.weighting.Weighting;
import bracket.compiler.weighting.WeightingWords;
import bracket.runtime.Run;
import bracket.runtime.results.Findings;
import bracket.runtime.results.ProgramFile;
import bracket.runtime.results.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Runs a plan's weighting analysis, if it has one. */
public final class WeightingRun {
  private final Weighting plan;
  private final Inference inference;
  private final Propensities models;
  private final List<Arm> arms;
  private final Calibration calibration;
  private final Answers answers;

  private WeightingRun(Weighting plan, Run run) {
    this.plan = plan;
    inference = run.plan().inference();
    Survey survey = Survey.load(plan.roles(), run.source(), run.plan().data());
    models = new Propensities(survey, plan.assumptions().keySet(), inference, run.workers());
    arms = models.arms(survey.units(), models.fits());
    calibration = new Calibration(plan, models, run.workers());
    answers = new Answers(plan, models, arms, inference, run.workers());
  }

  public static Findings run(Run run) {
    return run.plan()
        .part(Weighting.class)
        .map(plan -> new WeightingRun(plan, run).findings())
        .orElse(Findings.NONE);
  }

  /** The programs that {@code compile} exports. */
  public static List<ProgramFile> programs(Run run) {
    return run.plan()
        .part(Weighting.class)
        .map(plan -> new WeightingRun(plan, run).files())
        .orElse(List.of());
  }

  /** The paragraphs that {@code explain} adds. */
  public static List<String> explain(CheckedPlan plan) {
    return plan.part(Weighting.class)
        .map(part -> WeightingWords.of(part, plan.inference()))
        .orElse(List.of());
  }

  private Answers.Ask ask(Request.Subject subject, Relaxation relaxation) {
    return new Answers.Ask(subject, relaxation.name(), calibration.query(subject, relaxation));
  }

  private Answers.Ask ask(Request.Bound bound, Request.Grid.Cell cell) {
    return ask(bound, plan.baseline().with(cell.relaxing(), cell.entropy()));
  }

  private Findings findings() {
    Curves curves = new Curves(plan, calibration, answers);
    List<Request.Bound> bounds = plan.all(Request.Bound.class);
    List<Answers.Ask> direct =
        plan.scenarios().stream()
            .flatMap(
                scenario ->
                    plan.all(Request.Subject.class).stream().map(subject -> ask(subject, scenario)))
            .toList();
    List<Answers.Ask> asks = new ArrayList<>(direct);
    plan.all(Request.Sweep.class).forEach(sweep -> asks.addAll(curves.asks(sweep)));
    for (Request.Grid grid : plan.all(Request.Grid.class)) {
      grid.cells().forEach(cell -> bounds.forEach(bound -> asks.add(ask(bound, cell))));
    }
    Map<Answers.Ask, Result> all = answers.answer(asks);
    Function<Answers.Ask, Result> answered = ask -> Objects.requireNonNull(all.get(ask));

    List<Result> results = new ArrayList<>(direct.stream().map(answered).toList());
    plan.all(Request.Sweep.class).forEach(sweep -> results.add(curves.sweep(sweep, answered)));
    plan.all(Request.Breakdown.class)
        .forEach(breakdown -> results.add(curves.breakdown(breakdown)));
    List<Grids.Table> tables = new ArrayList<>();
    for (Request.Grid grid : plan.all(Request.Grid.class)) {
      bounds.forEach(
          bound ->
              tables.add(Grids.table(plan, grid, bound, cell -> answered.apply(ask(bound, cell)))));
    }

    Inspection inspection = new Inspection(plan, models, arms);
    WeightingSummary summary = summary(inspection);
    List<String> warnings = new ArrayList<>(inspection.warnings(summary));
    if (asks.stream().anyMatch(ask -> answers.bounds(ask.query()).isUncapped())) {
      warnings.add(
          "Some entropies let a probability reach zero, so that a weight has no ceiling. The"
              + " results concerned say so.");
    }
    if (!answers.drawn().isEmpty()) {
      warnings.addAll(inspection.clusters());
    }
    answers.drawn().forEach(subsamples -> warnings.addAll(subsamples.warnings()));
    return new Findings(
        models.survey().summary(),
        results,
        tables.isEmpty() ? List.of(summary) : List.of(new Grids(tables), summary),
        warnings);
  }

  private WeightingSummary summary(Inspection inspection) {
    return new WeightingSummary(
        inference.link().keyword(),
        inference.trim(),
        inspection.trimmed(),
        List.of(plan.roles().arm(0), plan.roles().arm(1)),
        inspection.scores(),
        inspection.weights(),
        calibration.calibrated(),
        calibration.importance(),
        answers.drawn().stream().map(Subsamples::summary).toList());
  }

  private List<ProgramFile> files() {
    List<ProgramFile> files = new ArrayList<>();
    for (Relaxation scenario : plan.scenarios()) {
      for (Request.Bound bound : plan.all(Request.Bound.class)) {
        files.add(file(bound, scenario, false));
        files.add(file(bound, scenario, true));
      }
    }
    return files;
  }

  private ProgramFile file(Request.Bound bound, Relaxation scenario, boolean upper) {
    String end = upper ? "upper" : "lower";
    String name =
        bound.name()
            + (scenario.name().equals(Scenario.BASELINE) ? "." : "." + scenario.name() + ".")
            + end;
    Answers.Ask ask = ask(bound, scenario);
    if (bound.isJoint() && (ask.query().isCoupled(0) || ask.query().isCoupled(1))) {
      return ProgramFile.none(name, "a joint bound is not the optimum of a linear program");
    }
    String failure = answers.plain(ask).message();
    if (failure != null) {
      return ProgramFile.none(name, failure);
    }
    List<String> comments = new ArrayList<>();
    comments.add(
        "The "
            + end
            + " bound on "
            + bound.formula()
            + ", in the scenario "
            + scenario.name()
            + ".");
    for (Mean mean : bound.target().means()) {
      comments.add(
          "w"
              + CharnesCooper.tag(mean)
              + ".i is the share of "
              + plan.roles().formula(mean)
              + " that goes to row i of its arm, in order of outcome; alike units share a row.");
    }
    comments.add("Each t makes its shares sum to one (Charnes and Cooper).");
    return CharnesCooper.of(name, comments, arms, ask.query(), upper);
  }
}
