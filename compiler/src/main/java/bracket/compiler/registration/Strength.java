package bracket.compiler.registration;

/** How one claim stands to another. */
public enum Strength {
  /** The same populations meet both. */
  REWORDED,
  /** It admits only some of the populations that the other does. */
  STRONGER,
  WEAKER,
  /** Each admits a population that the other rules out. */
  NEITHER,
  UNDECIDED;

  static Strength of(boolean newImpliesOld, boolean oldImpliesNew) {
    return newImpliesOld
        ? (oldImpliesNew ? REWORDED : STRONGER)
        : (oldImpliesNew ? WEAKER : NEITHER);
  }
}
