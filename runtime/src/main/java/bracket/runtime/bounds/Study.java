package bracket.runtime.bounds;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.model.Wording;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Cases;
import bracket.compiler.program.IdentifiedShares;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.source.Suggestions;
import bracket.runtime.driver.Loss;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.UnsolvedException;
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
  static final String REFUTED =
      "no population fits both the assumptions and the observed distribution";

  private record Key(List<Assumption> assumptions, Target target) {}

  private final Model model;
  private final Sample sample;
  private final ObservedDistribution observed;
  private final ProgramCache programs;
  private final Workers workers;
  private final Map<List<Assumption>, ResolvedAssumptions> resolvedByKey = new HashMap<>();
  private final Map<Key, ResolvedAssumptions> withMeans = new HashMap<>();
  private final Map<Key, Ends> solved = new HashMap<>();
  private final Map<Key, QuantileBounds> quantiles = new HashMap<>();
  private final IdentifiedShares.Weights identified = new IdentifiedShares.Weights();
  private @Nullable List<String> population;

  public Study(Model model, Sample sample, Workers workers) {
    this(model, sample, workers, null);
  }

  private Study(Model model, Sample sample, Workers workers, @Nullable ProgramCache compiled) {
    this.model = model;
    this.sample = sample;
    this.workers = workers;
    observed = sample.observed();
    programs = compiled != null ? compiled : new ProgramCache(model.graph(), observed);
  }

  /**
   * The same model on other data, on one thread, with the arms' shares and compiled response types
   * kept.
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

  public ObservedDistribution observed() {
    return observed;
  }

  public ProgramCache programs() {
    return programs;
  }

  public Workers workers() {
    return workers;
  }

  public ResolvedAssumptions resolved(List<Assumption> assumptions) {
    return resolvedByKey.computeIfAbsent(
        assumptions, absent -> ResolvedAssumptions.of(programs, assumptions, List.of(), observed));
  }

  /**
   * For a target. A value that is seen in several arms must have one mean in them all, so the mean
   * of a real outcome can need a larger minimum than the cells do.
   */
  public ResolvedAssumptions resolved(List<Assumption> assumptions, Target target) {
    ResolvedAssumptions cells = resolved(assumptions);
    Fits.Relaxation minimum = cells.minimum();
    if (minimum == null || target.isDiscrete()) {
      return cells;
    }
    ResolvedAssumptions means =
        withMeans.computeIfAbsent(
            new Key(assumptions, target),
            key -> ResolvedAssumptions.of(programs, assumptions, target.realParts(), observed));
    return means.minimum() != null && means.minimum().share() > minimum.share() + Tolerance.SHARE
        ? means
        : cells;
  }

  public ResolvedAssumptions resolved(List<Assumption> assumptions, Question<Target> question) {
    return question
        .about()
        .map(target -> resolved(assumptions, target))
        .orElseGet(() -> resolved(assumptions));
  }

  /** Notes on how to interpret an answer: binning, reweighting, or a relaxation of its own. */
  public List<String> meaning(Question<Target> question, List<Assumption> assumptions) {
    List<String> notes = new ArrayList<>();
    if (!question.wording().binned().isEmpty()) {
      notes.add(
          "This compares "
              + bins(question.wording())
              + ", so a change within a bin is not counted.");
    }
    for (Assumption assumption : assumptions) {
      if (!assumption.wording().binned().isEmpty()) {
        notes.add(
            "The assumption '"
                + assumption.name()
                + "' compares "
                + bins(assumption.wording())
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
    notes.addAll(ownMinimum(assumptions, question));
    notes.addAll(withoutUnits(assumptions));
    return notes;
  }

  /**
   * Says which assumptions compare a mean under a condition that nobody meets, and so say nothing
   * there.
   */
  private List<String> withoutUnits(List<Assumption> assumptions) {
    List<String> notes = new ArrayList<>();
    IdentifiedShares shares =
        new IdentifiedShares(model.graph(), identified, assumptions, observed);
    for (Assumption assumption : assumptions) {
      List<String> empty =
          assumption.claim().means().stream()
              .filter(mean -> shares.identifies(mean.condition()) && shares.of(mean) == 0)
              .map(ConditionalMean::words)
              .distinct()
              .toList();
      if (!empty.isEmpty()) {
        notes.add(
            "Nobody in the data meets "
                + Suggestions.quoted(empty)
                + ", so '"
                + assumption.name()
                + "' is left out where it compares a mean there.");
      }
    }
    return notes;
  }

  private static String bins(Wording wording) {
    return "the bins of " + Suggestions.quoted(wording.binned()) + " and not the values";
  }

  /** Says so if a question's minimum is not the one that its scenario's fit shows. */
  private List<String> ownMinimum(List<Assumption> assumptions, Question<Target> question) {
    Fits.Relaxation own = resolved(assumptions, question).minimum();
    return own == null || own.equals(shown(assumptions).minimum())
        ? List.of()
        : List.of(
            "To fit the "
                + (question.about().filter(Target::onlyOrders).isPresent() ? "values" : "means")
                + " of the real outcome that it reads, this relaxes "
                + Suggestions.quoted(own.assumptions())
                + " by "
                + Numbers.brief(own.share())
                + ".");
  }

  private ResolvedAssumptions shown(List<Assumption> assumptions) {
    return model
        .realTarget()
        .map(target -> resolved(assumptions, target))
        .orElseGet(() -> resolved(assumptions));
  }

  public QuantileBounds quantiles(List<Assumption> assumptions, Target target) {
    return quantiles.computeIfAbsent(
        new Key(resolved(assumptions).assumptions(), target),
        key -> new QuantileBounds(programs, observed, key.assumptions, target));
  }

  public Ends ends(List<Assumption> assumptions, Target target) {
    if (target.isQuantile()) {
      return quantiles(assumptions, target).ends();
    }
    solveFirst(assumptions, target);
    ResolvedAssumptions resolved = resolved(assumptions, target);
    List<Cases.Case> cases = Cases.of(model.graph(), resolved.assumptions(), target.means());
    if (cases.size() > 1) {
      return Ends.hull(cases.stream().map(settled -> ends(settled.assumptions(), target)).toList());
    }
    return solved.computeIfAbsent(
        new Key(resolved.assumptions(), target),
        key ->
            resolved.fits()
                ? new BoundSolver(programs, resolved.assumptions(), target).solve(observed, workers)
                : Ends.none(Status.REFUTED, REFUTED));
  }

  /**
   * In a large model a bound's own programs show that it fits, which spares one that would ask only
   * that.
   */
  private void solveFirst(List<Assumption> assumptions, Target target) {
    if (resolvedByKey.containsKey(assumptions)
        || !isLarge()
        || target.isQuantile()
        || !target.isDiscrete()
        || !target.means().isEmpty()
        || !assumptions.stream()
            .allMatch(
                a ->
                    a.hold() != Assumption.Hold.MINIMUM
                        && a.claim().isPlain()
                        && a.claim().isDiscrete())) {
      return;
    }
    try {
      ProgramBuilder.checkReach(model.graph(), observed);
      Ends ends = new BoundSolver(programs, assumptions, target).solve(observed, workers);
      if (ends.exist()) {
        resolvedByKey.put(assumptions, new ResolvedAssumptions(assumptions, true, null));
        solved.put(new Key(assumptions, target), ends);
      }
    } catch (UnsolvedException | ModelTooLargeException unfit) {
      // The usual order of programs then finds out why.
    }
  }

  private boolean isLarge() {
    return !model.graph().hasCovariates()
        && model.graph().realOutcomes().isEmpty()
        && observed.occupiedCells() >= Solver.LARGE;
  }

  public Result bound(Question.Bound<Target> bound, String scenario, List<Assumption> assumptions) {
    Result result =
        BoundResults.of(
            bound, scenario, model.graph(), assumptions, ends(assumptions, bound.target()));
    if (bound.target().isQuantile()
        && result.status() == Status.OK
        && model.scenarios().stream().anyMatch(own -> own.assumptions().equals(assumptions))) {
      result = quantiles(assumptions, bound.target()).levels().map(result::with).orElse(result);
    }
    return Cases.hasChoices(assumptions)
        ? result.with(
            FittingAlternatives.of(
                this, resolved(assumptions, bound.target()).assumptions(), bound.target()))
        : result;
  }

  public Fits.Fit fit(Scenario<List<Assumption>> scenario) {
    model.analysis().bounds().stream()
        .findFirst()
        .ifPresent(bound -> solveFirst(scenario.assumptions(), bound.target()));
    ResolvedAssumptions resolved = shown(scenario.assumptions());
    return new Fits.Fit(
        scenario.name(),
        resolved.fits(),
        resolved.minimum(),
        resolved.fits()
            ? null
            : new Refutations(programs, observed).explain(resolved.assumptions()));
  }

  /**
   * The baseline with some assumptions relaxed. Any other minimum stays at the baseline's share.
   */
  public List<Assumption> relaxing(Question<Target> question, List<String> names, double share) {
    List<Assumption> baseline = model.analysis().baseline();
    ResolvedAssumptions resolved =
        resolved(
            resolved(baseline).fits()
                ? baseline
                : Assumption.change(baseline, names, assumption -> assumption.relaxedBy(1)),
            question);
    return Assumption.change(
        resolved.assumptions(), names, assumption -> assumption.relaxedBy(share));
  }

  public Loss breakdown(Analysis.Breakdown<Target> breakdown) {
    List<Assumption> loosest = relaxing(breakdown.bound(), breakdown.relaxing(), 1);
    return breakdown.bound().target().isQuantile()
        ? BreakdownSolver.bySearch(this, loosest, breakdown)
        : BreakdownSolver.solve(programs, loosest, breakdown, observed, workers);
  }

  /** The principal strata under the first scenario that fits. */
  public List<Detail> principalStrata() {
    return model.scenarios().stream()
        .filter(s -> resolved(s.assumptions()).fits())
        .findFirst()
        .filter(s -> Cases.of(model.graph(), s.assumptions(), List.of()).size() == 1)
        .map(
            s ->
                PrincipalStrata.describe(
                    programs, s.name(), shown(s.assumptions()).assumptions(), observed))
        .orElse(List.of());
  }
}
