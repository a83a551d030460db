package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.runtime.data.Frame;
import bracket.runtime.lp.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Covariates given which the arms are random. A cell's probability is a weighted mean within its
 * arm.
 *
 * <p>With two arms it is the coefficient on the arm's indicator in a regression of {@code 1{arm and
 * cell}} on that indicator and the covariates: by Frisch and Waugh, a mean weighted by the
 * indicator's residual. With an {@code instrument} it is two-stage least squares, and the
 * instrument's residual takes that place. With more arms those weights would describe a different
 * population in each, so a cell is regressed on the covariates within its arm, and the prediction
 * is averaged over everyone.
 *
 * @param covariates regressors by column, without the intercept
 */
public record Adjustment(List<double[]> covariates, double @Nullable [] instrument) {
  /** A plan's adjustment, if it has one. Its columns start at the frame's need {@code first}. */
  public static @Nullable Adjustment of(DataSpec spec, Frame frame, int first) {
    int end = first + spec.adjust().size();
    return !spec.isAdjusted()
        ? null
        : new Adjustment(
            IntStream.range(first, end).mapToObj(frame::regressors).flatMap(List::stream).toList(),
            spec.instrument() == null ? null : frame.columns()[end]);
  }

  /**
   * One arm's regression, and what multiplies each row's weight; NaN if the arm is not identified.
   */
  record Fitted(Projection projection, double[] multipliers) {}

  List<Fitted> fit(Sample sample) {
    double[] masses = masses(sample, arm -> true);
    Projection pooled = new Projection(covariates, masses);
    List<Fitted> arms = new ArrayList<>();
    for (int arm = 0; arm < sample.graph().arms(); arm++) {
      int own = arm;
      boolean identified;
      if (sample.graph().arms() > 2) {
        Projection within = new Projection(covariates, masses(sample, other -> other == own));
        arms.add(new Fitted(within, within.reweighting(masses)));
        identified = within.rank() == pooled.rank();
      } else {
        double[] indicator =
            IntStream.range(0, masses.length)
                .mapToDouble(row -> sample.arm(row) == own ? 1 : 0)
                .toArray();
        double[] source = instrument == null ? indicator : instrument;
        arms.add(new Fitted(pooled, pooled.residual(source)));
        identified =
            Math.abs(pooled.inner(arms.get(arm).multipliers, indicator))
                > 1e-9
                    * Math.sqrt(pooled.inner(source, source) * pooled.inner(indicator, indicator));
      }
      if (!identified) {
        Arrays.fill(arms.get(arm).multipliers, Double.NaN);
      }
    }
    return arms;
  }

  private static double[] masses(Sample sample, IntPredicate arms) {
    return IntStream.range(0, sample.rows())
        .mapToDouble(
            row -> arms.test(sample.arm(row)) ? sample.counts()[row] * sample.weights()[row] : 0)
        .toArray();
  }

  /** For each cell, the influence on its probability of a unit of each row, before its weight. */
  double[][] influences(Sample sample) {
    List<Fitted> arms = fit(sample);
    double[] probabilities = sample.probabilities();
    double[][] influences = new double[probabilities.length][];
    for (int cell = 0; cell < probabilities.length; cell++) {
      int own = cell;
      int arm = cell / sample.graph().cells();
      double[] multipliers = arms.get(arm).multipliers;
      double total = Vectors.dot(multipliers, masses(sample, other -> other == arm));
      double[] deviations =
          IntStream.range(0, sample.rows())
              .mapToDouble(
                  row ->
                      sample.arm(row) != arm
                          ? 0
                          : (sample.cells()[row] == own ? 1 : 0) - probabilities[own])
              .toArray();
      double[] errors = arms.get(arm).projection.residual(deviations);
      // Averaging a prediction adds the noise of the covariates' own means.
      influences[cell] =
          IntStream.range(0, sample.rows())
              .mapToDouble(
                  row ->
                      (arms.size() == 2
                              ? multipliers[row] * errors[row]
                              : (sample.arm(row) == arm ? multipliers[row] * errors[row] : 0)
                                  + deviations[row]
                                  - errors[row])
                          / total)
              .toArray();
    }
    return influences;
  }
}
