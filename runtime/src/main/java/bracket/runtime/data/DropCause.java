package bracket.runtime.data;

/**
 * Why a row is not used.
 *
 * @param isChosen whether the plan asks for it, rather than the row lacking a value
 */
record DropCause(String text, boolean isChosen) {
  static final DropCause WHERE = new DropCause("does not match 'where'", true);
  static final DropCause UNDECIDED = missing("a value for 'where'");
  static final DropCause ZERO_WEIGHT = new DropCause("zero weight", true);

  static DropCause missing(String what) {
    return new DropCause("missing " + what, false);
  }
}
