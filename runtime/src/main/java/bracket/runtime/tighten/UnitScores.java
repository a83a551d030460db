package bracket.runtime.tighten;

/**
 * Scores whose mean estimates a bound: {@code predicted + residual / chance of the unit's arm}.
 *
 * @param deviations by cell, how far a unit there would be from its prediction, summed over the
 *     units by weight
 */
record UnitScores(double[] predicted, double[] residuals, double[] deviations) {
  static UnitScores zero(int units, int cells) {
    return new UnitScores(new double[units], new double[units], new double[cells]);
  }
}
