package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.RawStore;

/** The eigenvalues of a symmetric matrix, with a unit eigenvector for each. */
public record Spectrum(double[] values, double[][] vectors) {
  public static Spectrum of(double[][] matrix) {
    int size = matrix.length;
    if (size == 0) {
      return new Spectrum(new double[0], matrix);
    }
    OjAlgo.prepare();
    Eigenvalue<Double> solver = Eigenvalue.R064.make(size, true);
    if (!solver.decompose(
        RawStore.wrap(Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new)))) {
      throw new UnsolvedException("the covariance could not be decomposed");
    }
    MatrixStore<Double> columns = solver.getV();
    MatrixStore<Double> diagonal = solver.getD();
    Spectrum spectrum = new Spectrum(new double[size], new double[size][size]);
    for (int k = 0; k < size; k++) {
      spectrum.values[k] = diagonal.doubleValue(k, k);
      for (int i = 0; i < size; i++) {
        spectrum.vectors[k][i] = columns.doubleValue(i, k);
      }
    }
    spectrum.verify(matrix);
    return spectrum;
  }

  /** Compares the matrix and its decomposition on one irregular vector. */
  private void verify(double[][] matrix) {
    double[] probe =
        IntStream.range(0, values.length).mapToDouble(i -> StrictMath.sin(1 + 2.0 * i)).toArray();
    double[] error = Vectors.times(List.of(matrix), probe);
    for (int k = 0; k < values.length; k++) {
      Vectors.add(error, -values[k] * Vectors.dot(vectors[k], probe), vectors[k]);
    }
    if (Double.isNaN(Vectors.norm(error))
        || Vectors.norm(error) > Tolerance.FEASIBILITY * values.length * Vectors.norm(values)) {
      throw new UnsolvedException("the covariance's decomposition did not pass its check");
    }
  }

  /** The matrix with a function applied to its eigenvalues. */
  public double[][] map(DoubleUnaryOperator function) {
    double[][] matrix = new double[values.length][values.length];
    for (int k = 0; k < values.length; k++) {
      double value = function.applyAsDouble(values[k]);
      for (int i = 0; i < values.length; i++) {
        Vectors.add(matrix[i], value * vectors[k][i], vectors[k]);
      }
    }
    return matrix;
  }
}
