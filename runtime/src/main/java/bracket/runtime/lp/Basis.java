package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A simplex basis with its explicit inverse, held by columns so that the costly loops are ones that
 * the compiler vectorises. A place (basis position) with a null column holds its row's artificial
 * variable.
 */
final class Basis {

  /** A vector is sparse if fewer than one in so many of its entries are not zero. */
  private static final int SPARSE = 8;

  final int size;
  final @Nullable Column[] columns;
  final double[] values;

  /** The squared length of each row of the inverse, for dual steepest-edge pricing. */
  final double[] rowWeights;

  private final double[][] inverse;
  private final double[] signs;
  private final double[] products;
  private boolean weighed;

  /** The phase-one basis of artificial variables, signed so that their values are non-negative. */
  Basis(double[] bounds) {
    size = bounds.length;
    columns = new Column[size];
    inverse = new double[size][size];
    values = new double[size];
    signs = new double[size];
    rowWeights = new double[size];
    products = new double[size];
    for (int i = 0; i < size; i++) {
      signs[i] = bounds[i] < 0 ? -1 : 1;
      inverse[i][i] = signs[i];
      values[i] = Math.abs(bounds[i]);
    }
  }

  Basis(Basis other) {
    size = other.size;
    columns = other.columns.clone();
    inverse = Arrays.stream(other.inverse).map(double[]::clone).toArray(double[][]::new);
    values = other.values.clone();
    signs = other.signs;
    rowWeights = new double[size];
    products = new double[size];
  }

  /** Sets {@code direction} to {@code B^-1 column} (FTRAN). */
  void express(Column column, double[] direction) {
    Arrays.fill(direction, 0);
    for (int k = 0; k < column.rows().length; k++) {
      Vectors.add(direction, column.values()[k], inverse[column.rows()[k]]);
    }
  }

  void inverseRow(int place, double[] row) {
    for (int k = 0; k < size; k++) {
      row[k] = inverse[k][place];
    }
  }

  /** Sets {@code product} to {@code vector' B^-1} (BTRAN). */
  void timesInverse(double[] vector, double[] product) {
    int[] used = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      used[count] = i;
      count += vector[i] == 0 ? 0 : 1;
    }
    if (SPARSE * count < size) {
      sparseTimesInverse(vector, Arrays.copyOf(used, count), product);
      return;
    }
    for (int k = 0; k < size; k++) {
      product[k] = Vectors.dot(vector, inverse[k]);
    }
  }

  /**
   * Skips the zeros, and adds the rest in the order of {@link Vectors#dot}, so that both round
   * alike.
   */
  private void sparseTimesInverse(double[] vector, int[] used, double[] product) {
    double[][] sums = new double[4][size];
    for (int i : used) {
      double[] own = sums[i < size - size % 4 ? i % 4 : 0];
      for (int k = 0; k < size; k++) {
        own[k] += vector[i] * inverse[k][i];
      }
    }
    for (int k = 0; k < size; k++) {
      product[k] = (sums[0][k] + sums[1][k]) + (sums[2][k] + sums[3][k]);
    }
  }

  void setBounds(double[] bounds) {
    Arrays.fill(values, 0);
    for (int k = 0; k < size; k++) {
      if (bounds[k] != 0) {
        Vectors.add(values, bounds[k], inverse[k]);
      }
    }
  }

  /** The dual prices {@code c_B' B^-1}. */
  double[] prices(boolean phaseOne) {
    double[] costs = new double[size];
    for (int i = 0; i < size; i++) {
      Column column = columns[i];
      costs[i] = column == null ? (phaseOne ? 1 : 0) : phaseOne ? 0 : column.cost();
    }
    double[] prices = new double[size];
    timesInverse(costs, prices);
    return prices;
  }

  /** Recomputes the steepest-edge weights, unless dual pivots have kept them up to date. */
  void weighRows() {
    if (!weighed) {
      Arrays.fill(rowWeights, 0);
      for (double[] column : inverse) {
        for (int i = 0; i < size; i++) {
          rowWeights[i] += column[i] * column[i];
        }
      }
      weighed = true;
    }
  }

  /**
   * Pivots a column into a place, with the value {@code step}. A dual pivot also updates the
   * steepest-edge weights.
   */
  void pivot(int place, Column column, double[] direction, double step, boolean isDual) {
    weighed &= isDual;
    Arrays.fill(products, 0);
    for (double[] entries : inverse) {
      double entry = entries[place];
      if (Math.abs(entry) > Tolerance.SAME) {
        if (isDual) {
          Vectors.add(products, entry, entries);
        }
        Vectors.add(entries, -entry / direction[place], direction);
      }
      entries[place] = Math.abs(entry) > Tolerance.SAME ? entry / direction[place] : 0;
    }
    if (isDual) {
      // Forrest and Goldfarb (1992).
      for (int i = 0; i < size; i++) {
        double ratio = direction[i] / direction[place];
        rowWeights[i] =
            Math.max(
                Tolerance.Pivoting.PIVOT,
                rowWeights[i] - 2 * ratio * products[i] + ratio * ratio * products[place]);
      }
      rowWeights[place] = products[place] / (direction[place] * direction[place]);
    }
    Vectors.add(values, -step, direction);
    values[place] = step;
    columns[place] = column;
  }

  /** The product {@code B amounts}. */
  private double[] activity(double[] amounts) {
    double[] activity = new double[size];
    for (int i = 0; i < size; i++) {
      Column column = columns[i];
      if (column == null) {
        activity[i] += signs[i] * amounts[i];
      } else {
        column.addTo(activity, amounts[i]);
      }
    }
    return activity;
  }

  /** The largest entry of {@code B direction - column}, which measures the error in the inverse. */
  double drift(Column column, double[] direction) {
    weighed = false;
    double[] residual = activity(direction);
    column.addTo(residual, -1);
    double largest = 0;
    for (double value : residual) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Computes the inverse afresh by Gauss-Jordan elimination; columns may change places. */
  void invert() {
    double[] bounds = activity(values);
    List<Column> basic =
        Arrays.stream(columns)
            .filter(Objects::nonNull)
            .sorted(Comparator.comparingInt(c -> c.rows().length))
            .toList();
    boolean[] free = new boolean[size];
    for (int i = 0; i < size; i++) {
      free[i] = columns[i] != null;
      Arrays.fill(inverse[i], 0);
      inverse[i][i] = signs[i];
    }
    double[] direction = new double[size];
    for (Column column : basic) {
      express(column, direction);
      int best = -1;
      for (int i = 0; i < size; i++) {
        best =
            free[i] && (best < 0 || Math.abs(direction[i]) > Math.abs(direction[best])) ? i : best;
      }
      if (Math.abs(direction[best]) < Tolerance.WORKING) {
        throw new UnsolvedException("the basis became singular");
      }
      free[best] = false;
      pivot(best, column, direction, 0, false);
    }
    setBounds(bounds);
  }
}
