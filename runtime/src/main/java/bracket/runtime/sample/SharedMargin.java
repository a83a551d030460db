package bracket.runtime.sample;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Observation;
import bracket.compiler.model.SampleFrame;
import bracket.compiler.model.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Some records that two arms of different samples both show, and so must show equally often and
 * with the same mean.
 *
 * @param signs for each cell, 1 if it is such a record in the one arm, -1 in the other, and else 0
 * @param outcome the place of the real outcome whose sum is equal, or -1 for the share of the
 *     records
 */
public record SharedMargin(double[] signs, int outcome) {
  /**
   * With fewer units in either arm, a difference is too far from normal to be pooled by its
   * variance.
   */
  private static final int FEWEST = 10;

  /** None for a model with one sample, covariates or a second randomization. */
  public static List<SharedMargin> of(Sample sample) {
    Graph graph = sample.graph();
    Observation observation = graph.observation();
    List<SharedMargin> margins = new ArrayList<>();
    if (observation.samples().size() == 1 || graph.hasCovariates() || sample.second() != null) {
      return margins;
    }
    double[] units = new double[graph.allCells()];
    IntStream.range(0, sample.rows())
        .forEach(row -> units[sample.cells()[row]] += sample.counts()[row]);
    for (int a = 0; a < graph.arms(); a++) {
      for (int b = 0; b < a; b++) {
        if (observation.sampleOf(a) != observation.sampleOf(b)) {
          add(graph, a, b, units, margins);
        }
      }
    }
    return margins;
  }

  private static void add(Graph graph, int a, int b, double[] units, List<SharedMargin> margins) {
    List<Variable> shared = shared(graph, a, b);
    Map<List<Integer>, double[]> byRecord = new LinkedHashMap<>();
    for (int arm : shared.isEmpty() ? new int[0] : new int[] {a, b}) {
      IntStream.range(arm * graph.cells(), (arm + 1) * graph.cells())
          .filter(graph::isPossible)
          .forEach(
              cell ->
                  byRecord
                          .computeIfAbsent(
                              shared.stream().map(v -> graph.levelIn(cell, v)).toList(),
                              first -> new double[units.length])[cell] =
                      arm == a ? 1 : -1);
    }
    byRecord.forEach(
        (levels, signs) -> {
          if (IntStream.of(1, -1)
              .allMatch(
                  sign ->
                      IntStream.range(0, units.length)
                              .filter(cell -> signs[cell] == sign)
                              .mapToDouble(cell -> units[cell])
                              .sum()
                          >= FEWEST)) {
            margins.add(new SharedMargin(signs, -1));
            IntStream.range(0, shared.size())
                .filter(i -> shared.get(i).isReal() && levels.get(i) != Graph.UNSEEN)
                .forEach(
                    i ->
                        margins.add(
                            new SharedMargin(signs, graph.realOutcomes().indexOf(shared.get(i)))));
          }
        });
  }

  /** The responses that both arms record under the same causes and conditions. */
  private static List<Variable> shared(Graph graph, int a, int b) {
    Observation observation = graph.observation();
    SampleFrame first = observation.samples().get(observation.sampleOf(a));
    SampleFrame second = observation.samples().get(observation.sampleOf(b));
    Predicate<String> isAlike =
        name ->
            Objects.equals(
                observation.assignment(a).get(name), observation.assignment(b).get(name));
    List<Variable> shared = new ArrayList<>();
    Set<String> readAlike = new HashSet<>();
    for (Variable v : Observation.readingOrder(graph.variables())) {
      if (first.records(v)
          && second.records(v)
          && isAlike.test(v.name())
          && observation.causes(first, v).stream().allMatch(isAlike)
          && Observation.gates(v, graph.variables()).stream()
              .allMatch(gate -> readAlike.containsAll(gate.reads()))) {
        readAlike.add(v.name());
        if (!first.assigns(v)) {
          shared.add(v);
        }
      }
    }
    return shared;
  }

  /** Each row's value, whose means over the arms sum to zero in the population. */
  public double[] values(Sample sample) {
    int[] cells = sample.cells();
    // Measuring from one of the values keeps an offset from costing digits; the shares' own margin
    // makes up for it.
    double origin =
        outcome < 0
            ? 0
            : sample
                .outcomes()[
                IntStream.range(0, cells.length)
                    .filter(row -> signs[cells[row]] != 0)
                    .findFirst()
                    .orElseThrow()][
                outcome];
    return IntStream.range(0, cells.length)
        .mapToDouble(
            row ->
                signs[cells[row]] == 0
                    ? 0
                    : signs[cells[row]]
                        * (outcome < 0 ? 1 : sample.outcomes()[row][outcome] - origin))
        .toArray();
  }
}
