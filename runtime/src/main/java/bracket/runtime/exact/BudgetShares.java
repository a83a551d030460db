package bracket.runtime.exact;

import bracket.runtime.polyhedra.WorkBudget;
import java.util.function.Function;

/**
 * Shares out steps of work among jobs in turn. Each may take a part of what is left, so that one
 * beyond reach leaves room for the rest, and never less than a small floor.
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
