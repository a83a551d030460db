package bracket.runtime.lp;

import bracket.compiler.program.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * An optimum with its dual prices, or prices that prove that there is no solution (Farkas).
 *
 * @param columns the columns in use, and {@code amounts} their values; none if infeasible
 * @param cost the least cost, before the program's scale
 */
public record Solution(
    boolean isFeasible, List<Column> columns, double[] amounts, double[] prices, double cost) {
  static Solution optimal(List<Column> columns, double[] amounts, double[] prices) {
    double cost = 0;
    for (int j = 0; j < amounts.length; j++) {
      cost += columns.get(j).cost() * amounts[j];
    }
    return new Solution(true, columns, amounts, prices, cost);
  }

  static Solution infeasible(double[] prices) {
    double largest = Arrays.stream(prices).map(Math::abs).max().orElse(1);
    return new Solution(
        false,
        List.of(),
        new double[0],
        Arrays.stream(prices).map(price -> price / largest).toArray(),
        Double.POSITIVE_INFINITY);
  }

  /** This solution, of a program that is known to have one. */
  public Solution orFail() {
    if (!isFeasible) {
      throw new Unsolved(
          "the data lie on the very edge of the model, where rounding decides whether they fit");
    }
    return this;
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
