package bracket.runtime.weighting;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.PotentialMean;
import bracket.compiler.weighting.Relaxation;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.driver.Findings;
import bracket.runtime.driver.Loss;
import bracket.runtime.driver.RelaxableEngine;
import bracket.runtime.driver.Run;
import bracket.runtime.results.Finding;
import bracket.runtime.results.ProgramFile;
import bracket.runtime.results.Result;
import bracket.runtime.results.WeightingSummary;
import bracket.runtime.sampling.EffectiveSize;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Answers questions about means that are weighted by fitted propensity scores. */
public final class WeightingEngine implements RelaxableEngine<Contrast, Relaxation> {
  private static final Layout LAYOUT =
      new Layout(
          "entropy of",
          true,
          true,
          Map.of(
              WeightingResults.NOT_SHARP,
              "* ",
              WeightingResults.UNBALANCED,
              "* ",
              WeightingResults.JOINT,
              ""));

  private final Weighting plan;
  private final Inference inference;
  private final Propensities models;
  private final List<Arm> arms;
  private final EntropyCalibration calibration;
  private final WeightingResults answers;
  private boolean isUncapped;

  public WeightingEngine(Weighting plan, Run run) {
    this.plan = plan;
    inference = run.plan().inference();
    WeightingData data = WeightingData.load(plan.roles(), run.source(), run.plan().data());
    models = new Propensities(data, plan.assumptions().keySet(), inference, run.workers());
    arms = models.arms(data.units(), models.fits());
    calibration = new EntropyCalibration(plan, models, run.workers());
    answers = new WeightingResults(plan, models, arms, inference, run.workers());
  }

  @Override
  public Layout layout() {
    return LAYOUT;
  }

  private WeightingResults.Ask ask(Task<Question<Contrast>, Relaxation> task) {
    return new WeightingResults.Ask(
        task.question(),
        task.scenario(),
        calibration.query(task.question().about().orElseThrow(), task.assumptions()));
  }

  @Override
  public Function<Task<Question<Contrast>, Relaxation>, Result> prepare(
      List<Task<Question<Contrast>, Relaxation>> batch) {
    List<WeightingResults.Ask> asks = batch.stream().map(this::ask).toList();
    Map<WeightingResults.Ask, Result> results = answers.answer(asks);
    isUncapped |= asks.stream().anyMatch(ask -> answers.bounds(ask.query()).isUncapped());
    return task -> Objects.requireNonNull(results.get(ask(task)));
  }

  @Override
  public Result answer(Task<Question<Contrast>, Relaxation> task) {
    return prepare(List.of(task)).apply(task);
  }

  @Override
  public Relaxation relaxed(
      Question<Contrast> question, List<String> names, double amount, boolean byOdds) {
    return plan.relaxed(names, amount, byOdds);
  }

  @Override
  public List<Finding.Mark> marks(Question<Contrast> question, List<String> names) {
    return calibration.marks(question.about().orElseThrow(), plan.scores(names));
  }

  @Override
  public Loss boundsLoss(Analysis.Breakdown<Contrast> breakdown) {
    return new EntropyBreakdown(plan, calibration, answers, breakdown).byBounds();
  }

  @Override
  public Loss intervalLoss(Analysis.Breakdown<Contrast> breakdown, Loss byBounds) {
    return new EntropyBreakdown(plan, calibration, answers, breakdown).byInterval(byBounds);
  }

  @Override
  public Findings findings(List<Result> results) {
    PropensityDiagnostics diagnostics = new PropensityDiagnostics(plan, models, arms);
    WeightingSummary summary = summary(diagnostics);
    List<String> warnings = new ArrayList<>(diagnostics.warnings(summary));
    if (isUncapped) {
      warnings.add(
          "Some entropies let a probability reach zero, so that a weight has no ceiling. The"
              + " results concerned say so.");
    }
    if (!answers.drawn().isEmpty()) {
      warnings.addAll(diagnostics.clusters());
      warnings.addAll(inference.advice(diagnostics.againstSubsampling()));
    }
    warnings.addAll(EffectiveSize.ofCorrected(models.data().design(), answers.fewestDf()));
    answers.drawn().forEach(subsamples -> warnings.addAll(subsamples.warnings()));
    return new Findings(
        models.data().summary(), results, List.of(models.data().byArm(), summary), warnings);
  }

  private WeightingSummary summary(PropensityDiagnostics diagnostics) {
    return new WeightingSummary(
        inference.link().keyword(),
        inference.trim(),
        diagnostics.trimmed(),
        List.of(plan.roles().arm(0), plan.roles().arm(1)),
        diagnostics.scores(),
        diagnostics.weights(),
        calibration.calibrated(),
        calibration.importance(),
        answers.drawn().stream().map(Subsamples::summary).toList());
  }

  /** The programs that {@code compile} exports. */
  public List<ProgramFile> programs() {
    List<ProgramFile> files = new ArrayList<>();
    for (Scenario<Relaxation> scenario : plan.analysis().scenarios()) {
      for (Question.Bound<Contrast> bound : plan.analysis().bounds()) {
        files.add(file(bound, scenario, false));
        files.add(file(bound, scenario, true));
      }
    }
    return files;
  }

  private ProgramFile file(
      Question.Bound<Contrast> bound, Scenario<Relaxation> scenario, boolean upper) {
    String end = upper ? "upper" : "lower";
    String name = bound.name() + (scenario.isBaseline() ? "." : "." + scenario.name() + ".") + end;
    WeightingResults.Ask ask = ask(new Task<>(bound, scenario.name(), scenario.assumptions()));
    if (bound.target().isJoint() && (ask.query().isCoupled(0) || ask.query().isCoupled(1))) {
      return ProgramFile.none(name, "a joint bound is not the optimum of a linear program");
    }
    if (bound.target().denominator() != null) {
      return ProgramFile.none(
          name,
          "a ratio of two weighted means is not the optimum of one linear program; bound each mean"
              + " to export its own");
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
            + bound.wording().formula()
            + ", in the scenario "
            + scenario.name()
            + ".");
    for (PotentialMean mean : bound.target().means()) {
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
