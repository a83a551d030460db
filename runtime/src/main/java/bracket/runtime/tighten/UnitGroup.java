package bracket.runtime.tighten;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Units of one fold and block whose predictions are alike, and who get the same prices.
 *
 * @param fold its place among the folds of all splits
 * @param units their places in that fold
 * @param mass their weight
 * @param chances their mean predicted distribution, over the nodes
 */
record UnitGroup(int fold, int block, int[] units, double mass, double[] chances) {
  UnitGroup with(double[] others) {
    return new UnitGroup(fold, block, units, mass, others);
  }

  /**
   * About so many groups of a fold's units, made by halving along whatever differs most. Neighbours
   * in the list are alike.
   */
  static List<UnitGroup> of(Sample sample, FoldPrediction predicted, int fold, int most) {
    int[] rows = predicted.fold().rows();
    Map<Integer, IntStream.Builder> byBlock = new TreeMap<>();
    for (int unit = 0; unit < rows.length; unit++) {
      byBlock
          .computeIfAbsent(
              sample.graph().blockOf(sample.cells()[rows[unit]]), first -> IntStream.builder())
          .add(unit);
    }
    List<double[]> coordinates = predicted.coordinates();
    List<UnitGroup> groups = new ArrayList<>();
    byBlock.forEach(
        (block, members) ->
            halve(
                members.build().toArray(),
                coordinates,
                (double) rows.length / most,
                units -> {
                  double[] sum = new double[predicted.nodes().size()];
                  double mass = 0;
                  for (int unit : units) {
                    double weight = predicted.fold().units()[unit] * sample.weights()[rows[unit]];
                    predicted.addTo(sum, unit, weight);
                    mass += weight;
                  }
                  groups.add(
                      new UnitGroup(fold, block, units, mass, predicted.nodes().normalise(sum)));
                }));
    return groups;
  }

  /** The cut is at a value, never between equal predictions: their order follows their outcomes. */
  private static void halve(
      int[] units, List<double[]> coordinates, double size, Consumer<int[]> group) {
    double[] widest = null;
    double cut = 0;
    double largest = Tolerance.NEGLIGIBLE;
    for (double[] coordinate :
        units.length > Math.max(1, 1.4 * size) ? coordinates : List.<double[]>of()) {
      double sum = 0;
      double squares = 0;
      for (int unit : units) {
        double deviation = coordinate[unit] - coordinate[units[0]];
        sum += deviation;
        squares += deviation * deviation;
      }
      double variance = (squares - sum * sum / units.length) / units.length;
      if (variance > largest) {
        largest = variance;
        widest = coordinate;
        cut = coordinate[units[0]] + sum / units.length;
      }
    }
    if (widest == null) {
      group.accept(units);
      return;
    }
    int[] low = new int[units.length];
    int[] high = new int[units.length];
    int lows = 0;
    int highs = 0;
    for (int unit : units) {
      if (widest[unit] <= cut) {
        low[lows++] = unit;
      } else {
        high[highs++] = unit;
      }
    }
    halve(Arrays.copyOf(low, lows), coordinates, size, group);
    halve(Arrays.copyOf(high, highs), coordinates, size, group);
  }

  /** The groups of each fold and block, as one: what is predicted without the baseline columns. */
  static List<UnitGroup> merged(List<UnitGroup> groups) {
    Map<List<Integer>, List<UnitGroup>> parts = new LinkedHashMap<>();
    groups.forEach(
        group ->
            parts
                .computeIfAbsent(List.of(group.fold, group.block), first -> new ArrayList<>())
                .add(group));
    return parts.values().stream()
        .map(
            own ->
                new UnitGroup(
                    own.get(0).fold,
                    own.get(0).block,
                    own.stream().flatMapToInt(group -> Arrays.stream(group.units)).toArray(),
                    own.stream().mapToDouble(UnitGroup::mass).sum(),
                    mean(own)))
        .toList();
  }

  static double[] mean(List<UnitGroup> groups) {
    double total = groups.stream().mapToDouble(UnitGroup::mass).sum();
    double[] mean = new double[groups.get(0).chances.length];
    groups.forEach(group -> Vectors.add(mean, group.mass / total, group.chances));
    return mean;
  }

  /** So many of some groups, in an order that spreads any first few evenly over the list. */
  static List<UnitGroup> spread(List<UnitGroup> groups, int count) {
    double golden = (Math.sqrt(5) - 1) / 2;
    return count >= groups.size()
        ? groups
        : IntStream.range(0, count)
            .mapToObj(k -> groups.get((int) ((0.5 + k * golden) % 1 * groups.size())))
            .toList();
  }
}
