package bracket.runtime.table;

import bracket.grammar.tree.Words;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Which spellings of a name, a label or a number are the same. Nothing here uses the locale. */
public final class Spelling {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?+[0-9]++)?+");
  private static final int SHOWN = 60;

  private Spelling() {}

  /** Text without blanks at its ends, with composed accents and ordinary spaces. */
  public static String clean(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > '~') {
        StringBuilder plain = new StringBuilder();
        for (char c : Normalizer.normalize(text, Normalizer.Form.NFC).toCharArray()) {
          if (c != '\uFEFF' && c != '\u200B') {
            plain.append(Character.isSpaceChar(c) ? ' ' : c);
          }
        }
        return plain.toString().trim();
      }
    }
    return text.trim();
  }

  /** A key that ignores letter case, letter width, the style of marks and runs of spaces. */
  public static String fold(String text) {
    StringBuilder key = new StringBuilder(text.length());
    String clean = clean(text);
    for (int i = 0; i < clean.length(); i++) {
      char c = plain(clean.charAt(i));
      if (c > ' ') {
        key.append(Character.toLowerCase(Character.toUpperCase(c)));
      } else if (clean.charAt(i - 1) > ' ') {
        key.append(' ');
      }
    }
    return key.toString();
  }

  /** A key for a column's name, in which spaces, points and underscores are alike too. */
  public static String columnKey(String name) {
    return fold(name).replace('_', ' ').replace('.', ' ');
  }

  /** The ASCII form of a full-width or typographic character. NFKC would also make 2² into 22. */
  public static char plain(char c) {
    return switch (c) {
      case '\u2018', '\u2019' -> '\'';
      case '\u2010', '\u2011', '\u2013', '\u2212' -> '-';
      default -> c >= '\uFF01' && c <= '\uFF5E' ? (char) (c - 0xFEE0) : c;
    };
  }

  /** A number as programs write it, with TRUE and FALSE as 1 and 0; otherwise NaN. */
  public static double number(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.length() == 4 ? 1 : 0;
    }
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text) + 0.0 : Double.NaN;
  }

  public static String of(double number) {
    return number == (int) number ? Integer.toString((int) number) : Words.number(number);
  }

  /** Whether text marks a missing value in every plan. */
  public static boolean isMissing(String text) {
    return switch (text.length()) {
      case 0 -> true;
      case 1 -> text.charAt(0) == '.';
      case 2 -> text.equals("NA") || (text.charAt(0) == '.' && isSpecial(text.charAt(1)));
      default -> text.equals("NaN") || text.equals("nan");
    };
  }

  /** Stata's special missing values are .a to .z; SAS's are .A to .Z and ._ */
  private static boolean isSpecial(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  }

  /** Text in small letters, without its accents, punctuation and spaces. */
  public static String letters(String text) {
    String key = Normalizer.normalize(fold(text), Normalizer.Form.NFD);
    StringBuilder letters = new StringBuilder(key.length());
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (Character.isLetterOrDigit(c) || Character.isSurrogate(c)) {
        letters.append(c);
      }
    }
    return letters.toString();
  }

  /** A value in quotes for a message, cut short if it is long. */
  public static String shown(String text) {
    return "'" + (text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text) + "'";
  }
}
