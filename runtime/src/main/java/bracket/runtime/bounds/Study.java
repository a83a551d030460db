package bracket.runtime.bounds;

import bracket.compiler.model.Model;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.Observed;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.Sample;
import bracket.runtime.work.Workers;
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
  private final Map<Key, Ends> solved = new HashMap<>();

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
    return footings.computeIfAbsent(premises, absent -> Footing.of(programs, premises, observed));
  }

  public Ends ends(List<Premise> premises, Target target) {
    Footing footing = footing(premises);
    return solved.computeIfAbsent(
        new Key(footing.premises(), target),
        key ->
            footing.fits()
                ? new BoundSolver(programs, footing.premises(), target).solve(observed, workers)
                : Ends.none(
                    Status.REFUTED,
                    "no population fits both the assumptions and the observed distribution"));
  }

  public Result bound(Question.Bound bound, String scenario, List<Premise> premises) {
    return BoundResults.of(bound, scenario, model.graph(), ends(premises, bound.target()));
  }

  public Fits.Fit fit(Scenario scenario) {
    Footing footing = footing(scenario.premises());
    return new Fits.Fit(
        scenario.name(),
        footing.fits(),
        footing.minimum(),
        footing.fits() ? null : new Refutations(programs, observed).explain(footing.premises()));
  }

  /**
   * The baseline with some assumptions relaxed. Any other minimum stays at the baseline's share.
   */
  public List<Premise> relaxing(List<String> names, double share) {
    List<Premise> baseline = model.baseline().premises();
    Footing footing =
        footing(baseline).fits()
            ? footing(baseline)
            : footing(Premise.change(baseline, names, premise -> premise.relaxedBy(1)));
    return Premise.change(footing.premises(), names, premise -> premise.relaxedBy(share));
  }

  public Result breakdown(Question.Breakdown breakdown) {
    return Breakdowns.solve(
        programs, relaxing(breakdown.relaxing(), 1), breakdown, observed, workers);
  }

  /** The principal strata under the first scenario that fits. */
  public List<Detail> principalStrata() {
    return model.scenarios().stream()
        .filter(s -> footing(s.premises()).fits())
        .findFirst()
        .map(
            s ->
                PrincipalStrata.describe(
                    programs, s.name(), footing(s.premises()).premises(), observed))
        .orElse(List.of());
  }
}
