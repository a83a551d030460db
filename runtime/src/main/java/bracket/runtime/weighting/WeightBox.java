package bracket.runtime.weighting;

import bracket.compiler.numerics.Tolerance;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What a row's units may choose when an arm's two means share their probabilities.
 *
 * <p>With r the probability of the unit's arm, o the odds against it given the mediators, and s the
 * inverse probability of selection, each in an interval, its weights are u = s / r and v = s o / (1
 * - r).
 *
 * @param weight one unit's sampling weight
 */
record WeightBox(double outcome, double weight, double count, Choice low, Choice high) {

  /** Values of r, of 1 - r, of o and of s. */
  record Choice(double arm, double otherArm, double odds, double inverse) {
    double own() {
      return inverse / arm;
    }

    double crossed() {
      return inverse * odds / otherArm;
    }
  }

  static WeightBox of(Arm arm, int row, ArmEntropies entropy, double centre) {
    return new WeightBox(
        arm.outcomes[row] - centre,
        arm.mass[row] / arm.counts[row],
        arm.counts[row],
        corner(arm, row, entropy, -1),
        corner(arm, row, entropy, 1));
  }

  private static Choice corner(Arm arm, int row, ArmEntropies entropy, double sign) {
    double inverse =
        1 / Math.max(Tolerance.TINY, arm.selection.moved(row, -sign * entropy.selection()));
    if (arm.isUnmatched(row)) {
      return new Choice(0.5, 0.5, 1, inverse / 2);
    }
    double shift = -sign * entropy.mediators();
    return new Choice(
        Math.max(Tolerance.TINY, arm.treatment.moved(row, sign * entropy.treatment())),
        Math.max(Tolerance.TINY, arm.treatment.complement(row, sign * entropy.treatment())),
        arm.mediators.miss()[row] == 0
            ? 0
            : Math.max(Tolerance.TINY, arm.mediators.complement(row, shift))
                / Math.max(Tolerance.TINY, arm.mediators.moved(row, shift)),
        inverse);
  }

  /** The choice with the greatest a u + b v. */
  Choice best(double a, double b) {
    double odds = b > 0 ? high.odds : low.odds;
    double c = b * odds;
    double arm = low.arm;
    double other = low.otherArm;
    if (a < 0 && c < 0) {
      // Here a / r + c / (1 - r) is concave, and may peak inside the interval.
      double ratio = Math.sqrt(c / a);
      if (ratio * high.arm <= high.otherArm) {
        arm = high.arm;
        other = high.otherArm;
      } else if (ratio * low.arm < low.otherArm) {
        arm = 1 / (1 + ratio);
        other = ratio * arm;
      }
    } else if (a / high.arm + c / high.otherArm > a / arm + c / other) {
      arm = high.arm;
      other = high.otherArm;
    }
    return new Choice(arm, other, odds, a * other + c * arm > 0 ? high.inverse : low.inverse);
  }

  /**
   * A choice whose u is that of a mixture of two others, and whose v is as near as the odds allow.
   * It is exact if the two agree on r. The shares sum to one.
   */
  Choice mixture(double share, Choice p, double rest, Choice q) {
    double own = share * p.own() + rest * q.own();
    double inverse = share * p.inverse + rest * q.inverse;
    double other = (share * p.own() * p.otherArm + rest * q.own() * q.otherArm) / own;
    double odds = (share * p.crossed() + rest * q.crossed()) * other / inverse;
    return new Choice(inverse / own, other, Math.max(low.odds, Math.min(high.odds, odds)), inverse);
  }

  WeightBox times(double units) {
    return new WeightBox(outcome, weight, units, low, high);
  }

  /** One unit's leeway cut in two, between two choices, along that in which they differ most. */
  List<WeightBox> halves(Choice p, Choice q) {
    double byArm = apart(p.arm * q.otherArm, q.arm * p.otherArm);
    double byOdds = apart(p.odds, q.odds);
    double byInverse = apart(p.inverse, q.inverse);
    UnaryOperator<Choice> cut;
    if (byArm >= Math.max(byOdds, byInverse)) {
      double arm = (p.arm + q.arm) / 2;
      cut = c -> new Choice(arm, (p.otherArm + q.otherArm) / 2, c.odds, c.inverse);
    } else if (byOdds >= byInverse) {
      cut = c -> new Choice(c.arm, c.otherArm, between(p.odds, q.odds), c.inverse);
    } else {
      cut = c -> new Choice(c.arm, c.otherArm, c.odds, between(p.inverse, q.inverse));
    }
    return List.of(
        new WeightBox(outcome, weight, 1, low, cut.apply(high)),
        new WeightBox(outcome, weight, 1, cut.apply(low), high));
  }

  private static double apart(double x, double y) {
    return x == y ? 1 : Math.max(x, y) / Math.min(x, y);
  }

  private static double between(double x, double y) {
    return x * y > 0 ? Math.sqrt(x * y) : (x + y) / 2;
  }
}
