package bracket.runtime.lp;

import bracket.compiler.program.Column;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A simplex basis with its explicit inverse. A place that holds no column holds its row's
 * artificial.
 */
final class Basis {
  private static final double DROP = 1e-14;

  final int size;
  final @Nullable Column[] columns;
  final double[][] inverse;
  final double[] values;
  private final double[] signs;

  /** All artificial, signed so that their values are not negative. */
  Basis(double[] bounds) {
    size = bounds.length;
    columns = new Column[size];
    inverse = new double[size][size];
    values = new double[size];
    signs = new double[size];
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
  }

  /** A column in terms of the basis. */
  void express(Column column, double[] direction) {
    for (int i = 0; i < size; i++) {
      direction[i] = column.dot(inverse[i]);
    }
  }

  void setBounds(double[] bounds) {
    for (int i = 0; i < size; i++) {
      double[] row = inverse[i];
      double sum = 0;
      for (int k = 0; k < size; k++) {
        sum += row[k] * bounds[k];
      }
      values[i] = sum;
    }
  }

  /** The prices at which every basic column has no reduced cost. */
  double[] prices(boolean phaseOne) {
    double[] prices = new double[size];
    for (int i = 0; i < size; i++) {
      double cost = cost(i, phaseOne);
      if (cost != 0) {
        addMultiple(prices, cost, inverse[i]);
      }
    }
    return prices;
  }

  private double cost(int place, boolean phaseOne) {
    Column column = columns[place];
    return column == null ? (phaseOne ? 1 : 0) : phaseOne ? 0 : column.cost();
  }

  /** Brings a column in at a place, with the value {@code step}. */
  void pivot(int place, Column column, double[] direction, double step) {
    double[] row = inverse[place];
    double scale = 1 / direction[place];
    for (int k = 0; k < size; k++) {
      row[k] *= scale;
    }
    for (int i = 0; i < size; i++) {
      if (i != place && Math.abs(direction[i]) > DROP) {
        addMultiple(inverse[i], -direction[i], row);
        values[i] -= step * direction[i];
      }
    }
    values[place] = step;
    columns[place] = column;
  }

  private static void addMultiple(double[] to, double multiple, double[] row) {
    for (int k = 0; k < to.length; k++) {
      to[k] += multiple * row[k];
    }
  }

  /** The right-hand sides that some basic values meet. */
  double[] activity(double[] amounts) {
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

  /** How far the inverse has drifted, as seen on one column. */
  double drift(Column column, double[] direction) {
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
        throw new Unsolved("the basis became singular");
      }
      free[best] = false;
      pivot(best, column, direction, 0);
    }
    setBounds(bounds);
  }
}
