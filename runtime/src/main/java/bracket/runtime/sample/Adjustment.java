package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.Dataset;
import bracket.runtime.numerics.Covariate;
import bracket.runtime.numerics.Projection;
import bracket.runtime.numerics.Regressors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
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
 */
public final class Adjustment {

  private final List<Covariate> covariates;
  private final @Nullable Covariate instrument;
  private final Regressors regressors;
  private final Regressors.@Nullable Regressor centredInstrument;

  Adjustment(List<Covariate> covariates, @Nullable Covariate instrument, int rows) {
    this.covariates = covariates;
    this.instrument = instrument;
    regressors = Regressors.of(covariates, rows);
    centredInstrument =
        instrument == null ? null : Regressors.Regressor.of(instrument, instrument.values());
  }

  /** A plan's adjustment, if it has one. */
  static @Nullable Adjustment of(DataSpec spec, Dataset dataset) {
    return !spec.isAdjusted()
        ? null
        : new Adjustment(
            spec.adjust().stream()
                .map(measure -> dataset.covariate(measure, ColumnRequest.Kind.PREDICTOR))
                .toList(),
            spec.instrument() == null
                ? null
                : dataset.covariate(spec.instrument(), ColumnRequest.Kind.NUMBER),
            dataset.rows());
  }

  /** For a sample that is made of some of these rows. */
  public Adjustment ofRows(int[] rows) {
    UnaryOperator<Covariate> pick =
        c ->
            new Covariate(
                c.name(),
                Arrays.stream(rows).mapToDouble(row -> c.values()[row]).toArray(),
                c.categories());
    return new Adjustment(
        covariates.stream().map(pick).toList(),
        instrument == null ? null : pick.apply(instrument),
        rows.length);
  }

  List<Covariate> covariates() {
    return covariates;
  }

  public @Nullable Covariate instrument() {
    return instrument;
  }

  /** The regression on the covariates among the units of some arms. */
  Projection projection(Sample sample, IntPredicate arms) {
    return new Projection(regressors, masses(sample, arms));
  }

  /**
   * One arm's regression, and what multiplies each row's weight; NaN if the arm is not identified.
   */
  record Fitted(Projection projection, double[] multipliers) {}

  List<Fitted> fit(Sample sample) {
    double[] masses = masses(sample, arm -> true);
    Projection pooled = new Projection(regressors, masses);
    List<Fitted> arms = new ArrayList<>();
    for (int arm = 0; arm < sample.graph().arms(); arm++) {
      int own = arm;
      boolean identified;
      if (sample.graph().arms() > 2) {
        Projection within = projection(sample, other -> other == own);
        arms.add(new Fitted(within, within.reweighting(masses)));
        identified = within.rank() == pooled.rank();
      } else {
        double[] indicator =
            IntStream.range(0, masses.length)
                .mapToDouble(row -> sample.arm(row) == own ? 1 : 0)
                .toArray();
        double[] source = centredInstrument == null ? indicator : centredInstrument.values();
        double[] residual = pooled.residual(source);
        double noise =
            Tolerance.LAST_DIGIT
                * Math.sqrt(pooled.inner(residual, residual) / Arrays.stream(masses).sum());
        Arrays.setAll(residual, row -> Math.abs(residual[row]) <= noise ? 0 : residual[row]);
        arms.add(new Fitted(pooled, residual));
        identified =
            Math.abs(pooled.inner(arms.get(arm).multipliers, indicator))
                > Math.sqrt(pooled.inner(indicator, indicator))
                    * (centredInstrument == null
                        ? Tolerance.NEGLIGIBLE * Math.sqrt(pooled.inner(source, source))
                        : pooled.noise(centredInstrument));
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

  /** Each row's category of the factor with the most; zero throughout if there is none. */
  int[] blocks() {
    return regressors.groups();
  }

  /** The number of coefficients on the covariates, with the constant. */
  public int rank(Sample sample) {
    return projection(sample, arm -> true).rank();
  }
}
