package bracket.runtime.table;

/** The limits on data. Each is far above real use, and stated in the manual. */
public final class DataLimits {
  public static final int FIELD_LENGTH = 1_000_000;

  /** As many as the largest edition of Stata allows. */
  public static final int COLUMNS = 120_000;

  public static final int CATEGORIES = 10_000;

  /** Whole numbers up to this are exact as doubles. */
  public static final double UNITS = 1e15;

  /** How far down a header is looked for. */
  public static final int HEADER_ROWS = 200;

  /** A packed file may unpack to this size, or to {@link #PACKING} times its own. */
  public static final long UNPACKED_BYTES = 1L << 30;

  public static final int PACKING = 100;

  /** For what must be held whole: a workbook's shared text, and value labels, a SAS row. */
  public static final int TEXT_BYTES = 64 << 20;

  public static final int LONG_STRINGS = 2_000_000;

  public static final long PIPED_BYTES = 16L << 30;

  private DataLimits() {}

  /** The bytes that distinct rows and categories may take. The analysis needs the rest. */
  public static long memory() {
    return Runtime.getRuntime().maxMemory() / 2;
  }
}
