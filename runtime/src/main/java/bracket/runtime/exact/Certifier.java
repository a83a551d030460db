package bracket.runtime.exact;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.Family;
import bracket.compiler.program.Form;
import bracket.compiler.program.Program;
import bracket.compiler.types.BeyondReach;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Solution;
import bracket.runtime.numerics.Unsolved;
import bracket.runtime.polyhedra.Budget;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Exactness;
import bracket.runtime.results.Finding;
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

  /** Past this the steps would seldom be enough, and are not tried. */
  private static final int MOST_ROWS = 256;

  private final DataSpec spec;
  private final Study study;
  private final Problems problems;
  private final Allowance allowance = new Allowance(STEPS, 2, FLOOR);
  private final Map<String, ExactCertificate.Proof> minima = new HashMap<>();
  private @Nullable Frequencies frequencies;

  Certifier(DataSpec spec, Study study, Problems problems) {
    this.spec = spec;
    this.study = study;
    this.problems = problems;
  }

  /** A bound's result, marked as exact with its certificate, or as not with the reason. */
  Result marked(Result result, Scenario<List<Premise>> scenario, Question.Bound<Target> bound) {
    String reason;
    try {
      return allowance.spend(budget -> certified(result, scenario, bound, budget));
    } catch (Inexact e) {
      reason = e.reason();
    } catch (Budget.Spent | BeyondReach | Unsolved e) {
      reason = "the model is too large to confirm within the run's budget of work";
    }
    return result.with(new Exactness.Mark(false)).with(new Exactness.Reason(reason));
  }

  private Result certified(
      Result result,
      Scenario<List<Premise>> scenario,
      Question.Bound<Target> bound,
      Budget budget) {
    boolean hasMinimum = problems.bound(scenario, bound).hasMinimum();
    if (frequencies == null) {
      frequencies = Frequencies.of(spec, study.sample());
    }
    Frequencies data = frequencies;
    ExactCertificate.Proof minimum =
        hasMinimum
            ? minima.computeIfAbsent(scenario.name(), absent -> minimum(scenario, data, budget))
            : null;
    BigFraction relaxation = minimum == null ? BigFraction.ZERO : Fractions.parse(minimum.value());
    Problem problem = problems.bound(scenario, bound, Fractions.sign(relaxation) == 0);
    Ends ends = study.ends(scenario.assumptions(), bound.target());
    List<Premise> premises = study.footing(scenario.assumptions()).premises();
    Family family = new BoundSolver(study.programs(), premises, bound.target()).family();
    double unit =
        problem.goal().isRatio()
            ? family.scaling(Form.mean(bound.target().denominator()), study.observed()).divisor()
            : 1;
    List<ExactCertificate.Proof> proofs = new ArrayList<>();
    for (Ends.End end : List.of(ends.lower(), ends.upper())) {
      Program program = end.program();
      Solution solution = end.solution();
      if (program == null || solution == null) {
        throw new Inexact("an end is infinite");
      } else if (program.rows().size() > MOST_ROWS) {
        throw new Budget.Spent();
      }
      Extreme.Kind kind = proofs.isEmpty() ? Extreme.Kind.LOWER : Extreme.Kind.UPPER;
      proofs.add(
          new Prover(new Extreme(problem, data, kind, relaxation), budget)
              .prove(program, solution, program.scale() * unit));
    }
    Finding.Bound found = (Finding.Bound) result.finding();
    return result
        .with(
            new Finding.Bound(
                problem.agreeing(ends.lower().value(), proofs.get(0)),
                problem.agreeing(ends.upper().value(), proofs.get(1)),
                found.sharp(),
                found.interval()))
        .with(new Exactness.Mark(true))
        .with(new ExactCertificate(proofs.get(0), proofs.get(1), minimum));
  }

  private ExactCertificate.Proof minimum(
      Scenario<List<Premise>> scenario, Frequencies data, Budget budget) {
    List<Premise> premises = scenario.assumptions();
    Family family = study.programs().family(premises, List.of());
    Program program = family.draft(premises, study.observed()).leastRelaxation();
    Extreme claim =
        new Extreme(problems.model(scenario), data, Extreme.Kind.MINIMUM, BigFraction.ZERO);
    return new Prover(claim, budget)
        .prove(program, study.programs().fork().solve(program).orFail(), 1);
  }
}
