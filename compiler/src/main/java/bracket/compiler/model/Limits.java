package bracket.compiler.model;

/** The limits on a plan's meaning. Each is far above real use, and stated in the manual. */
public final class Limits {
  public static final int VARIABLES = 30;
  public static final int LEVELS = 1_000;
  public static final int SAMPLES = 20;
  public static final int ARMS = 256;
  public static final int CELLS = 20_000;

  /** The combinations of the covariates' values. */
  public static final int BLOCKS = 2_000;

  /** The ways to settle a plan's alternatives that are each solved in full. */
  public static final int CASES = 1_024;

  public static final int ATOMS = 2_000;
  public static final int EXPANSION = 500_000;
  public static final int SWEEP_POINTS = 1_001;
  public static final int SCENARIOS = 200;

  /** The units or clusters of a simulated study. */
  public static final int STUDY_SIZE = 10_000_000;

  /** The sizes, or the mixings, of a design analysis. */
  public static final int DESIGN_POINTS = 100;

  private Limits() {}
}
