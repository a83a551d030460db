package bracket.runtime.sampling;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The degrees of freedom of the estimated variance of a sum of means, by Satterthwaite's rule.
 *
 * <p>If each draw has the share s of a mean's variance, and the residuals keep the part k of that,
 * they are {@code k / sum(s^2)}. For G equal draws and p coefficients this is G - p. Each mean's
 * part in the variance is taken from the design, or, if that gives fewer, from halfway between the
 * design and the data. Welch's test takes it from the data alone, which is too noisy with few
 * draws.
 */
public final class DegreesOfFreedom {
  /** For a variance that is taken as known. */
  public static final DegreesOfFreedom INFINITE = new DegreesOfFreedom(List.of());

  private final List<Leverage> means;
  private final double[][] overlaps;

  public DegreesOfFreedom(List<Leverage> means) {
    this.means = means;
    overlaps = new double[means.size()][means.size()];
    for (int a = 0; a < means.size(); a++) {
      for (int b = 0; b <= a; b++) {
        overlaps[a][b] = overlap(means.get(a), means.get(b));
        overlaps[b][a] = overlaps[a][b];
      }
    }
  }

  /**
   * Means that share draws, as arms within the same clusters do, share their degrees of freedom.
   */
  private static double overlap(Leverage a, Leverage b) {
    double sum = 0;
    for (int i = 0, j = 0; i < a.draws.length && j < b.draws.length; ) {
      int order = Integer.compare(a.draws[i], b.draws[j]);
      if (order == 0 && a.copies[i] > 0) {
        sum += a.copies[i] * a.shares[i] * b.shares[j];
      }
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return sum / Math.sqrt(a.keptInAll * b.keptInAll);
  }

  public List<Leverage> means() {
    return means;
  }

  /** Given each mean's estimated part in the variance. */
  public double ofParts(double[] variances) {
    double total = Arrays.stream(variances).sum();
    if (means.isEmpty() || !(total > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] byDesign = new double[means.size()];
    Arrays.setAll(
        byDesign,
        a -> variances[a] > Tolerance.NEGLIGIBLE * total ? means.get(a).concentration : 0);
    double[] between = new double[means.size()];

    Arrays.setAll(between, a -> Math.sqrt(byDesign[a] * Math.max(0, variances[a]) / total));
    return Math.min(satterthwaite(byDesign), satterthwaite(between));
  }

  /**
   * Given an estimate's {@link Covariance#scores}, each of which is split among the means that have
   * its draw.
   */
  public double ofScores(double[] scores) {
    double[] claims = new double[scores.length];
    for (Leverage mean : means) {
      for (int k = 0; k < mean.draws.length; k++) {
        claims[mean.draws[k]] += mean.shares[k] * mean.concentration;
      }
    }
    double[] variances = new double[means.size()];
    for (int a = 0; a < variances.length; a++) {
      Leverage mean = means.get(a);
      for (int k = 0; k < mean.draws.length; k++) {
        int draw = mean.draws[k];
        variances[a] +=
            claims[draw] > 0
                ? scores[draw] * scores[draw] * mean.shares[k] * mean.concentration / claims[draw]
                : 0;
      }
    }
    return ofParts(variances);
  }

  private double satterthwaite(double[] variances) {
    double total = Arrays.stream(variances).sum();
    return Math.max(
        1, total * total / Vectors.dot(variances, Vectors.times(List.of(overlaps), variances)));
  }

  /** Those of the mean that has the fewest, which no sum of the means falls below. */
  public double fewest() {
    return IntStream.range(0, means.size())
        .mapToDouble(a -> ofParts(Vectors.unit(means.size(), a)))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
