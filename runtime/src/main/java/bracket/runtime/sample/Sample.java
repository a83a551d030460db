package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.data.Dataset;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Resampler;
import bracket.runtime.sampling.SamplingDesign;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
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
 * @param outcomes each row's real outcomes, NaN where all are unseen
 * @param second what a second randomization adds, if the model has one
 */
public record Sample(
    Graph graph,
    int[] cells,
    double[] counts,
    double[] weights,
    int[] clusters,
    double[][] outcomes,
    @Nullable Adjustment adjustment,
    @Nullable SecondStage second)
    implements SamplingDesign {
  /** Without a second randomization. */
  public Sample(
      Graph graph,
      int[] cells,
      double[] counts,
      double[] weights,
      int[] clusters,
      double[][] outcomes,
      @Nullable Adjustment adjustment) {
    this(graph, cells, counts, weights, clusters, outcomes, adjustment, null);
  }

  /** A dataset's rows as a model's units. */
  public static Sample of(Graph graph, Dataset dataset, DataSpec spec) {
    return new SampleBuilder(graph, dataset).build(spec);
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
    return new Sample(graph, cells, others, weights, clusters, outcomes, adjustment, second);
  }

  public Sample withWeights(double[] others) {
    return new Sample(graph, cells, counts, others, clusters, outcomes, adjustment, second);
  }

  /** Without the exact outcomes, and so with fewer rows: what resampling the cells needs. */
  public Sample merged() {
    if (adjustment != null || second != null) {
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

  /** The rows of each block that has any, in order. */
  public SortedMap<Integer, int[]> rowsByBlock() {
    SortedMap<Integer, IntStream.Builder> builders = new TreeMap<>();
    for (int row = 0; row < cells.length; row++) {
      builders.computeIfAbsent(graph.blockOf(cells[row]), first -> IntStream.builder()).add(row);
    }
    SortedMap<Integer, int[]> rows = new TreeMap<>();
    builders.forEach((block, own) -> rows.put(block, own.build().toArray()));
    return rows;
  }

  /** Some of its rows, as a sample of the same model. */
  public Sample ofRows(int[] rows) {
    return ofRows(rows, graph, cell -> cell);
  }

  /** The rows of one block, as a sample of the model without covariates. */
  public Sample block(int[] rows) {
    return ofRows(rows, graph.withinBlock(), graph::cellWithinBlock);
  }

  private Sample ofRows(int[] rows, Graph model, IntUnaryOperator cell) {
    int[] own = isClustered() ? Arrays.stream(rows).map(row -> clusters[row]).toArray() : clusters;
    int[] kept = Arrays.stream(own).distinct().sorted().toArray();
    return new Sample(
        model,
        Arrays.stream(rows).map(row -> cell.applyAsInt(cells[row])).toArray(),
        Vectors.pick(counts, rows),
        Vectors.pick(weights, rows),
        Arrays.stream(own).map(cluster -> Arrays.binarySearch(kept, cluster)).toArray(),
        Arrays.stream(rows).mapToObj(row -> outcomes[row]).toArray(double[][]::new),
        adjustment == null ? null : adjustment.ofRows(rows));
  }

  public Resampler resampler() {
    return new Resampler(counts, clusters, strata());
  }

  /** Each row's arm, apart from any second randomization: resamples keep these groups' sizes. */
  public int[] strata() {
    int[] groups = IntStream.range(0, graph.arms()).map(graph.observation()::firstStage).toArray();
    return IntStream.range(0, rows()).map(row -> groups[arm(row)]).toArray();
  }

  /** How many units each row shows in its arm, also if it is a copy that has no count. */
  public double[] shown() {
    return second == null ? counts : Vectors.pick(counts, second.origins());
  }

  public int arm(int row) {
    return cells[row] / graph.cells();
  }

  public int[] arms() {
    return IntStream.range(0, rows()).map(this::arm).toArray();
  }

  /**
   * Each row's share of its arm's weight. With covariates, each block weighs in every arm as it
   * does in the whole sample. NaN marks an arm that is empty or not identified, in any block.
   */
  public double[] shares() {
    if (graph.hasCovariates()) {
      return CovariateCells.shares(this);
    } else if (second != null) {
      return second.shares(this);
    }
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
    if (second != null) {
      return second.armSizes(this);
    }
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
      int size = graph.withinBlock().cells();
      for (int first = 0; first < probabilities.length; first += size) {
        double total = Arrays.stream(probabilities, first, first + size).filter(p -> p > 0).sum();
        double share =
            graph.hasCovariates() ? Arrays.stream(probabilities, first, first + size).sum() : 1;
        for (int cell = first; cell < first + size && total > 0; cell++) {
          probabilities[cell] = share * Math.max(0, probabilities[cell]) / total;
        }
      }
    }
    double[] sizes = armSizes();
    IntStream.range(0, sizes.length)
        .filter(arm -> !graph.observation().showsArmShare(arm))
        .forEach(arm -> sizes[arm] = 0);
    if (Arrays.stream(sizes).allMatch(size -> size == 0)) {
      Arrays.fill(sizes, 1);
    }
    double total = Arrays.stream(sizes).sum();
    double[] armShares = Arrays.stream(sizes).map(size -> size / total).toArray();
    return new ObservedDistribution(
        probabilities,
        armShares,
        exactValues(shares),
        graph.hasCovariates() ? CovariateCells.armShares(this) : new double[][] {armShares});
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
    if (graph.hasCovariates()) {
      double scale = perArm * graph.arms() / Vectors.dot(counts, weights);
      return new Sample(
          graph,
          cells,
          IntStream.range(0, rows())
              .mapToDouble(row -> scale * counts[row] * weights[row])
              .toArray(),
          ones,
          new int[0],
          outcomes,
          adjustment);
    }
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
