package bracket.runtime.data;

import bracket.runtime.results.DataSummary;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Gathers alike units, and sorts them into a {@link Frame}. */
final class Tally {
  private final Map<DoubleBuffer, double[]> counts = new HashMap<>();
  private final List<Map<String, Integer>> categories = new ArrayList<>();
  private final int needs;

  /** A unit's values are those of the needs, then its weight, then its cluster. */
  Tally(int needs) {
    this.needs = needs;
    for (int i = 0; i < needs + 2; i++) {
      categories.add(new HashMap<>());
    }
  }

  int category(int place, String text) {
    Map<String, Integer> known = categories.get(place);
    return known.computeIfAbsent(text, unknown -> known.size());
  }

  void add(double[] unit, double count) {
    counts.computeIfAbsent(DoubleBuffer.wrap(unit), key -> new double[1])[0] += count;
  }

  Frame frame(String name, boolean clustered, Function<Integer, DataSummary> summary) {
    List<List<String>> sorted =
        categories.stream()
            .limit(needs)
            .map(
                known ->
                    known.keySet().stream()
                        .sorted(
                            Comparator.comparingDouble(Evaluator::parse)
                                .thenComparing(Comparator.naturalOrder()))
                        .toList())
            .toList();
    int[][] places = new int[needs][];
    for (int need = 0; need < needs; need++) {
      places[need] = new int[sorted.get(need).size()];
      for (int place = 0; place < places[need].length; place++) {
        places[need][category(need, sorted.get(need).get(place))] = place;
      }
    }
    Map<Double, List<double[]>> byCluster = new HashMap<>();
    counts.forEach(
        (key, count) -> {
          double[] row = key.array().clone();
          for (int need = 0; need < needs; need++) {
            row[need] =
                places[need].length == 0 || Double.isNaN(row[need])
                    ? row[need]
                    : places[need][(int) row[need]];
          }
          byCluster.computeIfAbsent(row[needs + 1], cluster -> new ArrayList<>()).add(row);
          row[needs + 1] = count[0];
        });
    List<double[][]> clusters =
        byCluster.values().stream()
            .map(rows -> rows.stream().sorted(Arrays::compare).toArray(double[][]::new))
            .sorted((a, b) -> Arrays.compare(a, b, Arrays::compare))
            .toList();
    List<double[]> rows = clusters.stream().flatMap(Arrays::stream).toList();
    IntFunction<double[]> column = place -> rows.stream().mapToDouble(row -> row[place]).toArray();
    int[] numbers =
        clustered
            ? IntStream.range(0, clusters.size())
                .flatMap(c -> Arrays.stream(clusters.get(c)).mapToInt(row -> c))
                .toArray()
            : new int[0];
    return new Frame(
        name,
        IntStream.range(0, needs).mapToObj(column).toArray(double[][]::new),
        sorted,
        column.apply(needs + 1),
        column.apply(needs),
        numbers,
        summary.apply(clusters.size()));
  }
}
