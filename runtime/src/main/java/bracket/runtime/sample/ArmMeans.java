package bracket.runtime.sample;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.DegreesOfFreedom;
import bracket.runtime.sampling.Leverage;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sampling error of means within a sample's arms, whatever is averaged: a cell's indicator, or
 * a program's dual prices. It allows for weights, clusters and {@code adjust for}.
 */
public final class ArmMeans implements SampleMeans {
  private final Sample sample;
  private final int[] arms;
  private final double[] shares;
  private final List<Adjustment.Fitted> fits;
  private final @Nullable SecondStage second;

  /** For each arm, the sum of its units' weights times their multipliers. */
  private final double[] totals;

  /** For each row, what its residual's influence is multiplied by. */
  private final double[] inflation;

  private final SamplingDesign design;
  private final DegreesOfFreedom df;
  private final double factor;

  /**
   * If it is {@code corrected} for small samples, throws {@link TooFewDrawsException} where the
   * sample cannot show its error.
   */
  public ArmMeans(Sample sample, boolean corrected) {
    this.sample = sample;
    arms = sample.arms();
    shares = sample.shares();
    second = sample.second();
    Adjustment adjustment = sample.adjustment();
    fits = adjustment == null ? List.of() : adjustment.fit(sample);
    totals = sample.armSizes();
    for (int arm = 0; arm < fits.size(); arm++) {
      totals[arm] = Vectors.dot(fits.get(arm).multipliers(), masses(arm));
    }
    inflation = new double[sample.rows()];
    Arrays.fill(inflation, 1);
    factor = corrected ? 1 : Covariance.usualFactor(sample);
    List<Leverage> leverages =
        !corrected
            ? List.of()
            : second == null
                ? leverages(sample, !fits.isEmpty())
                : second.leverages(sample, inflation);
    boolean byBlocks =
        adjustment != null
            && fits.size() > 2
            && leverages.stream().anyMatch(Leverage::isSaturated)
            && holdWholeClusters(adjustment.blocks());
    design = byBlocks ? blocks(Objects.requireNonNull(adjustment)) : sample;
    leverages = byBlocks ? leverages(design, false) : leverages;
    for (int arm = 0; arm < leverages.size(); arm++) {
      if (leverages.get(arm).isSaturated()) {
        throw new TooFewDrawsException(
            "the results for "
                + (totals.length == 1 ? "the sample" : sample.graph().armName(arm))
                + " rest on a single "
                + sample.drawn()
                + (fits.isEmpty() ? "" : ", given the covariates")
                + ", which cannot show its sampling error");
      }
      leverages.get(arm).inflate(inflation);
    }
    df = new DegreesOfFreedom(leverages);
  }

  private double[] masses(int arm) {
    double[] masses = new double[arms.length];
    Arrays.setAll(
        masses, row -> arms[row] == arm ? sample.counts()[row] * sample.weights()[row] : 0);
    return masses;
  }

  private boolean holdWholeClusters(int[] blocks) {
    int[] blockOf = new int[sample.clusterCount()];
    int[] clusters = sample.clusters();
    IntStream.range(0, clusters.length).forEach(row -> blockOf[clusters[row]] = blocks[row]);
    return IntStream.range(0, clusters.length)
        .allMatch(row -> blockOf[clusters[row]] == blocks[row]);
  }

  /**
   * With one draw of an arm in a block, as in matched triples, its residual is zero. Only the
   * differences between blocks then show the error, so each block counts as one draw.
   */
  private SamplingDesign blocks(Adjustment adjustment) {
    return SamplingDesign.of(sample.counts(), sample.weights(), adjustment.blocks());
  }

  private List<Leverage> leverages(SamplingDesign drawn, boolean fromRegression) {
    double[] weights = new double[arms.length];
    Arrays.setAll(
        weights,
        row ->
            sample.weights()[row] * (fits.isEmpty() ? 1 : fits.get(arms[row]).multipliers()[row]));
    Map<Integer, IntStream.Builder> rows = new TreeMap<>();
    for (int row = 0; row < arms.length; row++) {
      rows.computeIfAbsent(arms[row], arm -> IntStream.builder()).add(row);
    }
    List<Leverage> leverages = new ArrayList<>();
    rows.forEach(
        (arm, own) ->
            leverages.add(
                new Leverage(
                    drawn,
                    own.build().toArray(),
                    weights,
                    fromRegression ? regressionLeverages(fits.get(arm)) : null)));
    return leverages;
  }

  private double[] regressionLeverages(Adjustment.Fitted fit) {
    int[] draws =
        sample.isClustered() ? sample.clusters() : IntStream.range(0, arms.length).toArray();
    double[] multipliers = fit.multipliers();
    double[] leverages = fit.projection().leverages(draws, multipliers);
    // With two arms the multipliers are the arm's own regressor, net of the others.
    double squares = fit.projection().inner(multipliers, multipliers);
    for (int row = 0; row < arms.length; row++) {
      double count = sample.counts()[row];
      leverages[draws[row]] +=
          fits.size() == 2
              ? count * sample.weights()[row] * multipliers[row] * multipliers[row] / squares
              : 0;
      leverages[draws[row]] /= sample.isClustered() || count == 0 ? 1 : count;
    }
    return leverages;
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public SamplingDesign design() {
    return design;
  }

  @Override
  public DegreesOfFreedom df() {
    return df;
  }

  /** Each row's part in its arm's mean. */
  public double[] shares() {
    return shares;
  }

  double[] inflation() {
    return inflation;
  }

  /** What the sum of the influences' products is multiplied by. */
  double factor() {
    return factor;
  }

  /** Each arm's mean of a value that every row has. */
  public double[] means(double[] values) {
    // Measuring from one of an arm's values keeps an offset from costing digits.
    double[] origins = new double[totals.length];
    for (int row = 0; row < values.length; row++) {
      origins[arms[row]] = values[row];
    }
    double[] means = new double[totals.length];
    for (int row = 0; row < values.length; row++) {
      means[arms[row]] += shares[row] * (values[row] - origins[arms[row]]);
    }
    Vectors.add(means, 1, origins);
    return means;
  }

  /**
   * With an adjustment, the influence of a unit of each row on one arm's mean, before its weight.
   */
  double[] adjustedInfluences(int arm, IntToDoubleFunction deviation) {
    double[] deviations = new double[arms.length];
    Arrays.setAll(deviations, row -> arms[row] == arm ? deviation.applyAsDouble(row) : 0);
    double[] errors = fits.get(arm).projection().residual(deviations);
    double[] influences = new double[arms.length];
    Arrays.setAll(
        influences,
        row ->
            (onError(arm, row) * errors[row] + onFitted(row) * (deviations[row] - errors[row]))
                / totals[arm]);
    return influences;
  }

  private double onError(int arm, int row) {
    return fits.size() == 2 || arms[row] == arm
        ? inflation[row] * fits.get(arm).multipliers()[row]
        : 0;
  }

  /**
   * With more than two arms a prediction is averaged, which adds the error of the covariates'
   * means.
   */
  private double onFitted(int row) {
    return fits.size() == 2 ? 0 : design instanceof Sample ? 1 : inflation[row];
  }

  @Override
  public double[][] cellCovariance() {
    return CellInfluences.covariance(this);
  }

  @Override
  public double[] scores(double[] values) {
    return Covariance.scores(design, influences(values), Math.sqrt(factor));
  }

  /** The influence of a unit of each row on the sum, over the arms, of the mean of a value. */
  double[] influences(double[] values) {
    if (second != null) {
      double[] own = second.influences(sample, values);
      Arrays.setAll(own, row -> sample.weights()[row] * inflation[row] * own[row]);
      return own;
    }
    double[] means = means(values);
    double[] influences = new double[values.length];
    for (int arm = 0; arm < fits.size(); arm++) {
      double mean = means[arm];
      Vectors.add(influences, 1, adjustedInfluences(arm, row -> values[row] - mean));
    }
    double[] weights = sample.weights();
    for (int row = 0; row < values.length; row++) {
      influences[row] =
          weights[row]
              * (fits.isEmpty()
                  ? inflation[row] * (values[row] - means[arms[row]]) / totals[arms[row]]
                  : influences[row]);
    }
    return influences;
  }

  /**
   * The rows' shares after a reweighting of the draws. This is the transpose of {@link #scores}: it
   * moves the sum of any value's means by the inner product of that value's scores with {@code
   * move}.
   */
  public double[] reweighted(double[] move) {
    double[] counts = sample.counts();
    double[] weights = sample.weights();
    int[] clusters = design.clusters();
    double[] pulls = new double[arms.length];
    for (int row = 0; row < pulls.length; row++) {
      pulls[row] =
          Math.sqrt(factor)
              * weights[row]
              * (clusters.length > 0
                  ? move[clusters[row]] * counts[row]
                  : move[row] * Math.sqrt(counts[row]));
    }
    if (second != null) {
      Arrays.setAll(pulls, row -> inflation[row] * pulls[row]);
      double[] moved = second.changes(sample, pulls);
      Vectors.add(moved, 1, shares);
      return moved;
    }
    double[] changes = new double[arms.length];
    for (int row = 0; fits.isEmpty() && row < changes.length; row++) {
      changes[row] = inflation[row] * pulls[row] / totals[arms[row]];
    }
    for (int arm = 0; arm < fits.size(); arm++) {
      int own = arm;
      double[] onErrors = new double[arms.length];
      Arrays.setAll(onErrors, row -> (onError(own, row) - onFitted(row)) * pulls[row]);
      double[] back = fits.get(arm).projection().residualTransposed(onErrors);
      for (int row = 0; row < changes.length; row++) {
        changes[row] +=
            arms[row] == arm ? (back[row] + onFitted(row) * pulls[row]) / totals[arm] : 0;
      }
    }
    double[] sums = new double[totals.length];
    for (int row = 0; row < changes.length; row++) {
      sums[arms[row]] += changes[row];
    }
    Arrays.setAll(changes, row -> changes[row] + shares[row] * (1 - sums[arms[row]]));
    return changes;
  }

  @Override
  public double[] scoresOfInfluences(double[] influences) {
    double[] inflated = new double[influences.length];
    Arrays.setAll(inflated, row -> inflation[row] * influences[row]);
    return Covariance.scores(design, inflated, Math.sqrt(factor));
  }

  @Override
  public double[] effectiveSizes() {
    double[] squares = new double[totals.length];
    double[] shown = sample.shown();
    for (int row = 0; row < shares.length; row++) {
      squares[arms[row]] += shares[row] == 0 ? 0 : shares[row] * shares[row] / shown[row];
    }
    return Arrays.stream(squares).map(sum -> 1 / sum).toArray();
  }
}
