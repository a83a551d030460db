package bracket.runtime.exact;

import bracket.runtime.polyhedra.WorkBudget;
import java.util.function.Function;

/**
 * Divides a work budget among successive jobs. Each may use a fixed fraction of what is left, so
 * that one oversized job cannot starve the rest, and gets at least {@code floor} steps.
 */
final class BudgetShares {
  private final int parts;
  private final long floor;
  private long left;

  BudgetShares(long total, int parts, long floor) {
    this.parts = parts;
    left = total;
    this.floor = floor;
  }

  /** Throws {@link WorkBudget.Spent} if the job's part is not enough. */
  <T> T spend(Function<WorkBudget, T> job) {
    long share = Math.max(left / parts, floor);
    WorkBudget budget = new WorkBudget(share);
    try {
      return job.apply(budget);
    } finally {
      left -= share - budget.left();
    }
  }
}
