package bracket.runtime.weighting;

import bracket.compiler.weighting.Score;
import java.util.Set;

/**
 * The entropy of each score in one arm, as numbers.
 *
 * @param byOdds the scores whose number is the logarithm of an odds factor instead
 */
record ArmEntropies(double treatment, double mediators, double selection, Set<Score> byOdds) {
  static final ArmEntropies NONE = new ArmEntropies(0, 0, 0);

  ArmEntropies(double treatment, double mediators, double selection) {
    this(treatment, mediators, selection, Set.of());
  }

  /** How far a score may move, upwards or, for a negative sign, downwards. */
  Arm.Shift shift(Score score, double sign) {
    return new Arm.Shift(sign * of(score), byOdds.contains(score));
  }

  double of(Score score) {
    return switch (score) {
      case TREATMENT -> treatment;
      case MEDIATORS -> mediators;
      case SELECTION -> selection;
    };
  }

  /** Whether the treatment or the selection score is relaxed; both of an arm's means use those. */
  boolean isShared() {
    return treatment > 0 || selection > 0;
  }
}
