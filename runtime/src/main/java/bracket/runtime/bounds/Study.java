package bracket.runtime.bounds;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Model;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.model.Wording;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Observed;
import bracket.grammar.source.Suggestions;
import bracket.runtime.driver.Loss;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.AdjustmentNotes;
import bracket.runtime.sample.Sample;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A model and its data, with what has been solved of them so far. */
public final class Study {
  private record Key(List<Premise> premises, Target target) {}

  private final Model model;
  private final Sample sample;
  private final Observed observed;
  private final Programs programs;
  private final Workers workers;
  private final Map<List<Premise>, Footing> footings = new HashMap<>();
  private final Map<Key, Footing> withMeans = new HashMap<>();
  private final Map<Key, Ends> solved = new HashMap<>();
  private @Nullable List<String> population;

  public Study(Model model, Sample sample, Workers workers) {
    this(model, sample, workers, null);
  }

  private Study(Model model, Sample sample, Workers workers, @Nullable Programs compiled) {
    this.model = model;
    this.sample = sample;
    this.workers = workers;
    observed = sample.observed();
    programs = compiled != null ? compiled : new Programs(model.graph(), observed);
  }

  /**
   * The same model on other data, on one thread, with the arms' shares and compiled families kept.
   */
  public Study on(Sample other) {
    return new Study(model, other, Workers.ONE, programs.fork());
  }

  public Model model() {
    return model;
  }

  public Sample sample() {
    return sample;
  }

  public Observed observed() {
    return observed;
  }

  public Programs programs() {
    return programs;
  }

  public Workers workers() {
    return workers;
  }

  public Footing footing(List<Premise> premises) {
    return footings.computeIfAbsent(
        premises, absent -> Footing.of(programs, premises, List.of(), observed));
  }

  /**
   * For a target. A value that is seen in several arms must have one mean in them all, so the mean
   * of a real outcome can need a larger minimum than the cells do.
   */
  public Footing footing(List<Premise> premises, Target target) {
    Footing cells = footing(premises);
    Fits.Relaxation minimum = cells.minimum();
    if (minimum == null || target.isDiscrete()) {
      return cells;
    }
    Footing means =
        withMeans.computeIfAbsent(
            new Key(premises, target),
            key -> Footing.of(programs, premises, target.realParts(), observed));
    return means.minimum() != null && means.minimum().share() > minimum.share() + Tolerance.SHARE
        ? means
        : cells;
  }

  public Footing footing(List<Premise> premises, Question<Target> question) {
    return question
        .about()
        .map(target -> footing(premises, target))
        .orElseGet(() -> footing(premises));
  }

  /** What an answer is about, where that is not what its statement would suggest. */
  public List<String> meaning(Question<Target> question, List<Premise> premises) {
    List<String> notes = new ArrayList<>();
    if (!question.wording().binned().isEmpty()) {
      notes.add(
          "This compares "
              + bins(question.wording())
              + ", so a change within a bin is not counted.");
    }
    for (Premise premise : premises) {
      if (!premise.assumption().wording().binned().isEmpty()) {
        notes.add(
            "The assumption '"
                + premise.name()
                + "' compares "
                + bins(premise.assumption().wording())
                + ", so it says nothing of changes within a bin.");
      }
    }
    if (population == null) {
      population = AdjustmentNotes.population(sample).stream().toList();
    }
    notes.addAll(population);
    if (sample.adjustment() != null
        && question.about().filter(t -> t.denominator().dependsOnArm()).isPresent()) {
      notes.add(
          "With 'adjust for', every arm stands for the same population, so a condition on the arm"
              + " does not single out the units who are in it.");
    }
    notes.addAll(ownMinimum(premises, question));
    return notes;
  }

  private static String bins(Wording wording) {
    return "the bins of " + Suggestions.quoted(wording.binned()) + " and not the values";
  }

  /** Says so if a question's minimum is not the one that its scenario's fit shows. */
  private List<String> ownMinimum(List<Premise> premises, Question<Target> question) {
    Fits.Relaxation own = footing(premises, question).minimum();
    return own == null || own.equals(shown(premises).minimum())
        ? List.of()
        : List.of(
            "To fit the means of the real outcome that it reads, this relaxes "
                + Suggestions.quoted(own.assumptions())
                + " by "
                + Numbers.brief(own.share())
                + ".");
  }

  private Footing shown(List<Premise> premises) {
    return model
        .realTarget()
        .map(target -> footing(premises, target))
        .orElseGet(() -> footing(premises));
  }

  public Ends ends(List<Premise> premises, Target target) {
    Footing footing = footing(premises, target);
    return solved.computeIfAbsent(
        new Key(footing.premises(), target),
        key ->
            footing.fits()
                ? new BoundSolver(programs, footing.premises(), target).solve(observed, workers)
                : Ends.none(
                    Status.REFUTED,
                    "no population fits both the assumptions and the observed distribution"));
  }

  public Result bound(Question.Bound<Target> bound, String scenario, List<Premise> premises) {
    return BoundResults.of(bound, scenario, model.graph(), ends(premises, bound.target()));
  }

  public Fits.Fit fit(Scenario<List<Premise>> scenario) {
    Footing footing = shown(scenario.assumptions());
    return new Fits.Fit(
        scenario.name(),
        footing.fits(),
        footing.minimum(),
        footing.fits() ? null : new Refutations(programs, observed).explain(footing.premises()));
  }

  /**
   * The baseline with some assumptions relaxed. Any other minimum stays at the baseline's share.
   */
  public List<Premise> relaxing(Question<Target> question, List<String> names, double share) {
    List<Premise> baseline = model.analysis().baseline();
    Footing footing =
        footing(
            footing(baseline).fits()
                ? baseline
                : Premise.change(baseline, names, premise -> premise.relaxedBy(1)),
            question);
    return Premise.change(footing.premises(), names, premise -> premise.relaxedBy(share));
  }

  public Loss breakdown(Analysis.Breakdown<Target> breakdown) {
    return Breakdowns.solve(
        programs,
        relaxing(breakdown.bound(), breakdown.relaxing(), 1),
        breakdown,
        observed,
        workers);
  }

  /** The principal strata under the first scenario that fits. */
  public List<Detail> principalStrata() {
    return model.scenarios().stream()
        .filter(s -> footing(s.assumptions()).fits())
        .findFirst()
        .map(
            s ->
                PrincipalStrata.describe(
                    programs, s.name(), shown(s.assumptions()).premises(), observed))
        .orElse(List.of());
  }
}
