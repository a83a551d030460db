package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Spectrum;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.SampleMeans;
import bracket.runtime.sample.SharedMargin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimated cell probabilities with their covariance V, split into the directions in which they
 * vary and those in which they do not. Each list holds the rows of a matrix over the cells.
 *
 * @param root F with {@code F'F = V}
 * @param whitening W with {@code W'W} inverting V on its range
 * @param fixed directions with no variance, besides the empty cells
 * @param empty the cells that are zero with no variance
 * @param corrections those for a small sample, if they are made
 */
record CellCovariance(
    double[] estimate,
    List<double[]> root,
    List<double[]> whitening,
    List<double[]> fixed,
    BitSet empty,
    double largestDeviation,
    @Nullable CellCorrections corrections) {
  /** The most cells whose covariance is decomposed. */
  static final int CELLS = 1_000;

  static CellCovariance of(SampleMeans means, boolean corrected) {
    double[] estimate = means.sample().probabilities();
    double[][] empirical = means.cellCovariance();
    CellCorrections corrections =
        corrected ? new CellCorrections(means, estimate, empirical) : null;
    return of(estimate, corrections == null ? empirical : corrections.covariance(), corrections);
  }

  /** The same once the samples are made to agree on the shares of what they both record. */
  CellCovariance pooled(List<SharedMargin> margins, double df) {
    List<double[]> forms =
        margins.stream().filter(margin -> margin.outcome() < 0).map(SharedMargin::signs).toList();
    Pooling pooling =
        Pooling.of(
                forms.stream().map(form -> Vectors.times(root, form)).toList(),
                Vectors.times(forms, estimate),
                df)
            .orElse(null);
    if (pooling == null) {
      return this;
    }
    double[] moved = Vectors.combine(root, pooling.move(), estimate.length);
    Vectors.add(moved, 1, estimate);
    List<double[]> scores =
        IntStream.range(0, estimate.length)
            .mapToObj(cell -> pooling.rest(root.stream().mapToDouble(row -> row[cell]).toArray()))
            .toList();
    return of(
        moved,
        scores.stream().map(own -> Vectors.times(scores, own)).toArray(double[][]::new),
        corrections);
  }

  private static CellCovariance of(
      double[] estimate, double[][] matrix, @Nullable CellCorrections corrections) {
    int cells = estimate.length;
    int[] varying =
        IntStream.range(0, cells)
            .filter(cell -> matrix[cell][cell] > Tolerance.Variance.NONE)
            .toArray();
    double[] deviations =
        Arrays.stream(varying).mapToDouble(cell -> Math.sqrt(matrix[cell][cell])).toArray();
    double[][] correlation = new double[varying.length][varying.length];
    for (int i = 0; i < varying.length; i++) {
      for (int j = 0; j < varying.length; j++) {
        correlation[i][j] = matrix[varying[i]][varying[j]] / (deviations[i] * deviations[j]);
      }
    }
    CellCovariance covariance =
        new CellCovariance(
            estimate,
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new BitSet(),
            Arrays.stream(deviations).max().orElse(1),
            corrections);
    Spectrum spectrum = Spectrum.of(correlation);
    for (int k = 0; k < varying.length; k++) {
      double[] divided = new double[cells];
      double[] multiplied = new double[cells];
      for (int i = 0; i < varying.length; i++) {
        divided[varying[i]] = spectrum.vectors()[k][i] / deviations[i];
        multiplied[varying[i]] = spectrum.vectors()[k][i] * deviations[i];
      }
      double value = spectrum.values()[k];
      if (value > Tolerance.Variance.SINGULAR) {
        covariance.whitening.add(Vectors.scaled(divided, 1 / Math.sqrt(value)));
        covariance.root.add(Vectors.scaled(multiplied, Math.sqrt(value)));
      } else {
        covariance.fixed.add(Vectors.scaled(divided, 1 / Vectors.norm(divided)));
      }
    }
    for (int cell = 0; cell < cells; cell++) {
      if (matrix[cell][cell] <= Tolerance.Variance.NONE && estimate[cell] == 0) {
        covariance.empty.set(cell);
      } else if (matrix[cell][cell] <= Tolerance.Variance.NONE) {
        covariance.fixed.add(Vectors.unit(cells, cell));
      }
    }
    return covariance;
  }

  /** The standard deviation of a linear form in the cells; further entries are ignored. */
  double deviation(double[] form) {
    return Vectors.norm(Vectors.times(root, form));
  }

  /** Whether the rank is lower than the empty cells and so many known sums explain. */
  boolean isSingular(int sums) {
    return root.size() < estimate.length - empty.cardinality() - sums;
  }

  /** A form as it counts for the degrees of freedom at a fitted distribution. */
  double[] live(double[] form, double[] fitted) {
    return corrections == null ? form : corrections.withoutEmpty(form, fitted);
  }

  /**
   * The statistic for the nearest allowed distribution: its distance or, if one inequality binds,
   * that in the larger of two variances.
   */
  double statistic(Minimiser nearest, int df) {
    double distance = nearest.statistic();
    if (corrections == null || distance == 0 || df != 1) {
      return distance;
    }
    double[] residual = Vectors.minus(estimate, Arrays.copyOf(nearest.point(), estimate.length));
    // The normal at the nearest point, whose variance equals the distance.
    double[] normal =
        Vectors.combine(whitening, Vectors.times(whitening, residual), estimate.length);
    return distance * distance / (distance + corrections.excessVariance(normal, nearest.point()));
  }
}
