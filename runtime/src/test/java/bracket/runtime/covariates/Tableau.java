package bracket.runtime.covariates;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A textbook simplex method for equations in non-negative variables, with sides of at least 0. */
final class Tableau {
  private static final double ZERO = 1e-9;

  private final List<Map<Integer, Double>> rows = new ArrayList<>();
  private final List<Double> sides = new ArrayList<>();
  private int variables;

  int variable() {
    return variables++;
  }

  /** The caller fills in the coefficients, by variable. */
  Map<Integer, Double> equalTo(double side) {
    rows.add(new HashMap<>());
    sides.add(side);
    return rows.get(rows.size() - 1);
  }

  Map<Integer, Double> atMostZero() {
    Map<Integer, Double> row = equalTo(0);
    row.put(variable(), 1.0);
    return row;
  }

  /** NaN if there is no solution. */
  double minimum(Map<Integer, Double> costs) {
    int m = rows.size();
    double[][] table = new double[m + 2][variables + 1];
    int[] basis = new int[m];
    for (int i = 0; i < m; i++) {
      double[] row = table[i];
      rows.get(i).forEach((j, value) -> row[j] = value);
      row[variables] = sides.get(i);
      basis[i] = -1 - i;
      subtract(table[m + 1], 1, row);
    }
    costs.forEach((j, value) -> table[m][j] = value);
    descend(table, basis, m + 1);
    if (table[m + 1][variables] < -ZERO) {
      return Double.NaN;
    }
    for (int i = 0; i < m; i++) {
      int largest = 0;
      for (int j = 0; j < variables; j++) {
        largest = Math.abs(table[i][j]) > Math.abs(table[i][largest]) ? j : largest;
      }
      if (basis[i] < 0 && Math.abs(table[i][largest]) > 100 * ZERO) {
        pivot(table, basis, i, largest);
      }
    }
    return descend(table, basis, m) ? -table[m][variables] : Double.NEGATIVE_INFINITY;
  }

  /** Ties go to the largest pivot, and after many steps to Bland's rule. False if unbounded. */
  private boolean descend(double[][] table, int[] basis, int objective) {
    double[] costs = table[objective];
    for (int step = 0; ; step++) {
      boolean bland = step > 20 * basis.length;
      int in = -1;
      for (int j = 0; j < variables; j++) {
        in = costs[j] < -ZERO && (in < 0 || (!bland && costs[j] < costs[in])) ? j : in;
      }
      if (in < 0) {
        return true;
      }
      int out = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < basis.length; i++) {
        if (table[i][in] > 100 * ZERO) {
          double ratio = Math.max(0, table[i][variables]) / table[i][in];
          if (ratio < least - 1e-13
              || (ratio <= least + 1e-13
                  && (bland ? basis[i] < basis[out] : table[i][in] > table[out][in]))) {
            out = i;
            least = ratio;
          }
        }
      }
      if (out < 0) {
        return false;
      }
      pivot(table, basis, out, in);
    }
  }

  private static void pivot(double[][] table, int[] basis, int out, int in) {
    double pivot = table[out][in];
    for (int j = 0; j < table[out].length; j++) {
      table[out][j] /= pivot;
    }
    for (int i = 0; i < table.length; i++) {
      if (i != out && table[i][in] != 0) {
        subtract(table[i], table[i][in], table[out]);
      }
    }
    basis[out] = in;
  }

  private static void subtract(double[] from, double multiple, double[] row) {
    for (int j = 0; j < row.length; j++) {
      from[j] -= multiple * row[j];
    }
  }
}
