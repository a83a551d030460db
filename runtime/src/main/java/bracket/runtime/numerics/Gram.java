package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Cholesky factor of X'WX, which passes over any column that the earlier ones already span.
 *
 * <p>The libraries' factorisations either refuse a singular matrix or choose for themselves which
 * column to drop; here the plan's order decides, so that a report can name the column.
 */
public final class Gram {
  // So many rows of every column stay in the cache while their products are taken.
  private static final int CHUNK = 512;

  private final double[][] factor;

  public Gram(double[][] columns, double[] weights) {
    factor = products(columns, weights);
    for (int j = 0; j < factor.length; j++) {
      double[] row = factor[j];
      double whole = row[j];
      for (int k = 0; k <= j; k++) {
        double rest = row[k];
        for (int m = 0; m < k; m++) {
          rest -= row[m] * factor[k][m];
        }
        if (k < j) {
          row[k] = spans(k) ? rest / factor[k][k] : 0;
        } else {
          row[j] = rest > Tolerance.WORKING * whole ? Math.sqrt(rest) : 0;
        }
      }
    }
  }

  private static double[][] products(double[][] columns, double[] weights) {
    int last = columns.length - 1;
    double[][] sums = new double[last + 2][last + 4];
    for (int from = 0; from < weights.length; from += CHUNK) {
      int to = Math.min(weights.length, from + CHUNK);
      for (int j = 0; j <= last; j += 2) {
        for (int k = 0; k <= Math.min(last, j + 1); k += 4) {
          addTile(columns, weights, from, to, j, k, sums);
        }
      }
    }
    return Arrays.copyOf(sums, last + 1);
  }

  /**
   * Accumulates a 2 by 4 tile of X'WX, whose eight sums the processor can overlap. Sums past the
   * last column are padding.
   */
  private static void addTile(
      double[][] columns, double[] weights, int from, int to, int j, int k, double[][] sums) {
    int last = columns.length - 1;
    double[] upper = columns[j];
    double[] lower = columns[Math.min(last, j + 1)];
    double[] a = columns[k];
    double[] b = columns[Math.min(last, k + 1)];
    double[] c = columns[Math.min(last, k + 2)];
    double[] d = columns[Math.min(last, k + 3)];
    double ua = 0;
    double ub = 0;
    double uc = 0;
    double ud = 0;
    double la = 0;
    double lb = 0;
    double lc = 0;
    double ld = 0;
    for (int i = from; i < to; i++) {
      double u = upper[i] * weights[i];
      double l = lower[i] * weights[i];
      ua += u * a[i];
      ub += u * b[i];
      uc += u * c[i];
      ud += u * d[i];
      la += l * a[i];
      lb += l * b[i];
      lc += l * c[i];
      ld += l * d[i];
    }
    sums[j][k] += ua;
    sums[j][k + 1] += ub;
    sums[j][k + 2] += uc;
    sums[j][k + 3] += ud;
    sums[j + 1][k] += la;
    sums[j + 1][k + 1] += lb;
    sums[j + 1][k + 2] += lc;
    sums[j + 1][k + 3] += ld;
  }

  /** Whether a column is linearly independent of those before it. */
  public boolean spans(int column) {
    return factor[column][column] > 0;
  }

  boolean isSingular() {
    return !IntStream.range(0, factor.length).allMatch(this::spans);
  }

  /** Solves X'WX b = right, with zero for each column that is passed over. */
  double[] solve(double[] right) {
    double[] b = new double[right.length];
    for (int j = 0; j < b.length; j++) {
      double rest = right[j];
      for (int k = 0; k < j; k++) {
        rest -= factor[j][k] * b[k];
      }
      b[j] = spans(j) ? rest / factor[j][j] : 0;
    }
    return backward(b);
  }

  /** A null vector of X'WX, with -1 at the given dependent column. */
  double[] dependence(int column) {
    double[] b = new double[factor.length];
    System.arraycopy(factor[column], 0, b, 0, column);
    backward(b)[column] = -1;
    return b;
  }

  private double[] backward(double[] b) {
    for (int j = b.length - 1; j >= 0; j--) {
      b[j] = spans(j) ? b[j] / factor[j][j] : 0;
      for (int k = 0; k < j; k++) {
        b[k] -= factor[j][k] * b[j];
      }
    }
    return b;
  }
}
