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

  /** Without adjustment, a unit moves only its own arm's probabilities, toward its own cell. */
  private static final class Influences {
    private final Sample sample;
    private final double[] probabilities;
    private final double[] armSizes;
    private final double[][] adjusted;

    Influences(Sample sample) {
      this.sample = sample;
      probabilities = sample.probabilities();
      armSizes = sample.armSizes();
      adjusted =
          sample.adjustment() == null ? new double[0][] : sample.adjustment().influences(sample);
    }

    double[] addTo(double[] sum, int row, double multiple) {
      double weight = multiple * sample.weights()[row];
      for (int cell = 0; cell < adjusted.length; cell++) {
        sum[cell] += weight * adjusted[cell][row];
      }
      int arm = sample.arm(row);
      int perArm = sample.graph().cells();
      for (int cell = arm * perArm; adjusted.length == 0 && cell < (arm + 1) * perArm; cell++) {
        sum[cell] +=
            weight * ((sample.cells()[row] == cell ? 1 : 0) - probabilities[cell]) / armSizes[arm];
      }
      return sum;
    }
  }
}
