package bracket.runtime.sample;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sampling covariance of the cell probabilities: each unit's influence is summed within its
 * cluster, and the outer products are scaled by G / (G - 1) for G clusters or lone units.
 */
public final class Covariance {
  private Covariance() {}

  public static double[][] of(Sample sample) {
    int cells = sample.graph().allCells();
    double[][] covariance = new double[cells][cells];
    Influences influences = new Influences(sample);
    if (sample.clusters().length > 0) {
      double[][] sums = new double[sample.clusterCount()][cells];
      for (int row = 0; row < sample.rows(); row++) {
        influences.addTo(sums[sample.clusters()[row]], row, sample.counts()[row]);
      }
      Arrays.stream(sums).forEach(sum -> addOuter(covariance, sum, 1));
    } else if (sample.adjustment() == null) {
      // Units in one cell differ only by a factor, their weight.
      double[] squares = new double[cells];
      int[] example = new int[cells];
      for (int row = 0; row < sample.rows(); row++) {
        squares[sample.cells()[row]] +=
            sample.counts()[row] * sample.weights()[row] * sample.weights()[row];
        example[sample.cells()[row]] = row;
      }
      IntStream.range(0, cells)
          .filter(cell -> squares[cell] > 0)
          .forEach(
              cell ->
                  addOuter(
                      covariance,
                      influences.addTo(
                          new double[cells], example[cell], 1 / sample.weights()[example[cell]]),
                      squares[cell]));
    } else {
      for (int row = 0; row < sample.rows(); row++) {
        addOuter(covariance, influences.addTo(new double[cells], row, 1), sample.counts()[row]);
      }
    }
    double independent = sample.independent();
    for (double[] row : covariance) {
      for (int cell = 0; cell < cells; cell++) {
        row[cell] *= independent / Math.max(1, independent - 1);
      }
    }
    return covariance;
  }

  private static void addOuter(double[][] matrix, double[] vector, double multiple) {
    for (int i = 0; i < vector.length; i++) {
      double factor = multiple * vector[i];
      if (factor != 0) {
        for (int j = 0; j < vector.length; j++) {
          matrix[i][j] += factor * vector[j];
        }
      }
    }
  }

  /** A unit's influence on a probability is its leverage in that arm times its regression error. */
  private static final class Influences {
    private final Sample sample;
    private final double[] probabilities;
    private final double[][] residuals;
    private final double[][] errors;
    private final double[] totals;

    Influences(Sample sample) {
      this.sample = sample;
      probabilities = sample.probabilities();
      if (sample.adjustment() == null) {
        residuals = new double[0][];
        errors = residuals;
        totals = sample.armSizes();
        return;
      }
      Adjustment.Fitted fitted = sample.adjustment().fit(sample);
      residuals = fitted.residuals();
      totals = new double[residuals.length];
      for (int row = 0; row < sample.rows(); row++) {
        totals[sample.arm(row)] +=
            sample.counts()[row] * sample.weights()[row] * residuals[sample.arm(row)][row];
      }
      errors =
          IntStream.range(0, probabilities.length)
              .mapToObj(
                  cell ->
                      fitted
                          .projection()
                          .residual(
                              IntStream.range(0, sample.rows())
                                  .mapToDouble(row -> deviation(row, cell))
                                  .toArray()))
              .toArray(double[][]::new);
    }

    private double deviation(int row, int cell) {
      return sample.arm(row) != cell / sample.graph().cells()
          ? 0
          : (sample.cells()[row] == cell ? 1 : 0) - probabilities[cell];
    }

    double[] addTo(double[] sum, int row, double multiple) {
      int perArm = sample.graph().cells();
      boolean adjusted = errors.length > 0;
      int first = adjusted ? 0 : sample.arm(row) * perArm;
      for (int cell = first; cell < (adjusted ? sum.length : first + perArm); cell++) {
        double influence =
            adjusted ? residuals[cell / perArm][row] * errors[cell][row] : deviation(row, cell);
        sum[cell] += multiple * sample.weights()[row] * influence / totals[cell / perArm];
      }
      return sum;
    }
  }
}
