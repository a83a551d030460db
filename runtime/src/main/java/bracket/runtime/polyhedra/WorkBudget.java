package bracket.runtime.polyhedra;

/**
 * A limit on work, counted in steps of about one machine word each. It never reads the clock, so
 * the same input stops at the same place on every machine. One thread uses one budget.
 */
public final class WorkBudget {
  /** The work would pass its budget. */
  public static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Spent() {
      super("the budget of work is spent", null, false, false);
    }
  }

  private static final long ENTRIES = 30_000_000;

  private long left;

  public WorkBudget(long steps) {
    left = steps;
  }

  public long left() {
    return Math.max(0, left);
  }

  /** Throws {@link Spent} if this many entries are too many to store: the limit on memory. */
  public static void hold(long entries) {
    if (entries > ENTRIES) {
      throw new Spent();
    }
  }

  /** Takes some steps, or throws {@link Spent}. */
  public void spend(long steps) {
    left -= steps;
    if (left < 0) {
      throw new Spent();
    }
  }
}
