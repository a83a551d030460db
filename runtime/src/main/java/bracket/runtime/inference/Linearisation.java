package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.term.Quantity;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Assumptions and a target whose conditional means are linearised at a fitted population. On the
 * sample itself nothing changes, but a test then sees the noise in the conditions' shares.
 */
public record Linearisation(List<Assumption> assumptions, Target target) {
  static boolean isNeeded(List<Assumption> assumptions, Target target) {
    return !target.means().isEmpty()
        || assumptions.stream().anyMatch(a -> !a.claim().means().isEmpty());
  }

  /** At the population that attains one of some ends or, without one, at the largest that fits. */
  static Linearisation at(
      Study study, List<Assumption> assumptions, Target target, Ends.@Nullable End end) {
    if (!isNeeded(assumptions, target)) {
      return new Linearisation(assumptions, target);
    }
    BoundSolver solver = new BoundSolver(study.programs(), assumptions, target);
    ProgramBuilder builder = solver.builder(study.observed());
    Solution solution =
        end != null && end.solution() != null
            ? end.solution()
            : Solver.solve(builder.largestFit(false)).orFail();
    Map<Quantity, Double> means =
        solver.admissible().means(solution.columns(), solution.amounts(), study.observed());
    UnaryOperator<ConditionalMean> fit =
        mean -> {
          double share = means.getOrDefault(mean.condition(), 0.0);
          return mean.at(
              new ConditionalMean.Fit(
                  builder.shares().of(mean),
                  share > Tolerance.SHARE ? means.getOrDefault(mean.numerator(), 0.0) / share : 0));
        };
    return new Linearisation(
        assumptions.stream().map(a -> a.withClaim(a.claim().mapMeans(fit))).toList(),
        target.mapMeans(fit));
  }
}
