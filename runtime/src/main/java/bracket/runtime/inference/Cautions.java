package bracket.runtime.inference;

import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.program.AdmissibleTypes;
import bracket.grammar.tree.Role;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Numbers;
import bracket.runtime.sample.Adjustment;
import bracket.runtime.sample.Sample;
import bracket.runtime.sample.SampleMeans;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.SamplingDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Warns of samples in which the tests' approximations are known to be poor. */
record Cautions(Study study, Inference inference, Set<Method> used) {
  private static final int THIN = 5;

  /**
   * A covariate cell with fewer units in an arm is small; so large a share of units in such cells
   * is many.
   */
  private static final int SMALL_BLOCK = 8;

  private static final double MANY_SMALL = 0.2;

  /** An arm is large if it averages at least this many units per cell. */
  private static final int AMPLE = 25;

  /** With more regressors a draw than this, an uncorrected variance is over 5% too small. */
  private static final double MANY_REGRESSORS = 0.05;

  /**
   * For the methods used.
   *
   * @param covariance the cells' uncorrected one, if a method needed it
   * @param corrected the arms' means with their corrections, likewise
   * @param lacksInterval whether subsampling met a sample that refutes the model
   */
  List<String> all(
      @Nullable CellCovariance covariance, @Nullable SampleMeans corrected, boolean lacksInterval) {
    List<String> warnings = new ArrayList<>();
    if (corrected != null && used.stream().anyMatch(Method::isCorrected)) {
      warnings.addAll(EffectiveSize.ofCorrected(corrected.design(), corrected.df().fewest()));
    }
    warnings.addAll(smallBlocks());
    if (used.stream().allMatch(Method::isCorrected)) {
      return warnings;
    }
    List<String> reasons = new ArrayList<>();
    warnings.addAll(uncorrected(covariance, reasons));
    Adjustment adjustment = study.sample().adjustment();
    if (adjustment != null
        && adjustment.rank(study.sample()) - 1 > MANY_REGRESSORS * study.sample().independent()) {
      reasons.add("many regressors for the number of " + study.sample().drawn() + "s");
    }
    if (lacksInterval) {
      reasons.add("a real outcome in a sample that refutes the model");
    }
    boolean byDefault =
        used.stream()
            .anyMatch(
                method ->
                    !method.isCorrected()
                        && (method.kind() == inference.usual(true).kind()
                            || method.kind() == inference.usual(false).kind()));
    warnings.addAll(inference.advice(byDefault ? reasons : List.of()));
    return warnings;
  }

  /** Warns of covariate cells too small for the normal approximation within them. */
  private List<String> smallBlocks() {
    Sample sample = study.sample();
    Graph graph = sample.graph();
    if (!graph.hasCovariates()) {
      return List.of();
    }
    double[][] units = new double[graph.blocks().count()][graph.arms()];
    IntStream.range(0, sample.rows())
        .forEach(
            row ->
                units[graph.blockOf(sample.cells()[row])][sample.arm(row)] += sample.counts()[row]);
    List<double[]> small =
        Arrays.stream(units)
            .filter(
                arms -> arms[0] > 0 && Arrays.stream(arms).anyMatch(count -> count < SMALL_BLOCK))
            .toList();
    double share = small.stream().flatMapToDouble(Arrays::stream).sum() / sample.units();
    return share < MANY_SMALL
        ? List.of()
        : List.of(
            small.size()
                + " covariate cells, with "
                + Numbers.percent(share)
                + " of the units, have fewer than "
                + SMALL_BLOCK
                + " units in some arm. An average effect that is a point is unharmed. Other bounds"
                + " are too narrow in such cells, by more than their intervals may allow for; merge"
                + " cells.");
  }

  private List<String> uncorrected(@Nullable CellCovariance covariance, List<String> reasons) {
    Sample sample = study.sample();
    double[] shares = sample.shares();
    double[] shown = sample.shown();
    double[] weights =
        IntStream.range(0, shares.length)
            .mapToDouble(row -> shares[row] == 0 ? 0 : shares[row] / shown[row])
            .toArray();
    List<String> warnings =
        new ArrayList<>(
            EffectiveSize.ofClusters(
                SamplingDesign.of(shown, weights, sample.clusters()),
                sample.arms(),
                sample.graph()::armName));
    if (!warnings.isEmpty()) {
      reasons.add(EffectiveSize.FEW_CLUSTERS);
    }
    SamplingDesign unclustered = SamplingDesign.of(shown, weights, new int[0]);
    double[] counts = new double[sample.graph().allCells()];
    IntStream.range(0, sample.rows())
        .boxed()
        .collect(Collectors.groupingBy(row -> sample.cells()[row]))
        .forEach(
            (cell, rows) ->
                counts[cell] =
                    EffectiveSize.of(unclustered, rows.stream().mapToInt(row -> row).toArray()));
    long thin = Arrays.stream(counts).filter(count -> count > 0 && count < THIN).count();
    if (thin > 0) {
      warnings.add(
          "Cells are thin: "
              + thin
              + " of "
              + Arrays.stream(counts).filter(count -> count > 0).count()
              + " occupied cells"
              + (thin == 1 ? " holds" : " hold")
              + " fewer than "
              + THIN
              + (Arrays.stream(counts).allMatch(count -> count == Math.rint(count))
                  ? " units"
                  : " units' worth of weight")
              + ", so tests and intervals may not hold their level.");
    }
    List<String> empty = emptyByChance(study, counts);
    if (thin > 0 || !empty.isEmpty()) {
      reasons.add("thin or empty cells");
    }
    if (!empty.isEmpty()) {
      warnings.add(
          (empty.size() == 1 ? "One cell is" : empty.size() + " cells are")
              + " empty, though allowed: "
              + empty.get(0)
              + (empty.size() == 1 ? "" : " and others")
              + ". Tests and intervals take an empty cell to be impossible, and are too sure if it"
              + " is only rare.");
    }
    if (covariance != null
        && sample.second() == null
        && covariance.isSingular(
            1 + (sample.graph().arms() - 1) * sample.graph().blocks().count())) {
      warnings.add(
          "The covariance of the cells is singular, with rank "
              + covariance.root().size()
              + ", as when there are fewer clusters than cells. Tests treat the other directions as"
              + " known exactly, and their p-values lean on that.");
    }
    return warnings;
  }

  /**
   * Empty cells that the assumptions allow. A treatment that nobody in a large arm takes is taken
   * to be empty by design, and is left out; an outcome value that does not occur is not.
   */
  private static List<String> emptyByChance(Study study, double[] counts) {
    Graph graph = study.model().graph();
    IntFunction<List<Integer>> upstream =
        cell ->
            graph.variables().stream()
                .filter(v -> v.role() != Role.OUTCOME)
                .map(v -> graph.levelIn(cell, v))
                .toList();
    Set<List<Integer>> taken =
        IntStream.range(0, counts.length)
            .filter(cell -> counts[cell] > 0)
            .mapToObj(upstream)
            .collect(Collectors.toSet());
    IntPredicate inSmallArm =
        cell ->
            Arrays.stream(
                        counts,
                        cell - cell % graph.cells(),
                        cell - cell % graph.cells() + graph.cells())
                    .sum()
                < (double) AMPLE * graph.cells();
    AdmissibleTypes types =
        study
            .programs()
            .admissible(
                Inferences.discrete(study.model().analysis().baseline()).stream()
                    .map(
                        a -> a.withClaim(new Claim(a.claim().condition(), a.claim().constraints())))
                    .toList(),
                List.of());
    return IntStream.range(0, Math.min(counts.length, CellCovariance.CELLS))
        .filter(
            cell ->
                counts[cell] == 0
                    && study.observed().share(graph, graph.blockOf(cell)) > 0
                    && (taken.contains(upstream.apply(cell)) || inSmallArm.test(cell)))
        .filter(types::canShow)
        .mapToObj(graph::cellName)
        .toList();
  }
}
