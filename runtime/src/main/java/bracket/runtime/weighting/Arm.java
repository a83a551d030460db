package bracket.runtime.weighting;

import bracket.compiler.weighting.PotentialMean;
import bracket.compiler.weighting.Score;
import bracket.runtime.numerics.BinaryFit;
import bracket.runtime.numerics.Vectors;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The units that enter one arm's two means, in rising order of outcome, with their scores.
 *
 * <p>With r, m and s the true probabilities of a unit's own arm given X, of its own arm given M and
 * X, and of selection, its weight is 1 / (r s) in the arm's own mean and (1 - m) / ((1 - r) m s) in
 * the crossed one (Huber and Lafférs 2022, eq. 5). Each lies within the entropy times sqrt(p (1 -
 * p)) of its estimate p, and within [0, 1]; or its odds lie within a factor of the estimate's. For
 * a mean over one arm's units, the weight is multiplied by the probability of that arm.
 */
final class Arm {
  /** The sample's rows that these are. */
  final int[] entering;

  final double[] outcomes;
  final double[] counts;
  final double[] mass;
  final Estimates treatment;
  final Estimates mediators;
  final Estimates selection;

  /** An entropy, or the logarithm of an odds factor; it may be negative. */
  record Shift(double amount, boolean byOdds) {}

  /** Whose mean the weights are for. */
  enum Population {
    EVERYONE,
    OWN_ARM,
    OTHER_ARM
  }

  private final Population population;

  /**
   * One propensity score for each row: p, 1 - p and sqrt(p (1 - p)). A score that the plan does not
   * model has p = 1.
   */
  record Estimates(double[] hit, double[] miss, double[] spread) {
    static Estimates of(@Nullable BinaryFit fit, int[] rows) {
      double[] hit = new double[rows.length];
      double[] miss = new double[rows.length];
      double[] spread = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        hit[i] = fit == null ? 1 : fit.hit()[rows[i]];
        miss[i] = fit == null ? 0 : fit.miss()[rows[i]];
        spread[i] = Math.sqrt(hit[i] * miss[i]);
      }
      return new Estimates(hit, miss, spread);
    }

    /** The probability after a shift. */
    double moved(int i, Shift shift) {
      return shift.byOdds
          ? hit[i] / (hit[i] + miss[i] * StrictMath.exp(-shift.amount))
          : clamped(hit[i] + shift.amount * spread[i]);
    }

    /** One minus {@link #moved}. */
    double complement(int i, Shift shift) {
      return shift.byOdds
          ? miss[i] / (miss[i] + hit[i] * StrictMath.exp(shift.amount))
          : clamped(miss[i] - shift.amount * spread[i]);
    }

    Estimates nudged(double step) {
      Estimates moved =
          new Estimates(new double[hit.length], new double[hit.length], new double[hit.length]);
      for (int i = 0; i < hit.length; i++) {
        moved.hit[i] = hit[i] * (1 + step * miss[i]);
        moved.miss[i] = miss[i] * (1 - step * hit[i]);
        moved.spread[i] = Math.sqrt(moved.hit[i] * moved.miss[i]);
      }
      return moved;
    }

    private static double clamped(double p) {
      return p <= 0 ? 0 : p >= 1 ? 1 : p;
    }
  }

  Arm(WeightedRows units, Map<Score, BinaryFit> fits, int[] rows) {
    entering = rows;
    population = Population.EVERYONE;
    outcomes = Vectors.pick(units.outcomes(), rows);
    counts = Vectors.pick(units.counts(), rows);
    mass = Vectors.pick(units.mass(), rows);
    treatment = Estimates.of(fits.get(Score.TREATMENT), rows);
    mediators = Estimates.of(fits.get(Score.MEDIATORS), rows);
    selection = Estimates.of(fits.get(Score.SELECTION), rows);
  }

  private Arm(Arm arm, Population population, @Nullable Score score, double step) {
    this.population = population;
    entering = arm.entering;
    outcomes = arm.outcomes;
    counts = arm.counts;
    mass = arm.mass;
    treatment = score == Score.TREATMENT ? arm.treatment.nudged(step) : arm.treatment;
    mediators = score == Score.MEDIATORS ? arm.mediators.nudged(step) : arm.mediators;
    selection = score == Score.SELECTION ? arm.selection.nudged(step) : arm.selection;
  }

  /** With one score's log odds raised by a small step in every row. */
  Arm nudged(Score score, double step) {
    return new Arm(this, population, score, step);
  }

  /** With the weights for the population of one of this arm's means. */
  Arm of(PotentialMean mean) {
    return new Arm(
        this,
        mean.among() == PotentialMean.EVERYONE
            ? Population.EVERYONE
            : mean.among() == mean.arm() ? Population.OWN_ARM : Population.OTHER_ARM,
        null,
        0);
  }

  int rows() {
    return outcomes.length;
  }

  /**
   * Whether the other arm has nobody with a row's covariates. The crossed weight is then 0 / 0, so
   * the weight of the arm's own mean is used instead.
   */
  boolean isUnmatched(int row) {
    return treatment.miss()[row] == 0;
  }

  /** Whether the covariates of some unit also occur in the other arm. */
  boolean overlaps() {
    return IntStream.range(0, rows()).anyMatch(row -> !isUnmatched(row));
  }

  /** The least weight of one unit of each row, or its greatest, which may be infinite. */
  double[] weights(boolean crossed, ArmEntropies entropy, boolean greatest) {
    double sign = greatest ? -1 : 1;
    Shift first = entropy.shift(Score.TREATMENT, sign);
    Shift against = entropy.shift(Score.TREATMENT, -sign);
    Shift second = entropy.shift(Score.MEDIATORS, sign);
    Shift third = entropy.shift(Score.SELECTION, sign);
    double[] weights = new double[rows()];
    for (int i = 0; i < weights.length; i++) {
      double selected = selection.moved(i, third);
      double top;
      double bottom;
      if (crossed && !isUnmatched(i)) {
        top =
            mediators.complement(i, second)
                * (population == Population.OWN_ARM ? treatment.moved(i, against) : 1);
        bottom =
            mediators.moved(i, second)
                * (population == Population.OTHER_ARM ? 1 : treatment.complement(i, against))
                * selected;
      } else {
        top = population == Population.OTHER_ARM ? treatment.complement(i, first) : 1;
        bottom = (population == Population.OWN_ARM ? 1 : treatment.moved(i, first)) * selected;
      }
      weights[i] = top == 0 ? 0 : top / bottom;
    }
    return weights;
  }

  /**
   * How far a weighted mean of the outcomes can be off, from rounding and from the fitted scores.
   */
  private double error(double mean) {
    double spread =
        Math.max(
            outcomes[3 * rows() / 4] - outcomes[rows() / 4], Math.abs(mean - outcomes[rows() / 2]));
    return Propensities.PRECISION * spread + 2 * Math.ulp(mean);
  }

  WeightedMeanBounds bounds(boolean crossed, ArmEntropies entropy) {
    WeightedMeanBounds bounds =
        WeightedMeanBounds.of(
            outcomes, mass, weights(crossed, entropy, false), weights(crossed, entropy, true));
    Range range = bounds.range();
    return !range.exists()
        ? bounds
        : new WeightedMeanBounds(
            new Range(range.lower(), range.upper(), error(range.lower()), error(range.upper())),
            bounds.isUncapped());
  }
}
