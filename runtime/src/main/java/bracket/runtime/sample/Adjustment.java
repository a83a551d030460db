package bracket.runtime.sample;

import bracket.compiler.model.DataSpec;
import bracket.runtime.data.Frame;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Covariates given which the arms are random. A cell's probability is then the coefficient on its
 * arm's indicator in a regression of {@code 1{arm and cell}} on that indicator and the covariates;
 * by Frisch and Waugh, a mean weighted by the indicator's residual. With an {@code instrument} it
 * is two-stage least squares, and the instrument's residual takes that place.
 *
 * @param covariates regressors by column, without the intercept
 */
public record Adjustment(List<double[]> covariates, double @Nullable [] instrument) {
  /** The covariates' span, and for each arm every row's residual. */
  public record Fitted(Projection projection, double[][] residuals) {}

  /** A plan's adjustment, if it has one. Its columns start at the frame's need {@code first}. */
  public static @Nullable Adjustment of(DataSpec spec, Frame frame, int first) {
    int end = first + spec.adjust().size();
    return !spec.isAdjusted()
        ? null
        : new Adjustment(
            IntStream.range(first, end).mapToObj(frame::regressors).flatMap(List::stream).toList(),
            spec.instrument() == null ? null : frame.columns()[end]);
  }

  public Fitted fit(Sample sample) {
    double[] masses =
        IntStream.range(0, sample.rows())
            .mapToDouble(row -> sample.counts()[row] * sample.weights()[row])
            .toArray();
    Projection projection = new Projection(covariates, masses);
    double[][] residuals = new double[sample.graph().arms()][];
    for (int arm = 0; arm < residuals.length; arm++) {
      int own = arm;
      double[] indicator =
          IntStream.range(0, masses.length)
              .mapToDouble(row -> sample.arm(row) == own ? 1 : 0)
              .toArray();
      residuals[arm] = projection.residual(instrument == null ? indicator : instrument);
      double strength = Math.abs(projection.inner(residuals[arm], indicator));
      double[] source = instrument == null ? indicator : instrument;
      if (strength
          <= 1e-9
              * Math.sqrt(
                  projection.inner(source, source) * projection.inner(indicator, indicator))) {
        Arrays.fill(residuals[arm], Double.NaN);
      }
    }
    return new Fitted(projection, residuals);
  }
}
