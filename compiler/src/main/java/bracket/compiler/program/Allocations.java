package bracket.compiler.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Columns that allocate one cell's observations among groups of response types. Pricing gives each
 * observation to the group where its reduced cost is least, which with one outcome is trimming of
 * the sorted values.
 */
record Allocations(
    int cell,
    ObservedDistribution.Values values,
    BlockTypes types,
    List<GroupRow> groupRows,
    String name)
    implements Columns {
  /** A unit of an outcome adds {@code weight} to a row, or to the cost if the row is -1. */
  record Effect(int outcome, int row, double weight) {}

  /** {@code coefficients} are like effects, with a quantity's place in the place of a row. */
  record GroupRow(int row, List<Effect> effects, List<Effect> coefficients) {}

  private double[] centres() {
    return types.real().centres();
  }

  /** The reduced cost of handing an observation to each group, which is linear in its outcomes. */
  record UnitCosts(double[] intercepts, double[][] slopes, double[] centres) {
    double of(int group, double[] unit) {
      double cost = intercepts[group];
      for (int v = 0; v < unit.length; v++) {
        cost += slopes[group][v] * (unit[v] - centres[v]);
      }
      return cost;
    }

    int cheapest(double[] unit) {
      int best = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int group = 0; group < intercepts.length; group++) {
        double cost = of(group, unit);
        if (cost < least) {
          least = cost;
          best = group;
        }
      }
      return best;
    }
  }

  UnitCosts unitCosts(double costWeight, double[] prices) {
    double[] intercepts = new double[groupRows.size()];
    double[][] slopes = new double[intercepts.length][values.outcomes()[0].length];
    for (int g = 0; g < intercepts.length; g++) {
      intercepts[g] = prices[groupRows.get(g).row()];
      for (Effect effect : groupRows.get(g).effects()) {
        slopes[g][effect.outcome()] +=
            effect.weight() * (effect.row() < 0 ? costWeight : -prices[effect.row()]);
      }
    }
    return new UnitCosts(intercepts, slopes, centres());
  }

  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    List<Column> columns =
        new ArrayList<>(
            List.of(column(values, unitCosts(costWeight, prices)::cheapest, prices.length)));
    if (most > 1 && types.isOrdered()) {
      // Orders make many groups, and the optimum gives most of them all of a cell or nothing.
      double[] mean = new double[values.outcomes()[0].length];
      Arrays.setAll(
          mean,
          v ->
              centres()[v]
                  + IntStream.range(0, values.shares().length)
                      .mapToDouble(
                          i -> values.shares()[i] * (values.outcomes()[i][v] - centres()[v]))
                      .sum());
      UnitCosts costs = unitCosts(costWeight, prices);
      ObservedDistribution.Values whole =
          new ObservedDistribution.Values(new double[][] {mean}, new double[] {1});
      IntStream.range(0, groupRows.size())
          .filter(g -> costs.of(g, mean) < 0)
          .forEach(g -> columns.add(column(whole, unit -> g, prices.length)));
    }
    return columns;
  }

  private Column column(
      ObservedDistribution.Values values, ToIntFunction<double[]> group, int rows) {
    int groups = groupRows.size();
    double[] centres = centres();
    int outcomes = values.outcomes()[0].length;
    // For each group, the sum of each outcome and then the share allocated; {@code lost} holds
    // their rounding errors.
    double[][] sums = new double[groups][outcomes + 1];
    double[][] lost = new double[groups][outcomes + 1];
    for (int i = 0; i < values.shares().length; i++) {
      double[] unit = values.outcomes()[i];
      int best = group.applyAsInt(unit);
      add(sums[best], lost[best], outcomes, values.shares()[i]);
      for (int v = 0; v < outcomes; v++) {
        add(sums[best], lost[best], v, values.shares()[i] * (unit[v] - centres[v]));
      }
    }
    double[] dense = new double[rows];
    double[] means = new double[types.quantities().size()];
    double cost = 0;
    for (int g = 0; g < groups; g++) {
      for (Effect coefficient : groupRows.get(g).coefficients()) {
        means[coefficient.row()] += coefficient.weight() * sums[g][coefficient.outcome()];
      }
      dense[groupRows.get(g).row()] = -(sums[g][outcomes] + lost[g][outcomes]);
      for (Effect effect : groupRows.get(g).effects()) {
        double amount = effect.weight() * (sums[g][effect.outcome()] + lost[g][effect.outcome()]);
        if (effect.row() < 0) {
          cost += amount;
        } else {
          dense[effect.row()] += amount;
        }
      }
    }
    return Column.named(name, cost, dense).from(new Column.Origin(types, means));
  }

  /** Knuth's two-sum keeps what rounding drops, so that no outlier swallows the other values. */
  private static void add(double[] sums, double[] lost, int at, double term) {
    double sum = sums[at] + term;
    double taken = sum - sums[at];
    lost[at] += (sums[at] - (sum - taken)) + (term - taken);
    sums[at] = sum;
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    return Optional.empty();
  }
}
