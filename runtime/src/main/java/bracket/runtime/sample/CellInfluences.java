package bracket.runtime.sample;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.SamplingDesign;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The influence of each unit on the cell probabilities. Without adjustment or a second
 * randomization, a unit moves only its own arm's probabilities, toward its own cell.
 */
public final class CellInfluences implements Covariance.Influences {
  private final Sample sample;
  private final double[] inflation;
  private final double[] probabilities;
  private final double[] armSizes;
  private final double[][] adjusted;

  private CellInfluences(ArmMeans means) {
    sample = means.sample();
    inflation = means.inflation();
    probabilities = sample.probabilities();
    armSizes = sample.armSizes();
    adjusted =
        IntStream.range(0, isPlain(sample) ? 0 : probabilities.length)
            .mapToObj(cell -> onCell(means, cell))
            .toArray(double[][]::new);
  }

  private static boolean isPlain(Sample sample) {
    return sample.adjustment() == null && sample.second() == null;
  }

  private double[] onCell(ArmMeans means, int cell) {
    SecondStage second = sample.second();
    if (second == null) {
      return means.adjustedInfluences(
          cell / sample.graph().cells(),
          row -> (sample.cells()[row] == cell ? 1 : 0) - probabilities[cell]);
    }
    double[] influences =
        second.influences(
            sample,
            Arrays.stream(sample.cells()).mapToDouble(own -> own == cell ? 1 : 0).toArray());
    Arrays.setAll(influences, row -> inflation[row] * influences[row]);
    return influences;
  }

  /** The sampling covariance of a sample's cell probabilities. */
  public static double[][] covariance(ArmMeans means) {
    Sample sample = means.sample();
    int cells = sample.graph().allCells();
    double[] weights = new double[sample.rows()];
    Arrays.setAll(weights, row -> sample.weights()[row] * means.inflation()[row]);
    double[][] covariance =
        sample.isClustered() || !isPlain(sample)
            ? Covariance.of(means.design(), cells, new CellInfluences(means))
            : Covariance.ofGroups(
                SamplingDesign.of(sample.counts(), weights, sample.clusters()),
                cells,
                sample.cells(),
                new CellInfluences(means));
    Arrays.setAll(covariance, cell -> Vectors.scaled(covariance[cell], means.factor()));
    return covariance;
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
          weight
              * inflation[row]
              * ((sample.cells()[row] == cell ? 1 : 0) - probabilities[cell])
              / armSizes[arm];
    }
    return sum;
  }
}
