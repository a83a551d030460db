package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A simplex basis, with its values and its inverse. A place (basis position) with a null column
 * holds its row's artificial variable.
 *
 * <p>In a large basis, values and prices get one step of iterative refinement. Rounding would
 * otherwise pass for a negative reduced cost, and the many columns that tie be generated for ever.
 */
final class Basis {
  final int size;
  final @Nullable Column[] columns;
  final double[] values;
  final Inverse inverse;

  /** The squared length of each row of the inverse, for dual steepest-edge pricing. */
  final double[] rowWeights;

  private final double[] signs;
  private final double[] products;
  private boolean weighed;

  /** The phase-one basis of artificial variables, signed so that their values are non-negative. */
  Basis(double[] bounds) {
    size = bounds.length;
    columns = new Column[size];
    values = new double[size];
    signs = new double[size];
    rowWeights = new double[size];
    products = new double[size];
    for (int i = 0; i < size; i++) {
      signs[i] = bounds[i] < 0 ? -1 : 1;
      values[i] = Math.abs(bounds[i]);
    }
    inverse = Inverse.of(signs);
  }

  Basis(Basis other) {
    size = other.size;
    columns = other.columns.clone();
    inverse = other.inverse.copy();
    values = other.values.clone();
    signs = other.signs;
    rowWeights = new double[size];
    products = new double[size];
  }

  void setBounds(double[] bounds) {
    inverse.times(bounds, values);
    if (size >= Solver.LARGE) {
      inverse.times(Vectors.minus(bounds, activity(values)), products);
      Vectors.add(values, 1, products);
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
    inverse.timesFromLeft(costs, prices);
    if (size >= Solver.LARGE) {
      for (int i = 0; i < size; i++) {
        Column column = columns[i];
        costs[i] -= column == null ? signs[i] * prices[i] : column.dot(prices);
      }
      inverse.timesFromLeft(costs, products);
      Vectors.add(prices, 1, products);
    }
    return prices;
  }

  /** Recomputes the steepest-edge weights, unless dual pivots have kept them up to date. */
  void weighRows() {
    if (!weighed) {
      inverse.weighRows(rowWeights);
      weighed = true;
    }
  }

  /**
   * Pivots a column into a place, with the value {@code step}. A dual pivot also updates the
   * steepest-edge weights.
   */
  void pivot(int place, Column column, double[] direction, double step, boolean isDual) {
    weighed &= isDual;
    columns[place] = column;
    inverse.pivot(place, direction, isDual ? products : null, columns);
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

  /** Computes the inverse afresh; columns may change places. */
  void invert() {
    double[] bounds = activity(values);
    inverse.renew(columns);
    setBounds(bounds);
  }
}
