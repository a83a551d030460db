package bracket.runtime.sampling;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How much each independent draw, a cluster or a unit, weighs in one estimated mean.
 *
 * <p>A draw pulls the mean towards itself, so its residual is too small. The bias-reduced variance
 * (CR2; Bell and McCaffrey 2002) divides each squared influence by the part that is expected to be
 * left of it when units are independent and equally variable. With equal weights that is one minus
 * the draw's share of the mean.
 */
public final class Leverage {
  private final int[] rows;

  /** For each of those rows, its draw's place in the arrays below. */
  private final int[] places;

  /** The draws in rising order: clusters, or without clusters rows, each of so many like units. */
  final int[] draws;

  final double[] copies;

  /** A draw's expected share of the variance, and the part of that which its residual keeps. */
  final double[] shares;

  private final double[] kept;

  /** The sum of the draws' squared shares of the mean, which is one over their effective number. */
  final double concentration;

  /** The part of the whole variance that the residuals keep. */
  final double keptInAll;

  /**
   * For a mean of some rows, in rising order.
   *
   * @param weights for every row of the sample, what one of its units counts in the mean
   * @param regression each cluster's or unit's leverage in a regression, if the mean comes from one
   */
  public Leverage(
      SamplingDesign design, int[] rows, double[] weights, double @Nullable [] regression) {
    this.rows = rows;
    int[] clusters = design.clusters();
    boolean clustered = design.isClustered();
    BitSet present = new BitSet();
    for (int row : rows) {
      present.set(clustered ? clusters[row] : row);
    }
    draws = present.stream().toArray();
    places = new int[rows.length];
    copies = new double[draws.length];
    shares = new double[draws.length];
    kept = new double[draws.length];
    double[] masses = new double[draws.length];
    double[] counts = design.counts();
    double largest = Arrays.stream(rows).mapToDouble(row -> Math.abs(weights[row])).max().orElse(1);
    for (int i = 0; i < rows.length; i++) {
      int place = clustered ? Arrays.binarySearch(draws, clusters[rows[i]]) : i;
      double weight = Math.abs(weights[rows[i]]) / largest;
      double units = clustered ? counts[rows[i]] : 1;
      places[i] = place;
      copies[place] = clustered ? 1 : counts[rows[i]];
      masses[place] += units * weight;
      shares[place] += units * weight * weight;
    }
    double mass = Vectors.dot(copies, masses);
    double squares = Vectors.dot(copies, shares);
    double sum = 0;
    for (int k = 0; k < draws.length; k++) {
      double own = masses[k] / mass;
      shares[k] /= squares;
      kept[k] =
          !(shares[k] > 0)
              ? 1
              : regression == null ? 1 - 2 * own + own * own / shares[k] : 1 - regression[draws[k]];
      sum += copies[k] * own * own;
    }
    concentration = sum;
    keptInAll =
        IntStream.range(0, draws.length).mapToDouble(k -> copies[k] * shares[k] * kept[k]).sum();
  }

  /** Whether some draw decides the mean by itself, so that its error leaves no residual. */
  public boolean isSaturated() {
    return IntStream.range(0, draws.length).anyMatch(k -> copies[k] > 0 && kept[k] < Tolerance.GAP);
  }

  /** Sets, for each of its rows, what that row's influence is multiplied by. */
  public void inflate(double[] factors) {
    for (int i = 0; i < rows.length; i++) {
      factors[rows[i]] = copies[places[i]] > 0 ? 1 / Math.sqrt(kept[places[i]]) : 1;
    }
  }
}
