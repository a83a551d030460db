package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.polyhedra.WorkBudget;
import bracket.runtime.results.Derivation;
import bracket.runtime.results.Notation;
import bracket.runtime.work.Workers;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Derives a plan's closed-form bounds and testable implications, with no data. */
public final class Derivations {
  /** The steps that {@code bracket derive} may take by default. */
  public static final long THOROUGH = 45_000_000_000L;

  /** Enough for the formulas that a document can show. */
  public static final long BRIEF = 400_000_000L;

  private static final int MOST_COLUMNS = 20_000;

  private final Model model;
  private final ExactProblems problems;
  private final BudgetShares allowance;
  private final int mostColumns;
  private final Workers workers;

  Derivations(
      Model model,
      ExactProblems problems,
      BudgetShares allowance,
      int mostColumns,
      Workers workers) {
    this.model = model;
    this.problems = problems;
    this.allowance = allowance;
    this.mostColumns = mostColumns;
    this.workers = workers;
  }

  /** Within the {@link #BRIEF} budget. It never fails: what is missing says why. */
  public static Derivation of(CheckedPlan plan) {
    return of(plan, BRIEF, Workers.ONE);
  }

  public static Derivation of(CheckedPlan plan, long steps, Workers workers) {
    Model model = plan.model();
    if (model == null) {
      Notation none = new Notation(List.of(), List.of(), List.of(), List.of(), List.of());
      return new Derivation(plan.title(), List.of(), none, List.of());
    }
    Derivations derivations =
        new Derivations(
            model,
            new ExactProblems(model.graph()),
            new BudgetShares(steps, 3, steps / 1000),
            (int) Math.min(MOST_COLUMNS, 1000 + steps / 100_000),
            workers);
    return new Derivation(
        plan.title(),
        Notation.cells(model.graph()),
        Notation.of(model.graph()),
        model.scenarios().stream().map(derivations::scenario).toList());
  }

  Derivation.Case scenario(Scenario<List<Assumption>> scenario) {
    List<Question.Bound<Target>> bounds = model.analysis().bounds();
    return attempt(
        budget -> new ClosedForms(problems.model(scenario), mostColumns, budget),
        forms ->
            new Derivation.Case(
                scenario.name(),
                forms.implications(),
                bounds.stream().map(bound -> bound(forms, scenario, bound)).toList()),
        // Each implication is also a facet of a bound's cone, so the bounds are harder still.
        (status, why) ->
            new Derivation.Case(
                scenario.name(),
                Derivation.Implications.none(status, why),
                bounds.stream().map(bound -> Derivation.Bound.none(bound, status, why)).toList()));
  }

  private Derivation.Bound bound(
      ClosedForms forms, Scenario<List<Assumption>> scenario, Question.Bound<Target> bound) {
    return attempt(
        budget -> forms.bound(bound, problems.bound(scenario, bound), budget, workers),
        found -> found,
        (status, why) -> Derivation.Bound.none(bound, status, why));
  }

  private <T, R> R attempt(
      Function<WorkBudget, T> job,
      Function<T, R> then,
      BiFunction<Derivation.Outcome, String, R> otherwise) {
    T found;
    try {
      found = allowance.spend(job);
    } catch (InexactException e) {
      return otherwise.apply(Derivation.Outcome.UNAVAILABLE, e.reason());
    } catch (WorkBudget.Spent | ModelTooLargeException e) {
      return otherwise.apply(
          Derivation.Outcome.STOPPED,
          "the model is too large for the budget of work; numeric results do not need formulas");
    }
    return then.apply(found);
  }
}
