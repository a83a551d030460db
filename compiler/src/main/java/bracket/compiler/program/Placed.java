package bracket.compiler.program;

import bracket.compiler.model.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Columns of a small program, placed in some rows of a larger one.
 *
 * @param rows for each of their own rows, that of the larger program
 * @param block whose units their response types are, or -1 if that is already said
 */
record Placed(List<Columns> sources, int[] rows, Graph graph, int block) implements Columns {
  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    double[] own = own(prices);
    List<Column> columns = new ArrayList<>();
    for (Columns source : sources) {
      for (Column column : source.cheapest(costWeight, own, most)) {
        columns.add(place(column));
      }
    }
    return columns;
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    List<Column> columns = new ArrayList<>();
    for (Columns source : sources) {
      Optional<List<Column>> listed = source.listed(limit);
      if (listed.isEmpty() || columns.size() + listed.get().size() > limit) {
        return Optional.empty();
      }
      listed.get().forEach(column -> columns.add(place(column)));
    }
    return Optional.of(columns);
  }

  @Override
  public List<Column> of(Collection<int[]> types) {
    int atoms = graph.withinBlock().atoms();
    int[] levels = block < 0 ? new int[0] : graph.blocks().levels(block);
    List<int[]> own =
        types.stream()
            .filter(
                type -> Arrays.equals(type, atoms, atoms + levels.length, levels, 0, levels.length))
            .toList();
    return sources.stream().flatMap(source -> source.of(own).stream()).map(this::place).toList();
  }

  @Override
  public List<Columns> split() {
    return sources.stream()
        .flatMap(source -> source.split().stream())
        .<Columns>map(source -> new Placed(List.of(source), rows, graph, block))
        .toList();
  }

  /** The larger program's prices of their own rows. */
  double[] own(double[] prices) {
    double[] own = new double[rows.length];
    for (int row = 0; row < own.length; row++) {
      own[row] = prices[rows[row]];
    }
    return own;
  }

  Column place(Column column) {
    int[] at = new int[column.rows().length];
    for (int k = 0; k < at.length; k++) {
      at[k] = rows[column.rows()[k]];
    }
    Column.Origin origin = column.origin();
    if (block < 0 || origin == null) {
      return column.with(at, column.values(), column.cost());
    }
    int[] type = column.type();
    if (type != null) {
      int[] levels = graph.blocks().levels(block);
      type = Arrays.copyOf(type, graph.atoms());
      System.arraycopy(levels, 0, type, graph.atoms() - levels.length, levels.length);
    }
    return new Column(
        at,
        column.values(),
        column.cost(),
        type,
        column.name(),
        new Column.Origin(block, origin.types(), origin.means(), origin.allotment()));
  }
}
