package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.weighting.Score;
import bracket.runtime.numerics.BinaryFit;
import bracket.runtime.numerics.BinaryRegression;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;

/**
 * The rows of a sample or a subsample. Within an arm, those with an outcome are sorted by it, and
 * subsamples keep that order.
 *
 * @param arms 1 in the second arm and -1 in the first
 * @param seen 1 where the outcome is seen and -1 elsewhere
 * @param mass each row's count times its sampling weight; the weights average one
 * @param columns the regressors, standardised on the whole sample
 */
record WeightedRows(
    double[] arms,
    double[] seen,
    double[] outcomes,
    double[] counts,
    double[] mass,
    double[][] columns) {

  int rows() {
    return mass.length;
  }

  int arm(int row) {
    return arms[row] > 0 ? 1 : 0;
  }

  /** The response of a score's model, coded 1 and -1. */
  double[] response(Score score) {
    return score == Score.SELECTION ? seen : arms;
  }

  /**
   * A subsample with {@code taken[i]} units of {@code rows[i]}; the rows must be in rising order.
   */
  WeightedRows take(int[] rows, double[] taken) {
    double[] share = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      share[i] = mass[rows[i]] / counts[rows[i]] * taken[i];
    }
    return new WeightedRows(
        Vectors.pick(arms, rows),
        Vectors.pick(seen, rows),
        Vectors.pick(outcomes, rows),
        taken,
        share,
        Arrays.stream(columns).map(column -> Vectors.pick(column, rows)).toArray(double[][]::new));
  }

  BinaryFit fit(Score score, Inference.Link link, int[] design, double[] start, double precision) {
    return new BinaryRegression(link, design(design), response(score), mass).fit(start, precision);
  }

  /**
   * The counts, downweighted in rows with outliers, whose leverage would make any two columns look
   * collinear.
   */
  double[] withoutLeverage(int[] places) {
    double[] weights = counts.clone();
    for (int j : places) {
      for (int i = 0; i < weights.length; i++) {
        double size = Math.abs(columns[j][i]);
        weights[i] = size > Tolerance.STRAY ? Math.min(weights[i], 1 / (size * size)) : weights[i];
      }
    }
    return weights;
  }

  double[][] design(int[] places) {
    return Arrays.stream(places).mapToObj(j -> columns[j]).toArray(double[][]::new);
  }
}
