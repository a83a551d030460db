package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Observation;
import bracket.compiler.model.Variable;
import bracket.runtime.data.Dataset;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Places a dataset's rows in a model's arms and cells. */
final class SampleBuilder {
  private final Graph graph;
  private final Dataset dataset;
  private final Observation observation;
  private final List<double[]> responses;
  private final List<double[]> real;
  private final List<List<Variable>> assigned;
  private final IdentityHashMap<Variable, double[]> columns = new IdentityHashMap<>();

  /** What stands for a real value that is unseen beside one that is seen. No mean reads it. */
  private final double[] fillers;

  SampleBuilder(Graph graph, Dataset dataset) {
    this.graph = graph;
    this.dataset = dataset;
    observation = graph.observation();
    graph.variables().forEach(variable -> columns.put(variable, dataset.column(variable)));
    responses = graph.responses().stream().map(this::column).toList();
    real = graph.realOutcomes().stream().map(this::column).toList();
    assigned =
        IntStream.range(0, observation.samples().size()).mapToObj(observation::assigned).toList();
    fillers = IntStream.range(0, real.size()).mapToDouble(this::filler).toArray();
  }

  private double[] column(Variable variable) {
    return Objects.requireNonNull(columns.get(variable));
  }

  private double filler(int outcome) {
    if (observation.isComplete()) {
      return Double.NaN;
    }
    double[] seen =
        Arrays.stream(real.get(outcome)).filter(value -> !Double.isNaN(value)).sorted().toArray();
    Domain.Real range = graph.realOutcomes().get(outcome).range();
    return seen.length > 0
        ? seen[seen.length / 2]
        : Math.max(range.low(), Math.min(range.high(), 0));
  }

  Sample build(DataSpec spec) {
    int[] blocks = CovariateCells.blocks(graph, dataset);
    int[] cells = new int[dataset.rows()];
    Arrays.setAll(cells, row -> graph.cellOfBlock(blocks[row], cell(row)));
    Optional<Variable> second = observation.secondRandomization();
    if (second.isPresent()) {
      return withCopies(cells, column(second.get()));
    }
    return new Sample(
        graph,
        cells,
        dataset.counts(),
        dataset.weights(),
        dataset.clusters(),
        outcomes(cells, row -> row),
        Adjustment.of(spec, dataset));
  }

  /** What is unseen is given its first level, which its cell then hides. */
  private int cell(int row) {
    int code = 0;
    for (Variable variable : assigned.get(dataset.sample(row))) {
      double level = column(variable)[row];
      code = code * variable.size() + (Double.isNaN(level) ? 0 : (int) level);
    }
    int arm = observation.arm(dataset.sample(row), code);
    int[] levels = new int[responses.size()];
    for (int i = 0; i < levels.length; i++) {
      double value = responses.get(i)[row];
      levels[i] =
          Double.isNaN(value)
              ? 0
              : graph.responses().get(i).domain() instanceof Domain.Real domain
                  ? domain.levelOf(value)
                  : (int) value;
    }
    return arm * graph.withinBlock().cells() + graph.cell(arm, levels);
  }

  private double[][] outcomes(int[] cells, IntUnaryOperator origin) {
    double[][] outcomes = new double[cells.length][real.size()];
    Map<Integer, Boolean> shows = new HashMap<>();
    for (int row = 0; row < cells.length && !real.isEmpty(); row++) {
      boolean showsAny = shows.computeIfAbsent(cells[row], graph::showsRealValue);
      for (int i = 0; i < real.size(); i++) {
        double value = real.get(i)[origin.applyAsInt(row)];
        outcomes[row][i] = !showsAny ? Double.NaN : Double.isNaN(value) ? fillers[i] : value;
      }
    }
    return outcomes;
  }

  private Sample withCopies(int[] counted, double[] second) {
    IntStream.Builder cells = IntStream.builder();
    IntStream.Builder copied = IntStream.builder();
    BitSet eligible = new BitSet();
    Map<Integer, int[]> copies = new HashMap<>();
    for (int row = 0; row < counted.length; row++) {
      eligible.set(row, !Double.isNaN(second[row]));
      for (int cell :
          eligible.get(row) ? new int[0] : copies.computeIfAbsent(counted[row], this::copies)) {
        cells.add(cell);
        copied.add(row);
      }
    }
    int[] all = IntStream.concat(Arrays.stream(counted), cells.build()).toArray();
    int[] origins = IntStream.concat(IntStream.range(0, counted.length), copied.build()).toArray();
    return new Sample(
        graph,
        all,
        Arrays.copyOf(dataset.counts(), all.length),
        Vectors.pick(dataset.weights(), origins),
        dataset.isClustered()
            ? Arrays.stream(origins).map(row -> dataset.clusters()[row]).toArray()
            : dataset.clusters(),
        outcomes(all, row -> origins[row]),
        null,
        new SecondStage(origins, eligible));
  }

  private int[] copies(int cell) {
    int first = cell / graph.cells();
    return IntStream.range(first + 1, graph.arms())
        .filter(arm -> observation.firstStage(arm) == first)
        .map(arm -> graph.cellIn(arm, cell))
        .toArray();
  }
}
