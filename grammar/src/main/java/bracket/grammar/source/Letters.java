package bracket.grammar.source;

/** The characters of names, by Unicode's general categories. */
public final class Letters {
  private static final int FIRST_PICTOGRAPH = 0x1F000;
  private static final int LAST_PICTOGRAPH = 0x1FFFF;

  private Letters() {}

  /**
   * What this Java's Unicode has not assigned yet counts as a letter, outside the blocks of emoji,
   * so that a plan which a newer Java reads is read by an older one too.
   */
  public static boolean isLetter(int codePoint) {
    return Character.isLetter(codePoint)
        || (!Character.isDefined(codePoint)
            && (codePoint < FIRST_PICTOGRAPH || codePoint > LAST_PICTOGRAPH));
  }

  public static boolean isMarkOrNumber(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.NON_SPACING_MARK,
          Character.ENCLOSING_MARK,
          Character.COMBINING_SPACING_MARK,
          Character.DECIMAL_DIGIT_NUMBER,
          Character.LETTER_NUMBER,
          Character.OTHER_NUMBER ->
          true;
      default -> false;
    };
  }
}
