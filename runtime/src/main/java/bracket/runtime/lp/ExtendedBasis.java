package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * A simplex basis with its explicit inverse, to about 32 digits.
 *
 * <p>The program's entries are still rounded to doubles, so a tie in the data can leave a tiny
 * number where there should be none. Skeel's (1979) bound, {@code |B^-1| (|a| + |B| |x|)} times the
 * rounding, says how large that can be in each entry of {@code x = B^-1 a}. Entries within it are
 * taken as zero, a rule that no scaling of a row or a column can change.
 */
final class ExtendedBasis {

  final Column[] columns;

  /** Whether a place still holds its row's artificial variable. */
  final boolean[] artificial;

  private final DD[][] inverse;

  /** A vector {@code x = B^-1 a}, with Skeel's error scale for each entry in {@code gross}. */
  record Coordinates(DD[] values, double[] gross) {
    /** An entry, or zero if it is at most {@code noise} times its error scale. */
    double at(int place, double noise) {
      double value = values[place].doubleValue();
      return Math.abs(value) <= noise * gross[place] ? 0 : value;
    }

    double at(int place) {
      return at(place, Tolerance.ROUNDING);
    }
  }

  /** The phase-one basis of artificial variables, signed so that their values are non-negative. */
  ExtendedBasis(double[] bounds) {
    int size = bounds.length;
    columns = new Column[size];
    artificial = new boolean[size];
    inverse = new DD[size][size];
    for (int i = 0; i < size; i++) {
      double sign = bounds[i] < 0 ? -1 : 1;
      columns[i] = Column.unit("", 0, i, sign);
      artificial[i] = true;
      Arrays.fill(inverse[i], DD.ZERO);
      inverse[i][i] = DD.of(sign);
    }
  }

  Coordinates express(Column column) {
    int size = columns.length;
    DD[] values = new DD[size];
    double[] terms = new double[size];
    addSizes(terms, column, 1);
    for (int i = 0; i < size; i++) {
      values[i] = DD.ZERO;
      for (int k = 0; k < column.rows().length; k++) {
        values[i] = plus(values[i], inverse[i][column.rows()[k]].multiply(column.values()[k]));
      }
      addSizes(terms, columns[i], values[i].hi());
    }
    // The residual {@code a - B x} measures the inverse's own error, which is added to the bound.
    DD[] rest = new DD[size];
    Arrays.fill(rest, DD.ZERO);
    subtract(rest, column, DD.ONE.negate());
    IntStream.range(0, size).forEach(i -> subtract(rest, columns[i], values[i]));
    Arrays.setAll(terms, row -> terms[row] + 4 * Math.abs(rest[row].hi()) / Tolerance.ROUNDING);
    double[] gross = new double[size];
    for (int i = 0; i < size; i++) {
      for (int row = 0; row < size; row++) {
        gross[i] += Math.abs(inverse[i][row].hi()) * terms[row];
      }
    }
    return new Coordinates(values, gross);
  }

  private static void subtract(DD[] sums, Column column, DD amount) {
    for (int k = 0; amount.hi() != 0 && k < column.rows().length; k++) {
      sums[column.rows()[k]] = sums[column.rows()[k]].subtract(amount.multiply(column.values()[k]));
    }
  }

  static void addSizes(double[] sizes, Column column, double amount) {
    for (int k = 0; k < column.rows().length; k++) {
      sizes[column.rows()[k]] += Math.abs(column.values()[k] * amount);
    }
  }

  /** The dual prices {@code c_B' B^-1}, for a cost at each basis position. */
  ExtendedPrices prices(IntToDoubleFunction cost) {
    DD[] prices = new DD[columns.length];
    Arrays.fill(prices, DD.ZERO);
    for (int place = 0; place < prices.length; place++) {
      addTo(prices, DD.of(cost.applyAsDouble(place)), inverse[place]);
    }
    return new ExtendedPrices(prices);
  }

  void pivot(int place, Column column, Coordinates direction) {
    DD reciprocal = direction.values[place].reciprocal();
    DD[] row = inverse[place];
    Arrays.setAll(row, k -> row[k].multiply(reciprocal));
    for (int i = 0; i < columns.length; i++) {
      if (i != place) {
        addTo(inverse[i], direction.values[i].negate(), row);
      }
    }
    columns[place] = column;
    artificial[place] = false;
  }

  private static void addTo(DD[] sum, DD multiple, DD[] vector) {
    for (int k = 0; multiple.hi() != 0 && k < sum.length; k++) {
      sum[k] = vector[k].hi() == 0 ? sum[k] : plus(sum[k], multiple.multiply(vector[k]));
    }
  }

  private static DD plus(DD a, DD b) {
    DD sum = a.add(b);
    return Math.abs(sum.hi()) <= Tolerance.Pivoting.EXTENDED_CANCELLED * Math.abs(a.hi())
        ? DD.ZERO
        : sum;
  }
}
