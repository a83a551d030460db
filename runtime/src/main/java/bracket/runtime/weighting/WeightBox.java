package bracket.runtime.weighting;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.weighting.Score;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The box of probabilities allowed to each unit of a row, when an arm's two means share them.
 *
 * <p>With r the probability of the unit's arm, o the odds against it given the mediators, and s the
 * inverse probability of selection, each in an interval, its weights are u = s / r and v = s o / (1
 * - r).
 *
 * @param weight one unit's sampling weight
 */
record WeightBox(double outcome, double weight, double count, Choice low, Choice high) {

  /** A point of the box: r, 1 - r, o and s. */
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
        1
            / Math.max(
                Tolerance.TINY, arm.selection.moved(row, entropy.shift(Score.SELECTION, -sign)));
    if (arm.isUnmatched(row)) {
      return new Choice(0.5, 0.5, 1, inverse / 2);
    }
    Arm.Shift shift = entropy.shift(Score.MEDIATORS, -sign);
    return new Choice(
        Math.max(Tolerance.TINY, arm.treatment.moved(row, entropy.shift(Score.TREATMENT, sign))),
        Math.max(
            Tolerance.TINY, arm.treatment.complement(row, entropy.shift(Score.TREATMENT, sign))),
        arm.mediators.miss()[row] == 0
            ? 0
            : Math.max(Tolerance.TINY, arm.mediators.complement(row, shift))
                / Math.max(Tolerance.TINY, arm.mediators.moved(row, shift)),
        inverse);
  }

  /** The point of the box that maximises a u + b v. */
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
   * A point of the box whose u is that of a convex combination of p and q, and whose v is as near
   * to the combination's as the odds allow. It is exact if p and q agree on r. The shares sum to
   * one.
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

  /**
   * Splits one unit's box for branch and bound: midway between p and q, on the coordinate in which
   * their ratio is largest.
   */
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
