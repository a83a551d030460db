package bracket.runtime.sampling;

import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Sampling covariances from influences, which are the derivatives of an estimate by each row's
 * count. They are summed within clusters, and the covariance is the sum of their products.
 */
public final class Covariance {
  /** The influences of a row's units on some estimates. */
  @FunctionalInterface
  public interface Influences {
    /** Adds those of so many of a row's units to a sum, and returns the sum. */
    double[] addTo(double[] sum, int row, double units);
  }

  private Covariance() {}

  /** The covariance matrix of {@code size} estimates. */
  public static double[][] of(SamplingDesign design, int size, Influences influences) {
    double[][] covariance = new double[size][size];
    double[][] sums = new double[design.clusterCount()][size];
    for (int row = 0; row < design.rows(); row++) {
      if (design.isClustered()) {
        influences.addTo(sums[design.clusters()[row]], row, design.counts()[row]);
      } else {
        addOuter(covariance, influences.addTo(new double[size], row, 1), design.counts()[row]);
      }
    }
    Arrays.stream(sums).forEach(sum -> addOuter(covariance, sum, 1));
    return covariance;
  }

  /**
   * The same for independent units, when those of a group have influences in proportion to their
   * weights.
   */
  public static double[][] ofGroups(
      SamplingDesign design, int size, int[] groups, Influences influences) {
    double[] squares = new double[size];
    int[] example = new int[size];
    for (int row = 0; row < design.rows(); row++) {
      squares[groups[row]] += design.counts()[row] * design.weights()[row] * design.weights()[row];
      example[groups[row]] = row;
    }
    double[][] covariance = new double[size][size];
    for (int group = 0; group < size; group++) {
      if (squares[group] > 0) {
        addOuter(
            covariance,
            influences.addTo(
                new double[size], example[group], 1 / design.weights()[example[group]]),
            squares[group]);
      }
    }
    return covariance;
  }

  /**
   * The factor G / (G - 1) for G draws, which the published methods use in place of {@link
   * Leverage}.
   */
  public static double usualFactor(SamplingDesign design) {
    return design.independent() / Math.max(1, design.independent() - 1);
  }

  /** The skewness of an estimate, from its scores. */
  public static double skewness(SamplingDesign design, double[] scores) {
    double se = Vectors.norm(scores);
    double[] counts = design.counts();
    boolean clustered = design.isClustered();
    double sum = 0;
    for (int i = 0; i < scores.length; i++) {
      double score = scores[i] / se;
      sum += scores[i] == 0 ? 0 : score * score * score / (clustered ? 1 : Math.sqrt(counts[i]));
    }
    return sum;
  }

  private static void addOuter(double[][] matrix, double[] vector, double multiple) {
    for (int i = 0; i < vector.length; i++) {
      if (multiple * vector[i] != 0) {
        Vectors.add(matrix[i], multiple * vector[i], vector);
      }
    }
  }

  /** One estimate's scores, by cluster or by row. The inner product of two is their covariance. */
  public static double[] scores(SamplingDesign design, double[] influences, double scale) {
    double[] counts = design.counts();
    boolean clustered = design.isClustered();
    double[] scores = new double[clustered ? design.clusterCount() : counts.length];

    for (int row = 0; row < counts.length; row++) {
      scores[clustered ? design.clusters()[row] : row] +=
          scale * influences[row] * (clustered ? counts[row] : Math.sqrt(counts[row]));
    }
    return scores;
  }

  /** The covariance matrix of the first {@code size} entries of some draws. */
  public static double[][] ofDraws(List<double[]> vectors, int size) {
    double[] mean = new double[size];
    vectors.forEach(vector -> Vectors.add(mean, 1.0 / vectors.size(), Arrays.copyOf(vector, size)));
    double[][] covariance = new double[size][size];
    for (double[] vector : vectors) {
      double[] centred = Vectors.minus(Arrays.copyOf(vector, size), mean);
      for (int i = 0; i < size; i++) {
        Vectors.add(covariance[i], centred[i] / (vectors.size() - 1), centred);
      }
    }
    return covariance;
  }
}
