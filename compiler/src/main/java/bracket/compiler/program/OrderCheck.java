package bracket.compiler.program;

import bracket.compiler.numerics.Tolerance;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks a solution against the orders at every value, and proposes thresholds where it breaks
 * them. A program with only some thresholds gives an outer bound. If its solution breaks no order,
 * that bound is attained. For Makarov's bounds the first threshold proposed is the one that
 * decides.
 */
public final class OrderCheck {
  /** The most rows for thresholds in a block; each also cuts two cells. */
  private static final int MOST_ROWS = 180;

  private static final int FEWEST_ROWS = 30;

  /**
   * Samples of over so many distinct values never match, so two values that must be equal are held
   * equal in distribution only at some quantiles.
   */
  private static final int FEW_VALUES = 64;

  private static final int TIE_QUANTILES = 10;

  private final Map<OrderRows, Pairing> pairings = new LinkedHashMap<>();
  private final Map<OrderRows, List<Pairing.Breach>> breaches = new LinkedHashMap<>();

  private final boolean isEverywhere;

  private OrderCheck(boolean isEverywhere) {
    this.isEverywhere = isEverywhere;
  }

  /**
   * Checks so many evenly spaced ranks of each cell's values, or all if that is the greatest
   * integer.
   */
  public static OrderCheck of(List<Column> columns, double[] amounts, int grid) {
    OrderCheck check = new OrderCheck(grid == Integer.MAX_VALUE);
    double total = 0;
    for (int j = 0; j < amounts.length; j++) {
      Column.Origin origin = columns.get(j).origin();
      OrderedCell.Allotment allotment = origin == null ? null : origin.allotment();
      if (allotment != null && amounts[j] > 0 && !allotment.cell().owner().bonds().isEmpty()) {
        check
            .pairings
            .computeIfAbsent(allotment.cell().owner(), Pairing::new)
            .add(allotment, amounts[j]);
        total += amounts[j];
      }
    }
    double tolerance = Tolerance.FEASIBILITY * Math.max(2, total);
    check.pairings.forEach(
        (rows, pairing) -> {
          pairing.trade(false);
          List<Pairing.Breach> within = pairing.breaches(tolerance, grid);
          if (!within.isEmpty()) {
            pairing.trade(true);
            List<Pairing.Breach> across = pairing.breaches(tolerance, grid);
            if (!across.isEmpty()) {
              check.breaches.put(rows, ranked(across, within));
            }
          }
        });
    return check;
  }

  /**
   * Each order's worst breach after trading freely comes first, since it is the likeliest to bind.
   */
  private static List<Pairing.Breach> ranked(
      List<Pairing.Breach> across, List<Pairing.Breach> within) {
    Comparator<Pairing.Breach> worst = Comparator.comparingDouble(breach -> -breach.size());
    Set<OrderRows.Bond> seen = new HashSet<>();
    return Stream.concat(
            across.stream().sorted(worst).filter(breach -> seen.add(breach.bond())),
            within.stream().sorted(worst))
        .toList();
  }

  /**
   * Whether some population with these data has the solution's means. The values of two outcomes
   * cannot be paired apart.
   */
  public boolean isMet() {
    return breaches.isEmpty() && pairings.keySet().stream().allMatch(OrderCheck::ordersOneOutcome);
  }

  private static boolean ordersOneOutcome(OrderRows rows) {
    return rows.bonds().stream().mapToInt(bond -> bond.order().outcome()).distinct().count() == 1;
  }

  /** Whether the data were made to fit on a grid, so that a finer one refutes nothing. */
  public boolean isLenient() {
    return pairings.keySet().stream()
        .flatMap(rows -> rows.cells().stream())
        .anyMatch(cell -> cell.values().grid().isLenient());
  }

  /** Whether an order that it breaks is a tie which is held only at some quantiles. */
  public boolean breaksTie() {
    return breaches.entrySet().stream()
        .anyMatch(
            own ->
                own.getValue().stream()
                    .anyMatch(breach -> isLooseTie(own.getKey(), breach.bond().order())));
  }

  private static boolean isLooseTie(OrderRows rows, Dominance order) {
    return order.isTie()
        && IntStream.of(order.lowCell(), order.highCell())
            .anyMatch(
                cell ->
                    rows.cell(cell).values().sorted(order.outcome()).distinct().length
                        > FEW_VALUES);
  }

  private static ObservedDistribution.Values high(OrderRows rows, Dominance order) {
    return rows.cell(order.highCell()).values();
  }

  /**
   * Pieces that are allocated by value need their columns generated, which takes many more pivots.
   */
  private int mostRows(OrderRows rows) {
    boolean generates =
        rows.cells().stream()
            .anyMatch(
                cell ->
                    cell.pieces().stream().anyMatch(piece -> piece.means() != null)
                        && distinct(cell, rows) > FEW_VALUES);
    return Math.max(
        FEWEST_ROWS, (int) (MOST_ROWS / (generates ? 3.0 : 1.0) / Math.sqrt(breaches.size())));
  }

  private static int distinct(OrderedCell cell, OrderRows rows) {
    return cell.values().sorted(rows.bonds().get(0).order().outcome()).distinct().length;
  }

  /** With further thresholds; nothing if there is none to add, or no room. */
  public Optional<Thresholds> finer(Thresholds before) {
    Thresholds after = before;
    for (Map.Entry<OrderRows, List<Pairing.Breach>> block : breaches.entrySet()) {
      OrderRows rows = block.getKey();
      Map<Dominance, Long> bonds =
          rows.bonds().stream()
              .collect(Collectors.groupingBy(OrderRows.Bond::order, Collectors.counting()));
      Map<Dominance, Boolean> isLoose = new HashMap<>();
      long room =
          mostRows(rows) - rows.bonds().stream().mapToLong(bond -> bond.thresholds().size()).sum();

      for (Pairing.Breach breach : block.getValue()) {
        Dominance order = breach.bond().order();
        List<Dominance.Threshold> further =
            isLoose.computeIfAbsent(order, absent -> isEverywhere && isLooseTie(rows, order))
                ? quantiles(rows, order)
                : List.of(order.at(breach.at()));
        Thresholds next = room > 0 ? after.with(high(rows, order), order, further) : after;
        if (!next.equals(after)) {
          room -= further.size() * Objects.requireNonNull(bonds.get(order));

          after = next;
        }
      }
    }
    return Optional.of(after).filter(finer -> !finer.equals(before));
  }

  /**
   * Both directions of a tie are held at the quantiles of the earlier of its two cells, and where
   * the cells' distributions lie furthest apart, which is what decides Makarov's bounds.
   */
  private static List<Dominance.Threshold> quantiles(OrderRows rows, Dominance order) {
    boolean isHigh = order.highCell() < order.lowCell();
    OrderedCell high = rows.cell(order.highCell());
    OrderedCell low = rows.cell(order.lowCell());
    SortedValues above = high.values().sorted(order.outcome());
    SortedValues below = low.values().sorted(order.outcome());
    SortedValues first = isHigh ? above : below;
    double furthest =
        Arrays.stream(above.distinct())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    at ->
                        high.probability() * above.below()[above.count(at)]
                            - low.probability() * below.below()[below.count(order.ceiling(at))]))
            .orElseThrow();
    return DoubleStream.concat(
            DoubleStream.of(furthest),
            IntStream.range(1, TIE_QUANTILES)
                .map(
                    k ->
                        Math.min(
                                first.values().length,
                                SortedValues.count(first.below(), (double) k / TIE_QUANTILES))
                            - 1)
                .mapToDouble(place -> first.values()[place] - (isHigh ? 0 : order.shift())))
        .mapToObj(order::at)
        .toList();
  }

  /**
   * Thresholds under which no solution breaks an order, so that the optimum is attained. Each
   * compares the top of a stretch of higher values with what its bottom allows. They are closest in
   * the tails.
   */
  public Thresholds inner() {
    Thresholds inner = Thresholds.NONE;
    for (OrderRows rows : breaches.keySet()) {
      int count = Math.max(2, 3 * mostRows(rows) / 2 / rows.bonds().size());
      for (Dominance order : rows.bonds().stream().map(OrderRows.Bond::order).distinct().toList()) {
        double[] values = high(rows, order).sorted(order.outcome()).distinct();
        int last = values.length - 1;
        int[] tops =
            values.length <= count
                ? IntStream.rangeClosed(0, last).toArray()
                : IntStream.rangeClosed(0, count)
                    .map(
                        k -> (int) Math.round(last * (1 - StrictMath.cos(Math.PI * k / count)) / 2))
                    .distinct()
                    .toArray();
        inner =
            inner.with(
                high(rows, order),
                order,
                IntStream.range(0, tops.length)
                    .mapToObj(
                        k ->
                            new Dominance.Threshold(
                                values[tops[k]],
                                order.ceiling(values[k == 0 ? 0 : tops[k - 1] + 1])))
                    .toList());
      }
    }
    return inner;
  }

  /**
   * Some data, with each ordered cell's values in the proportions that a solution takes of them.
   */
  public static ObservedDistribution fitted(
      List<Column> columns, double[] amounts, ObservedDistribution observed) {
    Map<OrderRows, Pairing> pairings = new LinkedHashMap<>();
    for (int j = 0; j < amounts.length; j++) {
      Column.Origin origin = columns.get(j).origin();
      OrderedCell.Allotment allotment = origin == null ? null : origin.allotment();
      if (allotment != null && amounts[j] > 0) {
        pairings.computeIfAbsent(allotment.cell().owner(), Pairing::new).add(allotment, amounts[j]);
      }
    }
    IdentityHashMap<double[], ObservedDistribution.Values> changed = new IdentityHashMap<>();
    pairings.forEach(
        (rows, pairing) ->
            rows.cells()
                .forEach(
                    cell -> {
                      double[] taken = pairing.taken(cell);
                      double total = Arrays.stream(taken).sum();
                      if (total > 0) {
                        changed.put(
                            cell.values().shares(),
                            new ObservedDistribution.Values(
                                cell.values().outcomes(),
                                Arrays.stream(taken).map(share -> share / total).toArray(),
                                cell.values().grid().fitted()));
                      }
                    }));
    return changed.isEmpty()
        ? observed
        : observed.mapValues(values -> changed.getOrDefault(values.shares(), values));
  }
}
