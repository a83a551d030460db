package bracket.runtime.tighten;

import bracket.compiler.model.BaselineColumns;
import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.results.WeightingSummary;
import bracket.runtime.sample.CovariateCells;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import bracket.runtime.sample.ScoreOverlap;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.SamplingDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Each unit's chance of each arm.
 *
 * @param chances by arm, then by row
 * @param shares of each arm in the sample
 * @param varies whether the chances differ between units
 * @param limited how many units had an estimated chance raised to {@link #LEAST}
 */
record Assignment(
    Sample sample, double[][] chances, double[] shares, boolean varies, long limited) {
  /** An estimated chance is at least this, so that no one unit decides a mean. */
  static final double LEAST = 0.01;

  /** An arm whose effective size is below this share of its units gets a warning. */
  private static final double THIN = 0.25;

  static Assignment of(LoadedModel loaded, BaselineColumns columns, CrossFitting fitting) {
    Sample sample = loaded.sample();
    Graph graph = sample.graph();
    double[] sizes = sample.armSizes();
    double[] shares = Vectors.scaled(sizes, 1 / Arrays.stream(sizes).sum());
    double[][] chances = new double[graph.arms()][sample.rows()];
    double limited = 0;
    if (columns.isEstimated()) {
      chances = fitting.propensities();
      double least = Math.min(LEAST, Arrays.stream(shares).min().orElseThrow() / 4);
      for (int row = 0; row < sample.rows(); row++) {
        boolean isLow = false;
        for (double[] ofArm : chances) {
          isLow |= ofArm[row] < least;
          ofArm[row] = Math.max(least, ofArm[row]);
        }
        limited += isLow ? sample.counts()[row] : 0;
      }
    } else if (columns.propensity() != null) {
      chances[1] =
          loaded.dataset().covariate(columns.propensity(), ColumnRequest.Kind.CHANCE).values();
      chances[0] = Arrays.stream(chances[1]).map(chance -> 1 - chance).toArray();
    } else {
      double[][] byBlock =
          graph.hasCovariates() ? CovariateCells.armShares(sample) : new double[][] {shares};
      for (int arm = 0; arm < chances.length; arm++) {
        int own = arm;
        Arrays.setAll(chances[arm], row -> byBlock[graph.blockOf(sample.cells()[row])][own]);
      }
    }
    return new Assignment(
        sample, chances, shares, columns.hasPropensity() || graph.hasCovariates(), (long) limited);
  }

  /** The chance of the arm that a row is in. */
  double own(int row) {
    return chances[sample.arm(row)][row];
  }

  /** Each row's weight over its chance, with which every arm stands for the whole population. */
  double[] inverseWeights() {
    return IntStream.range(0, sample.rows())
        .mapToDouble(row -> sample.weights()[row] / own(row))
        .toArray();
  }

  TighteningSummary.Propensity describe(boolean isEstimated) {
    Graph graph = sample.graph();
    double[] scores = chances[chances.length - 1];
    SamplingDesign weighted = SamplingDesign.of(sample.counts(), inverseWeights(), new int[0]);
    List<WeightingSummary.Overlap> overlap = new ArrayList<>();
    List<Double> sizes = new ArrayList<>();
    for (int arm = 0; arm < chances.length; arm++) {
      int own = arm;
      int[] rows =
          IntStream.range(0, sample.rows()).filter(row -> sample.arm(row) == own).toArray();
      overlap.add(ScoreOverlap.of(graph.armName(arm), sample, rows, scores));
      sizes.add(Tolerance.tidy(EffectiveSize.of(weighted, rows), 1 / Tolerance.LOOSE));
    }
    return new TighteningSummary.Propensity(
        isEstimated,
        "P(" + graph.armName(chances.length - 1) + " | baseline)",
        overlap,
        sizes,
        limited);
  }

  List<String> warnings(TighteningSummary.Propensity described) {
    List<String> warnings = new ArrayList<>();
    if (limited > 0) {
      warnings.add(
          "Poor overlap: "
              + limited
              + " units have almost no estimated chance of some arm. Their weights are capped, so"
              + " the results rest on the predictions there. To leave such units out, use"
              + " 'where'.");
    }
    for (int arm = 0; arm < chances.length; arm++) {
      WeightingSummary.Overlap group = described.overlap().get(arm);
      if (described.effectiveSizes().get(arm) < THIN * (double) group.units()) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "Extreme weights leave %s an effective sample size of %,.0f, of %,d units.",
                group.group(),
                described.effectiveSizes().get(arm),
                group.units()));
      }
    }
    if (!described.estimated() && isMiscalibrated()) {
      warnings.add(
          "The 'propensity' does not fit the data: its mean is "
              + Numbers.brief(Vectors.dot(sample.counts(), chances[1]) / sample.units())
              + ", but a share "
              + Numbers.brief((double) described.overlap().get(1).units() / sample.units())
              + " of the units have "
              + sample.graph().armName(1)
              + ", or they have it where it is less likely. It must be the chance of that arm.");
    }
    return warnings;
  }

  /**
   * Whether the arms stray from a known propensity by over four standard errors, in level or in
   * slope.
   */
  private boolean isMiscalibrated() {
    double mean = Vectors.dot(sample.counts(), chances[1]) / sample.units();
    return Stream.<IntToDoubleFunction>of(
            row -> 1,
            row -> Math.abs(chances[1][row] - mean) < Tolerance.GAP ? 0 : chances[1][row] - mean)
        .anyMatch(
            factor -> {
              double[] errors = new double[sample.rows()];
              Arrays.setAll(
                  errors, row -> factor.applyAsDouble(row) * (sample.arm(row) - chances[1][row]));
              return Math.abs(Vectors.dot(sample.counts(), errors))
                  > 4 * Vectors.norm(Covariance.scores(sample, errors, 1));
            });
  }
}
