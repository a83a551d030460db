package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import java.util.List;

/** Dense vectors and matrices as plain arrays, for loops that run millions of times. */
public final class Vectors {
  private Vectors() {}

  /** Over the length of {@code a}. Four running sums let the processor overlap the additions. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0);
  }

  /** The same with {@code b} read from some place on. */
  public static double dot(double[] a, double[] b, int from) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[from + i];
      s1 += a[i + 1] * b[from + i + 1];
      s2 += a[i + 2] * b[from + i + 2];
      s3 += a[i + 3] * b[from + i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[from + i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static void add(double[] to, double multiple, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      to[i] += multiple * vector[i];
    }
  }

  public static double[] scaled(double[] vector, double factor) {
    double[] scaled = new double[vector.length];
    add(scaled, factor, vector);
    return scaled;
  }

  public static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    add(difference, -1, b);
    return difference;
  }

  public static double[] unit(int size, int at) {
    double[] unit = new double[size];
    unit[at] = 1;
    return unit;
  }

  /** The matrix, given by rows, times a vector that is at least as long as they are. */
  public static double[] times(List<double[]> rows, double[] vector) {
    double[] product = new double[rows.size()];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(rows.get(i), vector);
    }
    return product;
  }

  /** A combination of the rows, in a vector of some size. */
  public static double[] combine(List<double[]> rows, double[] weights, int size) {
    double[] sum = new double[size];
    for (int i = 0; i < weights.length; i++) {
      add(sum, weights[i], rows.get(i));
    }
    return sum;
  }

  public static double[] dense(Column column, int size) {
    double[] dense = new double[size];
    column.addTo(dense, 1);
    return dense;
  }

  /** The smallest value that at least a share {@code level} of the sorted values do not exceed. */
  public static double quantile(double[] sorted, double level) {
    return sorted[
        Math.max(
            0,
            Math.min(
                sorted.length - 1,
                (int) Math.ceil(level * sorted.length - Tolerance.NEGLIGIBLE) - 1))];
  }

  public static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }
}
