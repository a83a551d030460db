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
 * An explicit inverse, held by columns so that the costly loops are ones that the compiler
 * vectorises. That suits small bases, which are solved again by the thousand.
 */
final class DenseInverse implements Inverse {
  /** A vector is sparse if fewer than one in so many of its entries are not zero. */
  private static final int SPARSE = 8;

  private final int size;
  private final double[] signs;
  private final double[][] inverse;

  DenseInverse(double[] signs) {
    this(signs, new double[signs.length][signs.length]);
    for (int i = 0; i < size; i++) {
      inverse[i][i] = signs[i];
    }
  }

  private DenseInverse(double[] signs, double[][] inverse) {
    size = signs.length;
    this.signs = signs;
    this.inverse = inverse;
  }

  @Override
  public Inverse copy() {
    return new DenseInverse(
        signs, Arrays.stream(inverse).map(double[]::clone).toArray(double[][]::new));
  }

  @Override
  public void times(Column column, double[] product) {
    Arrays.fill(product, 0);
    for (int k = 0; k < column.rows().length; k++) {
      Vectors.add(product, column.values()[k], inverse[column.rows()[k]]);
    }
  }

  @Override
  public void times(double[] vector, double[] product) {
    Arrays.fill(product, 0);
    for (int k = 0; k < size; k++) {
      if (vector[k] != 0) {
        Vectors.add(product, vector[k], inverse[k]);
      }
    }
  }

  @Override
  public void row(int place, double[] row) {
    for (int k = 0; k < size; k++) {
      row[k] = inverse[k][place];
    }
  }

  @Override
  public void timesFromLeft(double[] vector, double[] product) {
    int[] used = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      used[count] = i;
      count += vector[i] == 0 ? 0 : 1;
    }
    if (SPARSE * count < size) {
      sparseFromLeft(vector, Arrays.copyOf(used, count), product);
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
  private void sparseFromLeft(double[] vector, int[] used, double[] product) {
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

  @Override
  public void weighRows(double[] weights) {
    Arrays.fill(weights, 0);
    for (double[] column : inverse) {
      for (int i = 0; i < size; i++) {
        weights[i] += column[i] * column[i];
      }
    }
  }

  @Override
  public void pivot(
      int place, double[] direction, double @Nullable [] products, @Nullable Column[] basic) {
    if (products != null) {
      Arrays.fill(products, 0);
    }
    for (double[] entries : inverse) {
      double entry = entries[place];
      if (Math.abs(entry) > Tolerance.SAME) {
        if (products != null) {
          Vectors.add(products, entry, entries);
        }
        Vectors.add(entries, -entry / direction[place], direction);
      }
      entries[place] = Math.abs(entry) > Tolerance.SAME ? entry / direction[place] : 0;
    }
  }

  /** By Gauss-Jordan elimination. */
  @Override
  public void renew(@Nullable Column[] columns) {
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
      times(column, direction);
      int best = -1;
      for (int i = 0; i < size; i++) {
        best =
            free[i] && (best < 0 || Math.abs(direction[i]) > Math.abs(direction[best])) ? i : best;
      }
      if (Math.abs(direction[best]) < Tolerance.WORKING) {
        throw new UnsolvedException("the basis became singular");
      }
      free[best] = false;
      columns[best] = column;
      pivot(best, direction, null, columns);
    }
  }
}
