package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.data.Dataset;
import bracket.runtime.sampling.Resampler;
import bracket.runtime.sampling.SamplingDesign;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;

/**
 * The units of a response-type model. Each row stands for {@code counts} alike units.
 *
 * @param cells each row's cell, numbered across all arms
 * @param clusters each row's cluster; empty if units are independent
 * @param outcomes each row's real outcomes, NaN where unseen
 */
public record Sample(
    Graph graph,
    int[] cells,
    double[] counts,
    double[] weights,
    int[] clusters,
    double[][] outcomes,
    @Nullable Adjustment adjustment)
    implements SamplingDesign {

  /** A dataset's rows as a model's units. */
  public static Sample of(Graph graph, Dataset dataset, DataSpec spec) {
    List<double[]> randomized = graph.randomized().stream().map(dataset::column).toList();
    List<double[]> responses = graph.responses().stream().map(dataset::column).toList();
    List<double[]> real = graph.realOutcomes().stream().map(dataset::column).toList();
    int[] cells = new int[dataset.rows()];
    double[][] outcomes = new double[dataset.rows()][real.size()];
    int[] setting = new int[randomized.size()];
    int[] levels = new int[responses.size()];
    for (int row = 0; row < cells.length; row++) {
      for (int i = 0; i < setting.length; i++) {
        setting[i] = (int) randomized.get(i)[row];
      }
      for (int i = 0; i < levels.length; i++) {
        double value = responses.get(i)[row];
        levels[i] =
            Double.isNaN(value)
                ? 0
                : graph.responses().get(i).domain() instanceof Domain.Real domain
                    ? domain.levelOf(value)
                    : (int) value;
      }
      for (int i = 0; i < real.size(); i++) {
        outcomes[row][i] = real.get(i)[row];
      }
      cells[row] = Graph.code(graph.randomized(), setting) * graph.cells() + graph.cell(levels);
    }
    return new Sample(
        graph,
        cells,
        dataset.counts(),
        dataset.weights(),
        dataset.clusters(),
        outcomes,
        Adjustment.of(spec, dataset));
  }

  /** Independent units, by their number in each cell. */
  public static Sample ofCounts(Graph graph, double[] counts) {
    double[] ones = new double[counts.length];
    Arrays.fill(ones, 1);
    return new Sample(
        graph,
        IntStream.range(0, counts.length).toArray(),
        counts,
        ones,
        new int[0],
        new double[counts.length][0],
        null);
  }

  /** The same rows standing for other numbers of units, as in a resample. */
  public Sample withCounts(double[] others) {
    return new Sample(graph, cells, others, weights, clusters, outcomes, adjustment);
  }

  /** Without the exact outcomes, and so with fewer rows: what resampling the cells needs. */
  public Sample merged() {
    if (adjustment != null) {
      return this;
    }
    Map<List<Double>, Double> merged = new LinkedHashMap<>();
    for (int row = 0; row < rows(); row++) {
      merged.merge(
          List.of((double) cells[row], weights[row], clusters.length == 0 ? 0.0 : clusters[row]),
          counts[row],
          Double::sum);
    }
    IntFunction<DoubleStream> part =
        place -> merged.keySet().stream().mapToDouble(key -> key.get(place));
    return new Sample(
        graph,
        part.apply(0).mapToInt(cell -> (int) cell).toArray(),
        merged.values().stream().mapToDouble(count -> count).toArray(),
        part.apply(1).toArray(),
        clusters.length == 0
            ? clusters
            : part.apply(2).mapToInt(cluster -> (int) cluster).toArray(),
        new double[merged.size()][0],
        null);
  }

  /** Draws within the arms. */
  public Resampler resampler() {
    return new Resampler(counts, clusters, arms());
  }

  public int arm(int row) {
    return cells[row] / graph.cells();
  }

  public int[] arms() {
    return IntStream.range(0, rows()).map(this::arm).toArray();
  }

  /** Each row's share of its arm's weight. NaN marks an arm that is empty or not identified. */
  public double[] shares() {
    int perArm = graph.cells();
    double[] shares = new double[rows()];
    for (int row = 0; row < shares.length; row++) {
      shares[row] = counts[row] * weights[row];
    }
    if (adjustment != null) {
      List<Adjustment.Fitted> arms = adjustment.fit(this);
      for (int row = 0; row < shares.length; row++) {
        shares[row] *= arms.get(cells[row] / perArm).multipliers()[row];
      }
    }
    double[] totals = sums(shares, graph.arms(), perArm);
    for (int row = 0; row < shares.length; row++) {
      shares[row] /= totals[cells[row] / perArm];
    }
    return shares;
  }

  /** The probability of each cell given its arm. Adjusted ones can be negative. */
  public double[] probabilities() {
    return probabilities(shares());
  }

  private double[] probabilities(double[] shares) {
    double[] sums = sums(shares, graph.allCells(), 1);
    // Adjusted shares of both signs can cancel, and what rounding leaves is no probability.
    return adjustment == null
        ? sums
        : Arrays.stream(sums).map(p -> Math.abs(p) <= Tolerance.ROUNDING ? 0 : p).toArray();
  }

  /**
   * Sums by blocks of {@code cellsEach} cells, compensated so that rounding does not break ties.
   */
  private double[] sums(double[] values, int groups, int cellsEach) {
    Sum[] sums = Stream.generate(Sum::create).limit(groups).toArray(Sum[]::new);
    for (int row = 0; row < values.length; row++) {
      sums[cells[row] / cellsEach].add(values[row]);
    }
    return Arrays.stream(sums).mapToDouble(Sum::getAsDouble).toArray();
  }

  public double[] armSizes() {
    double[] sizes = new double[graph.arms()];
    for (int row = 0; row < rows(); row++) {
      sizes[arm(row)] += counts[row] * weights[row];
    }
    return sizes;
  }

  /** The distribution that bounds are computed on: any negative probability is set to zero. */
  public ObservedDistribution observed() {
    double[] shares = shares();
    double[] probabilities = probabilities(shares);
    if (Arrays.stream(probabilities).anyMatch(p -> p < 0)) {
      for (int arm = 0; arm < graph.arms(); arm++) {
        int first = arm * graph.cells();
        double total =
            Arrays.stream(probabilities, first, first + graph.cells()).filter(p -> p > 0).sum();
        for (int cell = first; cell < first + graph.cells(); cell++) {
          probabilities[cell] = Math.max(0, probabilities[cell]) / total;
        }
      }
    }
    double[] sizes = armSizes();
    double total = Arrays.stream(sizes).sum();
    return new ObservedDistribution(
        probabilities,
        Arrays.stream(sizes).map(size -> size / total).toArray(),
        exactValues(shares));
  }

  /** None if any cell's values cannot be made a distribution, since a mean would then be biased. */
  private Map<Integer, ObservedDistribution.Values> exactValues(double[] shares) {
    if (outcomes[0].length == 0) {
      return Map.of();
    }
    Map<Integer, List<Integer>> byCell =
        IntStream.range(0, rows())
            .filter(row -> shares[row] != 0 && !Double.isNaN(outcomes[row][0]))
            .boxed()
            .collect(Collectors.groupingBy(row -> cells[row]));
    Map<Integer, ObservedDistribution.Values> exact = new TreeMap<>();
    byCell.forEach(
        (cell, rows) -> {
          double total = rows.stream().mapToDouble(row -> shares[row]).sum();
          if (total > 0) {
            SignedValues.proper(
                    new ObservedDistribution.Values(
                        rows.stream().map(row -> outcomes[row]).toArray(double[][]::new),
                        rows.stream().mapToDouble(row -> shares[row] / total).toArray()))
                .ifPresent(values -> exact.put(cell, values));
          }
        });
    return exact.size() == byCell.size() ? exact : Map.of();
  }

  /**
   * Its distribution as that of so many independent units an arm, without weights or adjustment.
   */
  public Sample asIndependent(double perArm) {
    double[] ones = new double[cells.length];
    Arrays.fill(ones, 1);
    return new Sample(
        graph,
        cells,
        Arrays.stream(shares()).map(share -> Math.max(0, share) * perArm).toArray(),
        ones,
        new int[0],
        outcomes,
        null);
  }
}
