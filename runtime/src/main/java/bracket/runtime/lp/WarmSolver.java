package bracket.runtime.lp;

import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves one program at many right-hand sides, each from the last basis and each verified. */
public final class WarmSolver {
  private final Program program;
  private @Nullable Simplex simplex;

  public WarmSolver(Program program) {
    this.program = program;
  }

  /** An independent solver in the same state, for another thread. */
  public WarmSolver copy() {
    WarmSolver copy = new WarmSolver(program);
    copy.simplex = simplex == null ? null : new Simplex(simplex);
    return copy;
  }

  public Solution solve(double[] bounds) {
    Simplex current = simplex == null ? Solver.simplex(program, bounds, List.of()) : simplex;
    simplex = null;
    Solution solution;
    try {
      solution = current.solve(bounds);
    } catch (UnsolvedException retried) {
      return Solver.solve(program, bounds, List.of());
    }
    if (Certificate.fault(program, bounds, solution).isPresent()) {
      return Solver.solve(program, bounds, solution.types());
    }
    // A basis that ended in a proof of infeasibility has shifted costs, and is not worth keeping.
    simplex = solution.isFeasible() ? current : null;
    return solution;
  }
}
