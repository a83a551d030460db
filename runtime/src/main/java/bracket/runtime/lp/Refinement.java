package bracket.runtime.lp;

import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.OrderCheck;
import bracket.compiler.program.Program;
import bracket.compiler.program.Thresholds;
import java.util.Optional;
import java.util.function.Function;

/**
 * Solves a program that orders real values, adding thresholds until its solution breaks no order or
 * there is no room for more. Any other program is solved once.
 *
 * @param made what holds the last program
 * @param check of the last solution; unless that is met, the optimum is an outer bound
 */
public record Refinement<T>(T made, Program program, Solution solution, OrderCheck check) {
  /**
   * How far to go.
   *
   * @param grid thresholds are taken only from so many evenly spaced ranks of a cell's values
   */
  public record Effort(int rounds, int grid) {
    /** For an answer that is shown. */
    public static final Effort FULL = new Effort(20, Integer.MAX_VALUE);

    /**
     * For sampling error. Thresholds that follow a sample's noise would make intervals too short,
     * so every reweighting takes them from one grid. It grows finer than the standard error needs.
     */
    public static Effort forDraws(double draws) {
      return new Effort(8, Math.max(4, (int) (1.5 * StrictMath.cbrt(draws))));
    }
  }

  public static Refinement<Program> of(
      ObservedDistribution observed,
      Function<ObservedDistribution, Program> make,
      Function<Program, Solution> solver,
      Effort effort) {
    return of(
        thresholds -> make.apply(thresholds.on(observed)), program -> program, solver, effort);
  }

  public static <T> Refinement<T> of(
      Function<Thresholds, T> make,
      Function<T, Program> programOf,
      Function<Program, Solution> solver,
      Effort effort) {
    Thresholds thresholds = Thresholds.NONE;
    Refinement<T> last = null;
    for (int round = 0; ; round++) {
      T made = make.apply(thresholds);
      Program program = programOf.apply(made);
      Solution solution = solver.apply(program);
      if (!solution.isFeasible() && last != null && last.check.isLenient()) {
        return last;
      }
      last =
          new Refinement<>(
              made,
              program,
              solution,
              OrderCheck.of(solution.columns(), solution.amounts(), effort.grid));
      Optional<Thresholds> finer =
          round == effort.rounds ? Optional.empty() : last.check.finer(thresholds);
      if (finer.isEmpty()) {
        return last;
      }
      thresholds = finer.get();
    }
  }
}
