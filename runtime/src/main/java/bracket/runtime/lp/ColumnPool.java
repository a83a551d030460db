package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The nonbasic columns of the restricted master problem, with their reduced costs and steepest-edge
 * weights.
 */
final class ColumnPool {
  private static final int CROWDED = 12;

  Column[] columns = new Column[16];
  double[] reduced = new double[16];
  double[] weights = new double[16];
  double[] pivotRow = new double[16];
  int size;

  ColumnPool() {}

  ColumnPool(ColumnPool other) {
    columns = other.columns.clone();
    reduced = other.reduced.clone();
    weights = other.weights.clone();
    pivotRow = other.pivotRow.clone();
    size = other.size;
  }

  void add(Column column, double reducedCost, double weight) {
    if (size == columns.length) {
      columns = Arrays.copyOf(columns, 2 * size);
      reduced = Arrays.copyOf(reduced, 2 * size);
      weights = Arrays.copyOf(weights, 2 * size);
      pivotRow = Arrays.copyOf(pivotRow, 2 * size);
    }
    columns[size] = column;
    reduced[size] = reducedCost;
    weights[size++] = weight;
  }

  void remove(int j) {
    size--;
    columns[j] = columns[size];
    reduced[j] = reduced[size];
    weights[j] = weights[size];
  }

  void reprice(double costWeight, double[] prices) {
    for (int j = 0; j < size; j++) {
      reduced[j] = columns[j].reducedCost(costWeight, prices);
    }
  }

  void computePivotRow(double[] inverseRow) {
    for (int j = 0; j < size; j++) {
      pivotRow[j] = columns[j].dot(inverseRow);
    }
  }

  /** The entering column by steepest-edge pricing, or -1 if none improves. */
  int steepest() {
    int best = -1;
    double steepest = 0;
    for (int j = 0; j < size; j++) {
      double d = reduced[j];
      if (d < -Tolerance.Pivoting.PRICING && d * d > steepest * weights[j]) {
        steepest = d * d / weights[j];
        best = j;
      }
    }
    return best;
  }

  /**
   * Updates the weights, which are the squared lengths of the edges (Goldfarb and Reid 1977).
   *
   * @param edge the entering column's direction times the inverse
   */
  void reweigh(int entering, double enteringWeight, double[] edge) {
    for (int j = 0; j < size; j++) {
      double ratio = pivotRow[j] / pivotRow[entering];
      if (Math.abs(ratio) > Tolerance.WORKING) {
        weights[j] =
            Math.max(
                1 + ratio * ratio,
                weights[j] - 2 * ratio * columns[j].dot(edge) + ratio * ratio * enteringWeight);
      }
    }
  }

  /** Swaps the entering column for the leaving one, and updates the costs from the pivot row. */
  void exchange(int entering, @Nullable Column leaving, double enteringWeight) {
    double pivot = pivotRow[entering];
    double step = reduced[entering] / pivot;
    for (int j = 0; j < size; j++) {
      reduced[j] -= step * pivotRow[j];
    }
    remove(entering);
    if (leaving != null) {
      add(leaving, -step, Math.max(1, enteringWeight / (pivot * pivot)));
    }
  }

  /** Keeps about so many of the cheapest columns, and all that could not be generated again. */
  void prune(int kept, Set<Column> listed) {
    double[] sorted = Arrays.copyOf(reduced, size);
    Arrays.sort(sorted);
    // Columns of zero reduced cost often re-enter, so they stay until the pool is crowded.
    boolean crowded = size > listed.size() + CROWDED * kept;
    double ceiling =
        crowded ? Math.nextDown(sorted[kept]) : Math.max(sorted[kept], Tolerance.Pivoting.PRICING);
    for (int j = size - 1; j >= 0; j--) {
      if (reduced[j] > ceiling && !listed.contains(columns[j])) {
        remove(j);
      }
    }
  }
}
