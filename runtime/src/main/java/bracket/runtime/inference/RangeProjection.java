package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The weighted least-squares projection of {@code (p, 0, 1)} onto the span of a hypothesis's
 * columns, with its known rows kept exact. Each cell is weighted by its own variance.
 */
final class RangeProjection {
  private final Hypothesis hypothesis;
  private final double[] deviations;
  private final List<double[]> equations = new ArrayList<>();

  /** No cell's deviation may be zero. */
  RangeProjection(Hypothesis hypothesis, double[] deviations) {
    this.hypothesis = hypothesis;
    this.deviations = deviations;
    // Gram-Schmidt in the inner product weighted by the cells' variances. Entries in the rows that
    // do not depend on the data are updated too, but have no weight.
    for (double[] normal : normals()) {
      double[] equation = normal.clone();
      double before = Math.sqrt(inner(equation, equation));
      for (int pass = 0; pass < 2; pass++) {
        equations.forEach(earlier -> Vectors.add(equation, -inner(equation, earlier), earlier));
      }
      double length = Math.sqrt(inner(equation, equation));
      if (length > Tolerance.LENGTH * before
          && Vectors.norm(Arrays.copyOf(equation, deviations.length)) > Tolerance.LENGTH) {
        equations.add(Vectors.scaled(equation, 1 / length));
      }
    }
  }

  private double inner(double[] a, double[] b) {
    double sum = 0;
    for (int cell = 0; cell < deviations.length; cell++) {
      sum += a[cell] * b[cell] * deviations[cell] * deviations[cell];
    }
    return sum;
  }

  /**
   * A basis of the orthogonal complement of the columns' span, from the pricing oracle: a direction
   * is orthogonal to every column if neither it nor its negative finds one.
   */
  private List<double[]> normals() {
    int rows = hypothesis.rows();
    Subspace span = new Subspace(rows, Tolerance.NEGLIGIBLE);
    Subspace known = new Subspace(rows, Tolerance.NEGLIGIBLE);
    while (known.dimension() < rows) {
      double[] direction = known.complement(1).get(0);
      int before = span.dimension();
      for (int sign = -1; sign <= 1; sign += 2) {
        hypothesis.furthest(Vectors.scaled(direction, sign), new BitSet(), rows).stream()
            .map(column -> Vectors.dense(column, rows))
            .filter(span::add)
            .forEach(known::add);
      }
      if (span.dimension() == before) {
        known.add(direction);
      }
    }
    return span.complement(rows);
  }

  double[] project(double[] probabilities) {
    double[] lifted = hypothesis.lift(probabilities);
    for (double[] equation : equations) {
      double excess = Vectors.dot(equation, lifted);
      for (int cell = 0; cell < deviations.length; cell++) {
        lifted[cell] -= excess * equation[cell] * deviations[cell] * deviations[cell];
      }
    }
    return lifted;
  }

  /** The largest studentised entry of a residual in the cells. */
  double largest(double[] residual) {
    double largest = 0;
    for (int cell = 0; cell < deviations.length; cell++) {
      largest = Math.max(largest, Math.abs(residual[cell]) / deviations[cell]);
    }
    return largest < Tolerance.LENGTH ? 0 : largest;
  }
}
