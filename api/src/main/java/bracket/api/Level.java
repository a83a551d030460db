package bracket.api;

import bracket.grammar.tree.Words;
import bracket.reports.typeset.Cells;
import bracket.runtime.results.QuantileLevels;

/**
 * A quantile's bounds at one level. They have no interval, and may be wider than the sharp ones.
 */
public final class Level {
  private final QuantileLevels.Level bounds;

  Level(QuantileLevels.Level bounds) {
    this.bounds = bounds;
  }

  /** Between 0 and 1; the median's is 0.5. */
  public double level() {
    return bounds.level();
  }

  /** The lower bound, which may be infinite. */
  public double lower() {
    return bounds.lower();
  }

  /** The upper bound, which may be infinite. */
  public double upper() {
    return bounds.upper();
  }

  @Override
  public String toString() {
    return Words.number(level()) + ": " + Cells.range(lower(), upper());
  }
}
