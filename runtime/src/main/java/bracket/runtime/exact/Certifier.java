package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.BlockTypes;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.Program;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Solution;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.polyhedra.WorkBudget;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Exactness;
import bracket.runtime.results.Result;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Confirms a study's bounds in rational arithmetic, from the optima that it has already found. */
final class Certifier {
  /** Steps for the whole run, and the least that any one bound gets. */
  private static final long STEPS = 10_000_000;

  private static final long FLOOR = 150_000;

  /** With more rows the budget would seldom be enough, so no proof is attempted. */
  private static final int MOST_ROWS = 256;

  private final CheckedPlan plan;
  private final Study study;
  private final ExactProblems problems;
  private final BudgetShares allowance = new BudgetShares(STEPS, 2, FLOOR);
  private final Map<String, ExactCertificate.Proof> minima = new HashMap<>();
  private @Nullable Frequencies frequencies;

  Certifier(CheckedPlan plan, Study study, ExactProblems problems) {
    this.plan = plan;
    this.study = study;
    this.problems = problems;
  }

  /** A bound's result, marked as exact with its certificate, or as not with the reason. */
  Result marked(Result result, Scenario<List<Assumption>> scenario, Question.Bound<Target> bound) {
    String reason;
    try {
      return allowance.spend(budget -> certified(result, scenario, bound, budget));
    } catch (InexactException e) {
      reason = e.reason();
    } catch (WorkBudget.Spent | ModelTooLargeException | UnsolvedException e) {
      reason = "the model is too large to confirm within the run's budget of work";
    }
    return result.with(new Exactness.Mark(false)).with(new Exactness.Reason(reason));
  }

  private Result certified(
      Result result,
      Scenario<List<Assumption>> scenario,
      Question.Bound<Target> bound,
      WorkBudget budget) {
    boolean hasMinimum = problems.bound(scenario, bound).hasMinimum();
    if (frequencies == null) {
      frequencies = Frequencies.of(plan, study.sample());
    }
    Frequencies data = frequencies;
    ExactCertificate.Proof minimum =
        hasMinimum
            ? minima.computeIfAbsent(scenario.name(), absent -> minimum(scenario, data, budget))
            : null;
    BigFraction relaxation = minimum == null ? BigFraction.ZERO : Fractions.parse(minimum.value());
    ExactProblem problem = problems.bound(scenario, bound, Fractions.sign(relaxation) == 0);
    Ends ends = study.ends(scenario.assumptions(), bound.target());
    List<Assumption> assumptions = study.resolved(scenario.assumptions()).assumptions();
    BlockTypes admissible =
        (BlockTypes) new BoundSolver(study.programs(), assumptions, bound.target()).admissible();
    double unit =
        problem.goal().isRatio()
            ? admissible
                .scaling(LinearForm.mean(bound.target().denominator()), study.observed())
                .divisor()
            : 1;
    List<ExactCertificate.Proof> proofs = new ArrayList<>();
    for (Ends.End end : List.of(ends.lower(), ends.upper())) {
      Program program = end.program();
      Solution solution = end.solution();
      if (program == null || solution == null) {
        throw new InexactException("an end is infinite");
      }
      OptimalityClaim.Kind kind =
          proofs.isEmpty() ? OptimalityClaim.Kind.LOWER : OptimalityClaim.Kind.UPPER;
      proofs.add(
          new Prover(new OptimalityClaim(problem, data, kind, relaxation), budget)
              .prove(small(program), solution, program.scale() * unit));
    }
    return result
        .withBound(
            found ->
                found.withEnds(
                    problem.agreeing(ends.lower().value(), proofs.get(0)),
                    problem.agreeing(ends.upper().value(), proofs.get(1))))
        .with(new Exactness.Mark(true))
        .with(new ExactCertificate(proofs.get(0), proofs.get(1), minimum));
  }

  private static Program small(Program program) {
    if (program.rows().size() > MOST_ROWS) {
      throw new WorkBudget.Spent();
    }
    return program;
  }

  private ExactCertificate.Proof minimum(
      Scenario<List<Assumption>> scenario, Frequencies data, WorkBudget budget) {
    List<Assumption> assumptions = scenario.assumptions();
    AdmissibleTypes admissible = study.programs().admissible(assumptions, List.of());
    Program program = small(admissible.builder(assumptions, study.observed()).leastRelaxation());
    OptimalityClaim claim =
        new OptimalityClaim(
            problems.model(scenario), data, OptimalityClaim.Kind.MINIMUM, BigFraction.ZERO);
    return new Prover(claim, budget)
        .prove(program, study.programs().fork().solve(program).orFail(), 1);
  }
}
