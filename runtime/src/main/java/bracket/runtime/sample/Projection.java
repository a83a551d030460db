package bracket.runtime.sample;

import bracket.runtime.lp.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Weighted least-squares residuals from an intercept and some columns, by Gram-Schmidt applied
 * twice. A column that earlier ones already span is passed over, so collinearity is harmless.
 */
final class Projection {
  private static final double COLLINEAR = 1e-9;

  private final double[] masses;
  private final List<double[]> basis = new ArrayList<>();

  Projection(List<double[]> columns, double[] masses) {
    this.masses = masses;
    double[] ones = new double[masses.length];
    Arrays.fill(ones, 1);
    add(ones);
    columns.forEach(this::add);
  }

  private void add(double[] column) {
    double[] rest = residual(residual(column));
    double norm = Math.sqrt(inner(rest, rest));
    if (norm > COLLINEAR * Math.sqrt(inner(column, column))) {
      for (int row = 0; row < rest.length; row++) {
        rest[row] /= norm;
      }
      basis.add(rest);
    }
  }

  int rank() {
    return basis.size();
  }

  /**
   * What must multiply the masses, within the span, to give the columns their totals under others.
   */
  double[] reweighting(double[] others) {
    double[] multipliers = new double[masses.length];
    basis.forEach(direction -> Vectors.add(multipliers, Vectors.dot(others, direction), direction));
    return multipliers;
  }

  double inner(double[] a, double[] b) {
    double sum = 0;
    for (int row = 0; row < a.length; row++) {
      sum += masses[row] * a[row] * b[row];
    }
    return sum;
  }

  double[] residual(double[] column) {
    double[] rest = column.clone();
    for (double[] direction : basis) {
      double along = inner(rest, direction);
      for (int row = 0; row < rest.length; row++) {
        rest[row] -= along * direction[row];
      }
    }
    return rest;
  }
}
