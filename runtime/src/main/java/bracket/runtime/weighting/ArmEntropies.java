package bracket.runtime.weighting;

import bracket.compiler.weighting.Score;

/** The entropy of each score in one arm, as numbers. */
record ArmEntropies(double treatment, double mediators, double selection) {
  static final ArmEntropies NONE = new ArmEntropies(0, 0, 0);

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
