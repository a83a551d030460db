package bracket.grammar.source;

/** The limits on a plan's text. Each is far above real use, and stated in the manual. */
public final class TextLimits {
  public static final int BYTES = 1 << 20;
  public static final int STATEMENTS = 2_000;
  public static final int BRACKETS = 100;
  public static final int OPERATOR_DEPTH = 400;

  private TextLimits() {}
}
