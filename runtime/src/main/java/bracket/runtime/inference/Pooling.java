package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import java.util.List;
import java.util.Optional;

/**
 * Makes samples of one population agree where they overlap, by generalised least squares. A
 * target's interval then gains from each sample, and spends no degrees of freedom on their chance
 * disagreement, which only the model's test weighs.
 *
 * <p>It works in coordinates in which the sampling error is standard normal. The covariance that is
 * left is enlarged for having been estimated, as in Rao's test of additional information.
 *
 * @param move the shortest move that removes the disagreement
 * @param spent the directions along which the error is then known
 */
record Pooling(double[] move, Subspace spent, double inflation) {
  /** Beyond so many margins, or this share of the degrees of freedom, nothing is pooled. */
  static final int MOST_MARGINS = 100;

  private static final double MOST_OF_DF = 0.25;

  /** For some differences between samples, each with its scores. */
  static Optional<Pooling> of(List<double[]> scores, double[] differences, double df) {
    if (scores.isEmpty()) {
      return Optional.empty();
    }
    Subspace spent = new Subspace(scores.get(0).length, Tolerance.CLEAR);
    double[] move = new double[scores.get(0).length];
    double largest = scores.stream().mapToDouble(Vectors::norm).max().orElseThrow();
    for (int k = 0; k < differences.length; k++) {
      double[] own = scores.get(k);
      double norm = Vectors.norm(own);
      if (norm > Tolerance.SAME * largest && spent.add(Vectors.scaled(own, 1 / norm))) {
        double[] fresh = spent.basis().get(spent.dimension() - 1);
        Vectors.add(
            move, -(differences[k] + Vectors.dot(own, move)) / Vectors.dot(own, fresh), fresh);
      }
    }
    return spent.dimension() == 0 || spent.dimension() > MOST_OF_DF * df
        ? Optional.empty()
        : Optional.of(
            new Pooling(
                move,
                spent,
                Double.isInfinite(df)
                    ? 1
                    : Math.sqrt((df + Vectors.dot(move, move)) / (df - spent.dimension()))));
  }

  int df() {
    return spent.dimension();
  }

  /** What is left of some scores, or of a move. */
  double[] rest(double[] scores) {
    return Vectors.scaled(spent.rest(scores), inflation);
  }
}
