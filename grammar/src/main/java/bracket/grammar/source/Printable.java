package bracket.grammar.source;

import java.util.regex.Pattern;

/** Keeps users' text from acting as control codes or line breaks where it is shown. */
public final class Printable {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private Printable() {}

  /** The text, with a space for each control character. */
  public static String of(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }
}
