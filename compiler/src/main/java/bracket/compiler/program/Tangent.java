package bracket.compiler.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A program's Lagrangian at fixed prices, as a function of the data. It is linear in them, and its
 * change is the first-order change of the optimum, also for data that the model does not allow.
 */
public final class Tangent {
  private Tangent() {}

  /** The data may occupy only cells that the program has. For a ratio, multiply by its scale. */
  public static double at(Program program, double[] prices, ObservedDistribution observed) {
    if (program.sources().get(0) instanceof Part) {
      return Part.of(program).stream().mapToDouble(part -> part.tangent(prices, observed)).sum();
    }
    double value = 0;
    for (int row = 0; row < prices.length; row++) {
      int cell = program.rows().get(row).cell();
      value += cell < 0 ? 0 : prices[row] * observed.probabilities()[cell];
    }
    for (Columns source : program.sources()) {
      if (source instanceof OrderedCell own && observed.probabilities()[own.cell()] > 0) {
        ObservedDistribution.Values values =
            Objects.requireNonNull(observed.exact().get(own.cell()));
        ToDoubleFunction<double[]> price = own.unitPrices(1, prices);
        value +=
            observed.probabilities()[own.cell()]
                * IntStream.range(0, values.shares().length)
                    .mapToDouble(
                        unit ->
                            values.shares()[unit] * price.applyAsDouble(values.outcomes()[unit]))
                    .sum();
      } else if (source instanceof Allocations own && observed.probabilities()[own.cell()] > 0) {
        Allocations other =
            new Allocations(
                own.cell(),
                Objects.requireNonNull(observed.exact().get(own.cell())),
                own.types(),
                own.groupRows(),
                own.name());
        value +=
            observed.probabilities()[own.cell()]
                * other.cheapest(1, prices, 1).get(0).reducedCost(1, prices);
      }
    }
    return value;
  }

  /**
   * The same Lagrangian unit by unit: its value is the sum over the arms of the means of these. For
   * any data that the model allows, the least cost is at least that sum (weak duality).
   *
   * @param cells each unit's cell; one that the program lacks gives NaN
   */
  public static double[] byUnit(
      Program program, double[] prices, int allCells, int[] cells, double[][] outcomes) {
    List<ToDoubleFunction<double[]>> byCell = byCell(program, 1, prices, allCells);
    double[] values = new double[cells.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = byCell.get(cells[i]).applyAsDouble(outcomes[i]);
    }
    return values;
  }

  /**
   * For each cell, a unit's part as a function of its real outcomes, at any values. With a {@code
   * costWeight} of zero, for prices that prove a program infeasible, no data that the model allows
   * give a positive sum.
   */
  public static List<ToDoubleFunction<double[]>> byCell(
      Program program, double costWeight, double[] prices, int allCells) {
    double[] cellPrices = new double[allCells];
    Arrays.fill(cellPrices, Double.NaN);
    for (int row = 0; row < prices.length; row++) {
      if (program.rows().get(row).cell() >= 0) {
        cellPrices[program.rows().get(row).cell()] = prices[row];
      }
    }
    List<ToDoubleFunction<double[]>> byCell = new ArrayList<>();
    Arrays.stream(cellPrices).forEach(price -> byCell.add(unit -> price));
    for (Columns source : program.sources()) {
      if (source instanceof Allocations own) {
        Allocations.UnitCosts byGroup = own.unitCosts(costWeight, prices);
        byCell.set(
            own.cell(), unit -> cellPrices[own.cell()] + byGroup.of(byGroup.cheapest(unit), unit));
      } else if (source instanceof OrderedCell own) {
        ToDoubleFunction<double[]> cost = own.unitPrices(costWeight, prices);
        byCell.set(own.cell(), unit -> cellPrices[own.cell()] + cost.applyAsDouble(unit));
      }
    }
    return byCell;
  }
}
