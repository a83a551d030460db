package bracket.compiler.program;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The rows that hold each group's orders at the thresholds chosen so far, in one block's program.
 */
final class OrderRows {
  /** One group's order, with its numbers in the two cells and the thresholds that have rows. */
  record Bond(Dominance order, int lowGroup, int highGroup, List<Dominance.Threshold> thresholds) {}

  private final List<Bond> bonds = new ArrayList<>();
  private final Map<Integer, OrderedCell> cells = new TreeMap<>();
  private final Map<List<Integer>, List<Allocations.Effect>> effects = new HashMap<>();
  private final Map<List<Integer>, List<OrderedCell.Step>> steps = new HashMap<>();

  /** Appends the rows of one order. {@code high} has the values in its higher cell. */
  void add(
      Dominance order,
      int lowGroup,
      int highGroup,
      ObservedDistribution.Values high,
      List<Row> rows) {
    bonds.add(new Bond(order, lowGroup, highGroup, high.grid().of(order)));
    for (Dominance.Threshold threshold : high.grid().of(order)) {
      steps(order.highCell(), highGroup)
          .add(new OrderedCell.Step(order.outcome(), threshold.onHigh(), rows.size(), 1));
      steps(order.lowCell(), lowGroup)
          .add(new OrderedCell.Step(order.outcome(), threshold.onLow(), rows.size(), -1));
      rows.add(new Row("order_" + bonds.size(), false, 0, -1));
    }
  }

  /**
   * Appends a row for the order between the two means. Where a target reads those, this does what
   * would otherwise take a threshold at every value.
   */
  void addMeans(
      Dominance order, int lowGroup, int highGroup, double magnitude, double unit, List<Row> rows) {
    effects(order.lowCell(), lowGroup)
        .add(new Allocations.Effect(order.outcome(), rows.size(), 1 / magnitude));
    effects(order.highCell(), highGroup)
        .add(new Allocations.Effect(order.outcome(), rows.size(), -1 / magnitude));
    steps(order.highCell(), highGroup)
        .add(
            new OrderedCell.Step(
                order.outcome(),
                Double.POSITIVE_INFINITY,
                rows.size(),
                -order.shift() / magnitude));
    rows.add(new Row("order_of_means_" + bonds.size(), false, 0, -1, unit, 1, null));
  }

  List<Allocations.Effect> effects(int cell, int group) {
    return effects.computeIfAbsent(List.of(cell, group), none -> new ArrayList<>());
  }

  List<OrderedCell.Step> steps(int cell, int group) {
    return steps.computeIfAbsent(List.of(cell, group), none -> new ArrayList<>());
  }

  void add(OrderedCell cell) {
    cells.put(cell.cell(), cell);
  }

  List<Bond> bonds() {
    return bonds;
  }

  OrderedCell cell(int number) {
    return Objects.requireNonNull(cells.get(number));
  }

  Collection<OrderedCell> cells() {
    return cells.values();
  }
}
