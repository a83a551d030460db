package bracket.compiler.weighting;

/** The three propensity scores of Huber and Lafférs (2022, eq. 6), one to each assumption. */
public enum Score {
  /** P(D = 1 | X). */
  TREATMENT,
  /** P(D = 1 | M, X). */
  MEDIATORS,
  /** P(S = 1 | D, M, X). */
  SELECTION;

  public boolean uses(Predictor predictor) {
    return this != TREATMENT || !predictor.isMediator();
  }
}
