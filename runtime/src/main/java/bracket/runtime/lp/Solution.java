package bracket.runtime.lp;

import bracket.compiler.program.Column;
import bracket.runtime.numerics.UnsolvedException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * An optimum with its dual prices, or prices that prove that there is no solution (Farkas).
 *
 * @param columns the columns in use, and {@code amounts} their values; none if infeasible
 * @param priceTails the low parts of double-double prices; empty for plain doubles
 * @param cost the least cost, before the program's scale
 */
public record Solution(
    boolean isFeasible,
    List<Column> columns,
    double[] amounts,
    double[] prices,
    double[] priceTails,
    double cost) {
  private static final double[] NONE = new double[0];

  static Solution optimal(List<Column> columns, double[] amounts, double[] prices) {
    double cost = 0;
    for (int j = 0; j < amounts.length; j++) {
      cost += columns.get(j).cost() * amounts[j];
    }
    return new Solution(true, columns, amounts, prices, NONE, cost);
  }

  static Solution infeasible(double[] prices) {
    double largest = Arrays.stream(prices).map(Math::abs).max().orElse(1);
    return new Solution(
        false,
        List.of(),
        new double[0],
        Arrays.stream(prices).map(price -> price / largest).toArray(),
        NONE,
        Double.POSITIVE_INFINITY);
  }

  /** This solution, of a program that is known to have one. */
  public Solution orFail() {
    if (!isFeasible) {
      throw new UnsolvedException(
          "the data lie on the very edge of the model, where rounding decides whether they fit");
    }
    return this;
  }

  /** The largest variable: about one for shares, or about the Charnes-Cooper scale for a ratio. */
  double size() {
    double size = 0;
    for (double amount : amounts) {
      size = Math.max(size, amount);
    }
    return size == 0 ? 1 : size;
  }

  /** The sum of the absolute values of the cost's terms, which scales its rounding error. */
  double grossCost() {
    double gross = 0;
    for (int j = 0; j < amounts.length; j++) {
      gross += Math.abs(columns.get(j).cost() * amounts[j]);
    }
    return gross;
  }

  /** The left side of every row. */
  public double[] activity() {
    double[] activity = new double[prices.length];
    for (int j = 0; j < amounts.length; j++) {
      columns.get(j).addTo(activity, amounts[j]);
    }
    return activity;
  }

  public List<int[]> types() {
    return columns.stream().map(Column::type).filter(Objects::nonNull).toList();
  }
}
