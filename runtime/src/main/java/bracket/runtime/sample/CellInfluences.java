package bracket.runtime.sample;

import bracket.runtime.sampling.Covariance;

/**
 * The influence of each unit on the cell probabilities. Without adjustment, a unit moves only its
 * own arm's probabilities, toward its own cell.
 */
public final class CellInfluences implements Covariance.Influences {
  private final Sample sample;
  private final double[] probabilities;
  private final double[] armSizes;
  private final double[][] adjusted;

  private CellInfluences(Sample sample) {
    this.sample = sample;
    probabilities = sample.probabilities();
    armSizes = sample.armSizes();
    adjusted =
        sample.adjustment() == null ? new double[0][] : sample.adjustment().influences(sample);
  }

  /** The sampling covariance of a sample's cell probabilities. */
  public static double[][] covariance(Sample sample) {
    int cells = sample.graph().allCells();
    return sample.isClustered() || sample.adjustment() != null
        ? Covariance.of(sample, cells, new CellInfluences(sample))
        : Covariance.ofGroups(sample, cells, sample.cells(), new CellInfluences(sample));
  }

  @Override
  public double[] addTo(double[] sum, int row, double units) {
    double weight = units * sample.weights()[row];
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
