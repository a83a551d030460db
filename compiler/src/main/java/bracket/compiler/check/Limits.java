package bracket.compiler.check;

/** The limits on a plan's meaning. Each is far above real use, and stated in the manual. */
public final class Limits {
  public static final int VARIABLES = 30;
  public static final int LEVELS = 1_000;
  public static final int ARMS = 256;
  public static final int CELLS = 20_000;
  public static final int ATOMS = 2_000;
  public static final int EXPANSION = 500_000;
  public static final int SWEEP_POINTS = 1_001;
  public static final int SCENARIOS = 200;
  public static final int DRAWS = 100_000;

  private Limits() {}
}
