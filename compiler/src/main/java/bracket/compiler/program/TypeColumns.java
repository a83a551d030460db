package bracket.compiler.program;

import bracket.compiler.types.GibbsTypes;
import bracket.compiler.types.Profile;
import bracket.compiler.types.ResponseTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/**
 * The columns of response types: a one in the row of each cell shown, and the type's values in the
 * other rows. A type that shows a cell without a row is barred.
 */
record TypeColumns(BlockTypes compiled, int[] rowOfCell, List<Combination> rows, Combination cost)
    implements Columns {
  private ResponseTypes types() {
    return compiled.types();
  }

  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    return columns(types().cheapest(costs(costWeight, prices), most));
  }

  /** The reduced cost of each cell, and of a unit of each feature. */
  private double[] costs(double costWeight, double[] prices) {
    double[] costs = new double[rowOfCell.length + types().features()];
    for (int cell = 0; cell < rowOfCell.length; cell++) {
      costs[cell] = rowOfCell[cell] < 0 ? Double.POSITIVE_INFINITY : -prices[rowOfCell[cell]];
    }
    for (int k = 0; k < cost.weights().length; k++) {
      costs[rowOfCell.length + k] = costWeight * cost.weights()[k];
      for (Combination row : rows) {
        costs[rowOfCell.length + k] -= prices[row.row()] * row.weights()[k];
      }
    }
    return costs;
  }

  @Override
  public Optional<GibbsColumns> gibbs() {
    GibbsTypes gibbs = types().gibbs();
    double[] means = new double[rowOfCell.length + types().features()];
    return Optional.of(
        new GibbsColumns() {
          @Override
          public double weigh(double costWeight, double[] prices, double[] mean) {
            double log = gibbs.weigh(costs(costWeight, prices), means);
            Arrays.fill(mean, 0);
            for (int cell = 0; cell < rowOfCell.length; cell++) {
              if (rowOfCell[cell] >= 0) {
                mean[rowOfCell[cell]] = means[cell];
              }
            }
            double[] features = Arrays.copyOfRange(means, rowOfCell.length, means.length);
            for (Combination row : rows) {
              mean[row.row()] = row.of(features);
            }
            mean[prices.length] = cost.of(features);
            return log;
          }

          @Override
          public List<Column> draw(
              double costWeight, double[] prices, int free, int each, DoubleSupplier uniform) {
            return columns(gibbs.draw(costs(costWeight, prices), free, each, uniform));
          }
        });
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    return types().list(limit).map(this::columns);
  }

  @Override
  public List<Column> of(Collection<int[]> known) {
    return columns(known.stream().filter(types()::admits).map(types()::profile).toList());
  }

  private List<Column> columns(List<Profile> profiles) {
    List<Column> columns = new ArrayList<>(profiles.size());
    for (Profile profile : profiles) {
      if (allows(profile)) {
        columns.add(column(profile, new int[0]));
      }
    }
    return columns;
  }

  boolean allows(Profile profile) {
    for (int cell : profile.cells()) {
      if (rowOfCell[cell] < 0) {
        return false;
      }
    }
    return true;
  }

  /** A type's column, with a one in some further rows. */
  Column column(Profile profile, int[] further) {
    int[] at = new int[profile.cells().length + rows.size() + further.length];
    double[] values = new double[at.length];
    Arrays.fill(values, 1);
    int count = 0;
    for (int cell : profile.cells()) {
      at[count++] = rowOfCell[cell];
    }
    for (Combination row : rows) {
      double value = row.of(profile.features());
      if (value != 0) {
        values[count] = value;
        at[count++] = row.row();
      }
    }
    for (int row : further) {
      at[count++] = row;
    }
    return new Column(
        Arrays.copyOf(at, count),
        Arrays.copyOf(values, count),
        cost.of(profile.features()),
        profile.type(),
        "",
        new Column.Origin(compiled, profile.features()));
  }
}
