package bracket.runtime.weighting;

import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The weights that take one arm's part of a contrast to an end of its bounds.
 *
 * <p>Each unit picks the weights that most raise {@code a u + b v}, where u and v are its weights
 * in the arm's own and crossed means, and a and b are those means' derivatives by them. By the
 * envelope theorem that maximum is also the unit's influence on the end. Joint bounds need the
 * means and the weights to agree, which a few rounds reach from the separate bounds; it may be a
 * local optimum.
 */
final class ExtremeWeights {
  private static final int ROUNDS = 30;

  private final Arm arm;
  private final ArmEntropies entropy;

  /** For the own and the crossed mean: its multiple, signed so that outward is positive. */
  private final double[] multiples;

  private double[] means = new double[2];
  private double[] totals = {1, 1};
  private final boolean isJoint;

  /** Neither mean may have a weight without a ceiling. */
  ExtremeWeights(Arm arm, ArmEntropies entropy, double[] multiples, boolean isJoint) {
    this.arm = arm;
    this.entropy = entropy;
    this.multiples = multiples;
    this.isJoint = isJoint;
    for (int k = 0; k < 2; k++) {
      Range range = multiples[k] == 0 ? new Range(0, 0) : arm.bounds(k == 1, entropy).range();
      means[k] = multiples[k] > 0 ? range.upper() : range.lower();
    }
    double[][] weights = separate(arm);
    Arrays.setAll(totals, k -> multiples[k] == 0 ? 1 : Vectors.dot(arm.mass, weights[k]));
    double best = Double.NEGATIVE_INFINITY;
    for (int round = 0; isJoint && round < ROUNDS; round++) {
      double[][] next = joint(arm);
      double[] sums = {Vectors.dot(arm.mass, next[0]), Vectors.dot(arm.mass, next[1])};
      double[] moved = new double[2];
      Arrays.setAll(
          moved,
          k ->
              means[k]
                  + IntStream.range(0, arm.rows())
                          .mapToDouble(i -> arm.mass[i] * next[k][i] * (arm.outcomes[i] - means[k]))
                          .sum()
                      / sums[k]);
      if (!(Vectors.dot(multiples, moved) > best)) {
        break;
      }
      best = Vectors.dot(multiples, moved);
      means = moved;
      totals = sums;
    }
  }

  private double derivative(int mean, int row) {
    return multiples[mean] * (arm.outcomes[row] - means[mean]) / totals[mean];
  }

  private double[][] separate(Arm scored) {
    double[][] weights = new double[2][arm.rows()];
    for (int k = 0; k < 2; k++) {
      if (multiples[k] != 0) {
        int mean = k;
        double[] low = scored.weights(k == 1, entropy, false);
        double[] high = scored.weights(k == 1, entropy, true);
        Arrays.setAll(weights[k], row -> derivative(mean, row) > 0 ? high[row] : low[row]);
      }
    }
    return weights;
  }

  private double[][] joint(Arm scored) {
    double[][] weights = new double[2][arm.rows()];
    for (int row = 0; row < arm.rows(); row++) {
      WeightBox.Choice choice =
          WeightBox.of(scored, row, entropy, 0).best(derivative(0, row), derivative(1, row));
      weights[0][row] = choice.own();
      weights[1][row] = choice.crossed();
    }
    return weights;
  }

  /**
   * For each row, its influence for a mass of one, with the scores of this arm or of a nudged copy.
   */
  double[] influences(Arm scored) {
    double[][] weights = isJoint ? joint(scored) : separate(scored);
    double[] influences = new double[arm.rows()];
    Arrays.setAll(
        influences,
        row -> derivative(0, row) * weights[0][row] + derivative(1, row) * weights[1][row]);
    return influences;
  }

  /** For each row, what a mass of one counts in the arm's means together. */
  double[] sizes() {
    double[][] weights = isJoint ? joint(arm) : separate(arm);
    double[] sizes = Vectors.scaled(weights[0], Math.abs(multiples[0]) / totals[0]);
    Vectors.add(sizes, Math.abs(multiples[1]) / totals[1], weights[1]);
    return sizes;
  }

  /** The own mean, or the crossed one, at these weights. */
  double mean(int k) {
    return means[k];
  }
}
