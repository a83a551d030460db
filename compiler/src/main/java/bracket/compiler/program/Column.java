package bracket.compiler.program;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A non-negative variable of a program, with its non-zero entries.
 *
 * @param type the response type whose share it is; otherwise it has a {@code name}
 * @param origin what a unit of it adds to the quantities' means, if it comes from response types
 */
public record Column(
    int[] rows,
    double[] values,
    double cost,
    int @Nullable [] type,
    String name,
    @Nullable Origin origin) {
  /** {@code means} starts with an entry for each quantity of some {@link BlockTypes}. */
  public record Origin(
      int block, BlockTypes types, double[] means, OrderedCell.@Nullable Allotment allotment) {
    Origin(BlockTypes types, double[] means) {
      this(0, types, means, null);
    }
  }

  public Column(int[] rows, double[] values, double cost, int @Nullable [] type, String name) {
    this(rows, values, cost, type, name, null);
  }

  /** The same variable with other entries. */
  public Column with(int[] otherRows, double[] otherValues, double otherCost) {
    return new Column(otherRows, otherValues, otherCost, type, name, origin);
  }

  Column from(Origin source) {
    return new Column(rows, values, cost, type, name, source);
  }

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
