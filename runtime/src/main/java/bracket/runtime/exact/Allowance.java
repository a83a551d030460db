package bracket.runtime.exact;

import bracket.runtime.polyhedra.Budget;
import java.util.function.Function;

/**
 * Shares out steps of work among jobs in turn. Each may take a part of what is left, so that one
 * beyond reach leaves room for the rest, and never less than a small floor.
 */
final class Allowance {
  private final int parts;
  private final long floor;
  private long left;

  Allowance(long total, int parts, long floor) {
    this.parts = parts;
    left = total;
    this.floor = floor;
  }

  /** Throws {@link Budget.Spent} if the job's part is not enough. */
  <T> T spend(Function<Budget, T> job) {
    long share = Math.max(left / parts, floor);
    Budget budget = new Budget(share);
    try {
      return job.apply(budget);
    } finally {
      left -= share - budget.left();
    }
  }
}
