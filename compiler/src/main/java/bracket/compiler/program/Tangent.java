package bracket.compiler.program;

import java.util.Objects;

/**
 * A program's Lagrangian at fixed prices, as a function of the data. It is linear in them, and its
 * change is the first-order change of the optimum, also for data that the model does not allow.
 */
public final class Tangent {
  private Tangent() {}

  /** The data may occupy only cells that the program has. For a ratio, multiply by its scale. */
  public static double at(Program program, double[] prices, ObservedDistribution observed) {
    double value = 0;
    for (int row = 0; row < prices.length; row++) {
      int cell = program.rows().get(row).cell();
      value += cell < 0 ? 0 : prices[row] * observed.probabilities()[cell];
    }
    for (Columns source : program.sources()) {
      if (source instanceof Allocations own && observed.probabilities()[own.cell()] > 0) {
        Allocations other =
            new Allocations(
                own.cell(),
                Objects.requireNonNull(observed.exact().get(own.cell())),
                own.centres(),
                own.groupRows(),
                own.name());
        value +=
            observed.probabilities()[own.cell()]
                * other.cheapest(1, prices, 1).get(0).reducedCost(1, prices);
      }
    }
    return value;
  }
}
