package bracket.runtime.inference;

import bracket.compiler.program.Column;
import java.util.List;

/** Dense vectors and matrices as plain arrays, for loops that run millions of times. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  static void add(double[] to, double multiple, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      to[i] += multiple * vector[i];
    }
  }

  static double[] scaled(double[] vector, double factor) {
    double[] scaled = new double[vector.length];
    add(scaled, factor, vector);
    return scaled;
  }

  static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    add(difference, -1, b);
    return difference;
  }

  static double[] unit(int size, int at) {
    double[] unit = new double[size];
    unit[at] = 1;
    return unit;
  }

  /** The matrix, given by rows, times a vector that is at least as long as they are. */
  static double[] times(List<double[]> rows, double[] vector) {
    double[] product = new double[rows.size()];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(rows.get(i), vector);
    }
    return product;
  }

  /** A combination of the rows, in a vector of some size. */
  static double[] combine(List<double[]> rows, double[] weights, int size) {
    double[] sum = new double[size];
    for (int i = 0; i < weights.length; i++) {
      add(sum, weights[i], rows.get(i));
    }
    return sum;
  }

  static double[] dense(Column column, int size) {
    double[] dense = new double[size];
    column.addTo(dense, 1);
    return dense;
  }

  /** The smallest value that at least a share {@code level} of the sorted values do not exceed. */
  static double quantile(double[] sorted, double level) {
    return sorted[
        Math.max(
            0, Math.min(sorted.length - 1, (int) Math.ceil(level * sorted.length - 1e-9) - 1))];
  }
}
