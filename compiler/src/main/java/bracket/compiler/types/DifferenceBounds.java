package bracket.compiler.types;

import bracket.compiler.model.Domain;
import bracket.compiler.term.Operation;
import java.util.List;
import java.util.Optional;

/**
 * A system of constraints {@code y_i - y_j <= b}, some of them strict, closed under adding them up
 * (a difference-bound matrix). Node 0 is the number zero. Leaving nodes out of a closed system
 * projects it onto the others.
 */
public final class DifferenceBounds {
  private final double[][] bounds;
  private final boolean[][] strict;

  private DifferenceBounds(double[][] bounds, boolean[][] strict) {
    this.bounds = bounds;
    this.strict = strict;
  }

  /** For values that each lie in a range, and are nodes 1 and up. */
  static DifferenceBounds within(List<Domain.Real> ranges) {
    int size = ranges.size() + 1;
    double[][] bounds = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        bounds[i][j] =
            i == j
                ? 0
                : (i == 0 ? 0 : ranges.get(i - 1).high()) - (j == 0 ? 0 : ranges.get(j - 1).low());
      }
    }
    return new DifferenceBounds(bounds, new boolean[size][size]);
  }

  public int size() {
    return bounds.length;
  }

  /** The most that {@code y_i - y_j} can be. */
  public double bound(int i, int j) {
    return bounds[i][j];
  }

  public boolean isStrict(int i, int j) {
    return strict[i][j];
  }

  /** With no constraint strict. */
  public DifferenceBounds closure() {
    return new DifferenceBounds(bounds, new boolean[size()][size()]);
  }

  private static double sum(double a, double b) {
    return Operation.SUM.apply(a, b);
  }

  private static boolean isTighter(double a, boolean aIsStrict, double b, boolean bIsStrict) {
    return Operation.same(a, b) ? aIsStrict && !bIsStrict && Double.isFinite(a) : a < b;
  }

  public boolean implies(int i, int j, double bound, boolean isStrict) {
    return !isTighter(bound, isStrict, bounds[i][j], strict[i][j]);
  }

  /** Whether the bound on {@code y_i - y_j} is only the sum of those through a third node. */
  public boolean follows(int i, int j, int through) {
    return !isTighter(
        bounds[i][j],
        strict[i][j],
        sum(bounds[i][through], bounds[through][j]),
        strict[i][through] || strict[through][j]);
  }

  /** Whether {@code y_i - y_j} has a single value. */
  public boolean isFixed(int i, int j) {
    return sum(bounds[i][j], bounds[j][i]) == 0;
  }

  /** With one more constraint, unless nothing then meets them all. */
  public Optional<DifferenceBounds> with(int i, int j, double bound, boolean isStrict) {
    if (implies(i, j, bound, isStrict)) {
      return Optional.of(this);
    } else if (implies(j, i, -bound, !isStrict)) {
      return Optional.empty();
    }
    double[][] tighter = new double[size()][];
    boolean[][] stricter = new boolean[size()][];
    for (int from = 0; from < size(); from++) {
      tighter[from] = bounds[from].clone();
      stricter[from] = strict[from].clone();
      for (int to = 0; to < size() && Double.isFinite(bounds[from][i]); to++) {
        double path = sum(sum(bounds[from][i], bound), bounds[j][to]);
        boolean isOpen = isStrict || strict[from][i] || strict[j][to];
        if (from != to && isTighter(path, isOpen, tighter[from][to], stricter[from][to])) {
          tighter[from][to] = path;
          stricter[from][to] = isOpen;
        }
      }
    }
    return Optional.of(new DifferenceBounds(tighter, stricter));
  }

  /** With {@code y_i - y_j} fixed. */
  public Optional<DifferenceBounds> fixing(int i, int j, double difference) {
    return with(i, j, difference, false).flatMap(half -> half.with(j, i, -difference, false));
  }
}
