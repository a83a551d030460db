package bracket.runtime.covariates;

import bracket.runtime.Plans;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A random population in the cells of covariates G and H, and the data that it would show. */
final class Strata {
  enum Design {
    TRIAL,
    INSTRUMENT,
    ATTRITION,
    SELF_SELECTED
  }

  /** The numbers of values of the variables. With one value, H is not declared. */
  record Sizes(int g, int h, int arms, int treatments, int outcomes) {}

  /** A response type in a cell and an arm. */
  record Unit(int g, int h, int arm, List<Integer> ds, List<Integer> ss, List<Double> ys) {
    int d(int z) {
      return ds.get(z);
    }

    int d() {
      return ds.get(arm);
    }

    int s(int d) {
      return ss.get(d);
    }

    double y(int d) {
      return ys.get(d);
    }

    Unit in(int z) {
      return new Unit(g, h, z, ds, ss, ys);
    }

    /** The arm, treatment, selection and outcome that the data would show. */
    List<Double> shown() {
      return List.of((double) arm, (double) d(), (double) s(d()), s(d()) == 1 ? y(d()) : 0.0);
    }
  }

  /** All types of one cell, the units of each that it has, and the odds of its arms. */
  record Cell(int g, int h, List<Unit> types, Map<Unit, Integer> units, int[] odds) {
    double mean(ToDoubleFunction<Unit> value, Unit type) {
      double sum = 0;
      double total = 0;
      for (int arm = 0; arm < odds.length; arm++) {
        sum += odds[arm] * value.applyAsDouble(type.in(arm));
        total += odds[arm];
      }
      return sum / total;
    }

    double size() {
      return units.values().stream().mapToInt(n -> n).sum() * (double) Arrays.stream(odds).sum();
    }
  }

  final Design design;
  final Sizes sizes;
  final boolean isReal;
  final List<Cell> cells = new ArrayList<>();
  private final boolean isWeighted;

  /** Units are drawn from the types that are {@code allowed}. A real outcome lies in [0, 2]. */
  Strata(Random random, Design design, Sizes sizes, boolean isReal, Predicate<Unit> allowed) {
    this.design = design;
    this.sizes = sizes;
    this.isReal = isReal;
    isWeighted = random.nextInt(3) == 0;
    int draws = List.of(3, 10, 60).get(random.nextInt(3));
    for (int g = 0; g < sizes.g; g++) {
      int kept = random.nextInt(sizes.h);
      for (int h = 0; h < sizes.h; h++) {
        if (h != kept && random.nextInt(4) == 0) {
          continue;
        }
        List<Unit> types = types(g, h, values(random));
        List<Unit> pool = types.stream().filter(allowed).toList();
        Map<Unit, Integer> units = new LinkedHashMap<>();
        for (int i = 0; i < draws; i++) {
          units.merge(pool.get(random.nextInt(pool.size())), 1 + random.nextInt(9), Integer::sum);
        }
        cells.add(new Cell(g, h, types, units, random.ints(sizes.arms, 1, 5).toArray()));
      }
    }
  }

  private List<Double> values(Random random) {
    if (!isReal) {
      return IntStream.range(0, sizes.outcomes).mapToObj(y -> (double) y).toList();
    }
    List<Double> values = new ArrayList<>(List.of(0.0, 2.0));
    random.ints(1, 128).distinct().limit(sizes.outcomes - 2L).forEach(y -> values.add(y / 64.0));
    return values;
  }

  private List<Unit> types(int g, int h, List<Double> values) {
    List<Integer> treatments = IntStream.range(0, sizes.treatments).boxed().toList();
    List<Unit> types = new ArrayList<>();
    for (List<Integer> ds : isRandomized() ? List.of(treatments) : tuples(treatments, sizes.arms)) {
      for (List<Integer> ss :
          tuples(design == Design.ATTRITION ? List.of(0, 1) : List.of(1), sizes.treatments)) {
        tuples(values, sizes.treatments).forEach(ys -> types.add(new Unit(g, h, 0, ds, ss, ys)));
      }
    }
    return types;
  }

  private static <T> List<List<T>> tuples(List<T> values, int length) {
    if (length == 0) {
      return List.of(List.of());
    }
    List<List<T>> tuples = new ArrayList<>();
    for (List<T> start : tuples(values, length - 1)) {
      for (T value : values) {
        List<T> tuple = new ArrayList<>(start);
        tuple.add(value);
        tuples.add(tuple);
      }
    }
    return tuples;
  }

  private boolean isRandomized() {
    return design == Design.TRIAL || design == Design.ATTRITION;
  }

  double size() {
    return cells.stream().mapToDouble(Cell::size).sum();
  }

  double mean(ToDoubleFunction<Unit> value) {
    double sum = 0;
    for (Cell cell : cells) {
      for (Map.Entry<Unit, Integer> units : cell.units.entrySet()) {
        sum += units.getValue() * Arrays.stream(cell.odds).sum() * cell.mean(value, units.getKey());
      }
    }
    return sum / size();
  }

  double share(Predicate<Unit> condition) {
    return mean(unit -> condition.test(unit) ? 1 : 0);
  }

  String declarations() {
    String treatment = "in 0.." + (sizes.treatments - 1);
    return String.join(
        "\n",
        "edition 2",
        "data { counts n" + (isWeighted ? "; weights w }" : " }"),
        "inference { intervals none }",
        "covariate G in 0.." + (sizes.g - 1),
        sizes.h > 1 ? "covariate H in 0.." + (sizes.h - 1) : "",
        switch (design) {
          case TRIAL -> "randomized treatment D " + treatment;
          case ATTRITION -> "randomized treatment D " + treatment + "\nselection S(D) in {0, 1}";
          case INSTRUMENT ->
              "instrument Z in 0.." + (sizes.arms - 1) + "\ntreatment D(Z) " + treatment;
          case SELF_SELECTED -> "treatment D " + treatment;
        },
        "outcome Y(D) in " + (isReal ? "[0, 2]" : "0.." + (sizes.outcomes - 1)),
        "");
  }

  /** Rows of G, H, Z, D, S, Y, a count and a weight, whose product is four times the units. */
  List<double[]> rows() {
    List<double[]> rows = new ArrayList<>();
    for (Cell cell : cells) {
      for (Map.Entry<List<Double>, Integer> entry : shown(cell).entrySet()) {
        List<Double> seen = entry.getKey();
        double weight = isWeighted ? 4.0 / (1 + rows.size() * 7 % 5) : 4;
        rows.add(
            new double[] {
              cell.g,
              cell.h,
              seen.get(0),
              seen.get(1),
              seen.get(2),
              seen.get(3),
              Math.rint(4 / weight) * entry.getValue() * cell.odds[seen.get(0).intValue()],
              weight
            });
      }
    }
    return rows;
  }

  static Map<String, List<Double>> table(List<double[]> rows) {
    return Plans.table("G H Z D S Y n w", rows);
  }

  /** How many of a cell's units would show each thing, if all were in its arm. */
  static Map<List<Double>, Integer> shown(Cell cell) {
    Map<List<Double>, Integer> counts = new LinkedHashMap<>();
    cell.units.forEach(
        (type, units) ->
            IntStream.range(0, cell.odds.length)
                .forEach(arm -> counts.merge(type.in(arm).shown(), units, Integer::sum)));
    return counts;
  }

  /** The data as a file would have them. */
  static String csv(List<double[]> rows) {
    return rows.stream()
        .map(row -> Arrays.stream(row).mapToObj(String::valueOf).collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", "G,H,Z,D,S,Y,n,w\n", "\n"));
  }
}
