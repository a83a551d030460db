package bracket.compiler.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Columns that allocate one cell's observations among groups that the plan's orders restrict. The
 * values are cut into pieces at every end of a group's span and every threshold, so that a group
 * takes all the values of a piece or none. A row for each piece limits what is taken to what is
 * there.
 */
final class OrderedCell implements Columns {
  /** A value that is at most the threshold adds a multiple of its share to a row. */
  record Step(int outcome, double threshold, int row, double weight) {}

  /** A group of response types, with the values that it can take. */
  record Group(Allocations.GroupRow linear, List<OrderedTypes.Span> spans, List<Step> steps) {
    boolean takes(double[] unit) {
      for (OrderedTypes.Span span : spans) {
        if (unit[span.outcome()] < span.low() || unit[span.outcome()] > span.high()) {
          return false;
        }
      }
      return true;
    }

    /** What its thresholds' rows pay for a unit. */
    double earnings(double[] unit, double[] prices) {
      double sum = 0;
      for (Step step : steps) {
        sum += unit[step.outcome] <= step.threshold ? step.weight * prices[step.row] : 0;
      }
      return sum;
    }
  }

  /** Some consecutive units in an order, and their share of the cell. */
  record Slice(int[] order, int from, int to, double share) {
    IntStream units() {
      return Arrays.stream(order, from, to);
    }
  }

  /**
   * Units that all rows treat alike, apart from those that take their means.
   *
   * @param groups those that can take them
   * @param means allocates them by value, if that matters
   */
  record Piece(Slice slice, int row, int[] groups, @Nullable Allocations means) {}

  /** What a column does with a piece: {@code group} says who gets a unit with some values. */
  public record Allotment(OrderedCell cell, Piece piece, ToIntFunction<double[]> group) {}

  private final OrderRows owner;
  private final Allocations whole;
  private final double probability;
  private final List<Group> groups;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Column> listed = new ArrayList<>();

  /** Appends the pieces' rows. {@code whole} has the cell's values and the groups' linear parts. */
  OrderedCell(
      OrderRows owner, Allocations whole, List<Group> groups, double probability, List<Row> rows) {
    this.owner = owner;
    this.probability = probability;
    this.whole = whole;
    this.groups = groups;
    for (Slice slice : slices()) {
      int[] takers =
          IntStream.range(0, groups.size())
              .filter(g -> groups.get(g).takes(first(slice)))
              .toArray();
      if (takers.length == 0 || slice.share <= 0) {
        continue;
      }
      List<Allocations.GroupRow> linear =
          Arrays.stream(takers).mapToObj(g -> groups.get(g).linear).toList();
      Allocations means =
          linear.stream().allMatch(group -> group.effects().isEmpty())
              ? null
              : new Allocations(
                  cell(),
                  new ObservedDistribution.Values(
                      slice
                          .units()
                          .mapToObj(unit -> values().outcomes()[unit])
                          .toArray(double[][]::new),
                      slice
                          .units()
                          .mapToDouble(unit -> values().shares()[unit] / slice.share)
                          .toArray()),
                  whole.types(),
                  linear,
                  whole.name());
      pieces.add(new Piece(slice, rows.size(), takers, means));
      rows.add(
          new Row(
              "piece_" + pieces.size() + "_" + whole.name(), false, probability * slice.share, -1));
    }
    for (Piece piece : pieces) {
      for (int group : piece.means == null ? piece.groups : new int[0]) {
        double[] entries = new double[rows.size()];
        entries[groups.get(group).linear.row()] = -1;
        listed.add(
            column(
                piece, entries, 0, new double[whole.types().quantities().size()], unit -> group));
      }
    }
  }

  OrderRows owner() {
    return owner;
  }

  double probability() {
    return probability;
  }

  int cell() {
    return whole.cell();
  }

  ObservedDistribution.Values values() {
    return whole.values();
  }

  List<Group> groups() {
    return groups;
  }

  List<Piece> pieces() {
    return pieces;
  }

  private double[] first(Slice slice) {
    return values().outcomes()[slice.order[slice.from]];
  }

  private List<Slice> slices() {
    Map<Integer, TreeSet<Double>> cuts = new TreeMap<>();
    BiConsumer<Integer, Double> cut =
        (outcome, at) -> cuts.computeIfAbsent(outcome, none -> new TreeSet<>()).add(at);
    for (Group group : groups) {
      for (OrderedTypes.Span span : group.spans) {
        cut.accept(span.outcome(), Math.nextDown(span.low()));
        cut.accept(span.outcome(), span.high());
      }
      group.steps.forEach(step -> cut.accept(step.outcome, step.threshold));
    }
    int main = cuts.keySet().stream().findFirst().orElse(0);
    cut.accept(main, Double.POSITIVE_INFINITY);
    SortedValues sorted = values().sorted(main);
    int least = values().grid().pieces();
    IntStream.range(1, least)
        .forEach(
            k ->
                cut.accept(
                    main,
                    sorted.values()[(int) ((long) k * (sorted.values().length - 1) / least)]));
    List<Slice> slices = new ArrayList<>();
    int from = 0;
    for (double at : Objects.requireNonNull(cuts.remove(main))) {
      int to = sorted.count(at);
      if (to > from) {
        slices.add(new Slice(sorted.units(), from, to, sorted.below()[to] - sorted.below()[from]));
      }
      from = to;
    }
    for (Map.Entry<Integer, TreeSet<Double>> other : cuts.entrySet()) {
      slices =
          slices.stream().flatMap(slice -> split(slice, other.getKey(), other.getValue())).toList();
    }
    return slices;
  }

  private Stream<Slice> split(Slice slice, int outcome, NavigableSet<Double> cuts) {
    return slice
        .units()
        .boxed()
        .collect(
            Collectors.groupingBy(
                unit ->
                    Objects.requireNonNullElse(
                        cuts.ceiling(values().outcomes()[unit][outcome]), Double.POSITIVE_INFINITY),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(
            units ->
                new Slice(
                    units.stream().mapToInt(unit -> unit).toArray(),
                    0,
                    units.size(),
                    units.stream().mapToDouble(unit -> values().shares()[unit]).sum()));
  }

  /** Completes a column whose {@code entries} have only the groups' shares and means. */
  private Column column(
      Piece piece, double[] entries, double cost, double[] means, ToIntFunction<double[]> group) {
    double[] unit = first(piece.slice);
    for (int g : piece.groups) {
      double share = -entries[groups.get(g).linear.row()];
      for (Step step : share == 0 ? List.<Step>of() : groups.get(g).steps) {
        entries[step.row] += unit[step.outcome] <= step.threshold ? step.weight * share : 0;
      }
    }
    entries[piece.row] = 1;
    return Column.named(whole.name(), cost, entries)
        .from(new Column.Origin(0, whole.types(), means, new Allotment(this, piece, group)));
  }

  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    List<Column> columns =
        new ArrayList<>(new ListedColumns(listed).cheapest(costWeight, prices, most));
    for (Piece piece : pieces) {
      if (piece.means != null) {
        double[] net = prices.clone();
        for (int g : piece.groups) {
          net[groups.get(g).linear.row()] -= groups.get(g).earnings(first(piece.slice), prices);
        }
        Column own = piece.means.cheapest(costWeight, net, 1).get(0);
        Allocations.UnitCosts costs = piece.means.unitCosts(costWeight, net);
        double[] entries = new double[prices.length];
        own.addTo(entries, 1);
        columns.add(
            column(
                piece,
                entries,
                own.cost(),
                Objects.requireNonNull(own.origin()).means(),
                unit -> piece.groups[costs.cheapest(unit)]));
      }
    }
    return columns;
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    return Optional.of(listed)
        .filter(
            all -> all.size() <= limit && pieces.stream().allMatch(piece -> piece.means == null));
  }

  /**
   * The least reduced cost of handing a unit to a group. The model gives no share to a value that
   * no group can take, so any price is valid for it.
   */
  ToDoubleFunction<double[]> unitPrices(double costWeight, double[] prices) {
    Allocations.UnitCosts costs = whole.unitCosts(costWeight, prices);
    return unit -> {
      double least = Double.POSITIVE_INFINITY;
      for (int g = 0; g < groups.size(); g++) {
        Group group = groups.get(g);
        least =
            group.takes(unit)
                ? Math.min(least, costs.of(g, unit) - group.earnings(unit, prices))
                : least;
      }
      return Double.isFinite(least) ? least : 0;
    };
  }
}
