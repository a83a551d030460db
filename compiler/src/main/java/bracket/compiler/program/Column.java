package bracket.compiler.program;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A non-negative variable of a program, with its non-zero entries.
 *
 * @param type the response type whose share it is; otherwise it has a {@code name}
 */
public record Column(int[] rows, double[] values, double cost, int @Nullable [] type, String name) {
  public static Column named(String name, double cost, double[] dense) {
    int[] rows = IntStream.range(0, dense.length).filter(row -> dense[row] != 0).toArray();
    return new Column(
        rows, Arrays.stream(rows).mapToDouble(row -> dense[row]).toArray(), cost, null, name);
  }

  public static Column unit(String name, double cost, int row, double value) {
    return new Column(new int[] {row}, new double[] {value}, cost, null, name);
  }

  public double dot(double[] prices) {
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      sum += prices[rows[i]] * values[i];
    }
    return sum;
  }

  public double reducedCost(double costWeight, double[] prices) {
    return costWeight * cost - dot(prices);
  }

  /** Adds a multiple of this column to a vector. */
  public void addTo(double[] vector, double multiple) {
    for (int i = 0; i < rows.length; i++) {
      vector[rows[i]] += multiple * values[i];
    }
  }
}
