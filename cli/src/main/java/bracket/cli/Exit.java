package bracket.cli;

/** The exit codes. */
final class Exit {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int PLAN = 2;
  static final int DATA = 3;
  static final int DEVIATION = 4;

  private Exit() {}
}
