package bracket.compiler.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How much of each observation a solution hands to each group, in one block, and where that breaks
 * the groups' orders. Groups that weigh a value alike can trade observations at no cost, so before
 * the orders are checked, those that need high values are given the highest.
 */
final class Pairing {
  /** By how much an order is broken, at the value of its higher cell where that is worst. */
  record Breach(OrderRows.Bond bond, double at, double size) {}

  /**
   * A grid stops so many values short of a cell's greatest, at which its share would seem to have
   * no error.
   */
  private static final int TAIL = 4;

  private final OrderRows rows;

  /** By cell, group and unit; null for a group that has nothing. */
  private final Map<Integer, double[] @Nullable []> handed = new HashMap<>();

  Pairing(OrderRows rows) {
    this.rows = rows;
    rows.cells().forEach(cell -> handed.put(cell.cell(), new double[cell.groups().size()][]));
  }

  private double[] @Nullable [] of(int cell) {
    return Objects.requireNonNull(handed.get(cell));
  }

  void add(OrderedCell.Allotment allotment, double amount) {
    ObservedDistribution.Values values = allotment.cell().values();
    double[][] byGroup = of(allotment.cell().cell());
    OrderedCell.Slice slice = allotment.piece().slice();
    for (int k = slice.from(); k < slice.to(); k++) {
      int unit = slice.order()[k];
      int group = allotment.group().applyAsInt(values.outcomes()[unit]);
      byGroup[group] = byGroup[group] == null ? new double[values.shares().length] : byGroup[group];
      byGroup[group][unit] += amount * values.shares()[unit] / slice.share();
    }
  }

  /** How much of each of a cell's units is handed to any group. */
  double[] taken(OrderedCell cell) {
    double[] taken = new double[cell.values().shares().length];
    for (double[] own : of(cell.cell())) {
      for (int unit = 0; own != null && unit < taken.length; unit++) {
        taken[unit] += own[unit];
      }
    }
    return taken;
  }

  /**
   * Lets the groups trade within each piece, which leaves every row of the program as it is, or
   * {@code acrossPieces} too.
   */
  void trade(boolean acrossPieces) {
    for (OrderedCell cell : rows.cells()) {
      // For each group, 1 if it needs high values, -1 if low ones, and 0 if both or neither.
      int[] needs = new int[cell.groups().size()];
      BitSet high = new BitSet();
      BitSet low = new BitSet();
      for (OrderRows.Bond bond : rows.bonds()) {
        high.set(
            bond.highGroup(), high.get(bond.highGroup()) || bond.order().highCell() == cell.cell());
        low.set(bond.lowGroup(), low.get(bond.lowGroup()) || bond.order().lowCell() == cell.cell());
      }
      Arrays.setAll(needs, g -> (high.get(g) ? 1 : 0) - (low.get(g) ? 1 : 0));
      Map<Object, Integer> numbers = new HashMap<>();
      int[] pools = new int[cell.values().shares().length];
      for (OrderedCell.Piece piece : cell.pieces()) {
        int pool =
            numbers.computeIfAbsent(
                acrossPieces ? Arrays.toString(piece.groups()) : piece.row(),
                none -> numbers.size());
        piece.slice().units().forEach(unit -> pools[unit] = pool);
      }
      IntStream.range(0, needs.length)
          .filter(g -> of(cell.cell())[g] != null)
          .boxed()
          .collect(
              Collectors.groupingBy(
                  g ->
                      cell.groups().get(g).linear().coefficients().stream()
                          .filter(effect -> effect.weight() != 0)
                          .toList()))
          .values()
          .stream()
          .filter(alike -> alike.size() > 1 && !rows.bonds().isEmpty())
          .forEach(
              alike ->
                  trade(
                      cell,
                      alike.stream().mapToInt(g -> g).toArray(),
                      needs,
                      pools,
                      numbers.size()));
    }
  }

  /** Hands out each pool's units in rising order, by need, and in proportion among equals. */
  private void trade(OrderedCell cell, int[] groups, int[] needs, int[] pools, int count) {
    double[][] own =
        Arrays.stream(groups).mapToObj(g -> of(cell.cell())[g]).toArray(double[][]::new);
    double[][] masses = new double[count][groups.length];
    double[][] tiers = new double[count][3];
    for (int g = 0; g < groups.length; g++) {
      for (int unit = 0; unit < pools.length; unit++) {
        masses[pools[unit]][g] += own[g][unit];
      }
      for (int pool = 0; pool < count; pool++) {
        tiers[pool][1 + needs[groups[g]]] += masses[pool][g];
      }
    }
    double[][] left = Arrays.stream(tiers).map(double[]::clone).toArray(double[][]::new);
    double[] taken = new double[3];
    for (int unit : cell.values().sorted(rows.bonds().get(0).order().outcome()).units()) {
      int pool = pools[unit];
      double rest = 0;
      for (double[] byUnit : own) {
        rest += byUnit[unit];
      }
      for (int tier = 0; tier < 3; tier++) {
        taken[tier] = Math.min(rest, left[pool][tier]);
        left[pool][tier] -= taken[tier];
        rest -= taken[tier];
      }
      for (int g = 0; g < groups.length; g++) {
        int tier = 1 + needs[groups[g]];
        own[g][unit] = taken[tier] == 0 ? 0 : taken[tier] * masses[pool][g] / tiers[pool][tier];
      }
    }
  }

  /**
   * For each order, the worst breach between each two of its thresholds, at some evenly spaced
   * ranks.
   */
  List<Breach> breaches(double tolerance, int grid) {
    List<Breach> breaches = new ArrayList<>();
    for (OrderRows.Bond bond : rows.bonds()) {
      Dominance order = bond.order();
      double[] ofHigh = of(order.highCell())[bond.highGroup()];
      double[] ofLow = of(order.lowCell())[bond.lowGroup()];
      if (ofHigh == null || ofLow == null) {
        continue;
      }
      SortedValues high = rows.cell(order.highCell()).values().sorted(order.outcome());
      SortedValues low = rows.cell(order.lowCell()).values().sorted(order.outcome());
      double[] known =
          bond.thresholds().stream().mapToDouble(Dominance.Threshold::onHigh).sorted().toArray();
      double[] sizes = new double[known.length + 1];
      double[] places = new double[sizes.length];
      double excess = 0;
      int count = high.units().length;
      long ranked = count > 4L * grid ? count - TAIL : count;
      boolean isOnGrid = false;
      for (int k = 0, reached = 0, between = 0; k < high.units().length; k++) {
        double value = high.values()[k];
        excess += ofHigh[high.units()[k]];
        for (double ceiling = order.ceiling(value);
            reached < low.units().length && low.values()[reached] <= ceiling;
            reached++) {
          excess -= ofLow[low.units()[reached]];
        }
        while (between < known.length && known[between] < value) {
          between++;
        }
        isOnGrid =
            (isOnGrid && high.values()[k - 1] == value)
                || (k < ranked && (k + 1L) * grid / ranked > (long) k * grid / ranked);
        if (isOnGrid
            && excess > sizes[between]
            && (k + 1 == count || high.values()[k + 1] > value)) {
          sizes[between] = excess;
          places[between] = value;
        }
      }
      IntStream.range(0, sizes.length)
          .filter(k -> sizes[k] > tolerance)
          .forEach(k -> breaches.add(new Breach(bond, places[k], sizes[k])));
    }
    return breaches;
  }
}
