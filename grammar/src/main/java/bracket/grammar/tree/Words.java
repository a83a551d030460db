package bracket.grammar.tree;

import java.math.BigDecimal;
import java.util.Set;
import java.util.regex.Pattern;

/** How names and text are spelt. */
public final class Words {
  /** The settings whose values are codes or text in YAML, where other settings hold expressions. */
  public static final Set<String> LITERAL_SETTINGS =
      Set.of("missing", "sheet", "delimiter", "decimal", "thousands", "encoding", "pilot");

  /** The settings whose values are the plan's variables, where other settings name columns. */
  public static final Set<String> VARIABLE_SETTINGS = Set.of("observes", "randomizes");

  private static final Set<String> TWO_WORD_SETTINGS = Set.of("adjust for", "tighten by");

  private static final Pattern IDENTIFIER =
      Pattern.compile("[\\p{L}_](?:\\.?[\\p{L}\\p{M}\\p{N}_])*+");
  private static final Set<String> OPERATORS =
      Set.of("and", "or", "not", "implies", "in", "forall", "exists");

  private Words() {}

  /** A setting's key as the text form writes it. YAML joins two words by an underscore. */
  public static String settingKey(String yamlKey) {
    String words = yamlKey.replace('_', ' ');
    return TWO_WORD_SETTINGS.contains(words) ? words : yamlKey;
  }

  public static boolean isTwoWordSetting(String key) {
    return TWO_WORD_SETTINGS.contains(key);
  }

  public static boolean isIdentifier(String text) {
    return IDENTIFIER.matcher(text).matches();
  }

  /** A name as the text form needs it: in backticks unless it is a plain word. */
  public static String name(String text) {
    return isIdentifier(text) && !OPERATORS.contains(text) ? text : "`" + text + "`";
  }

  public static String quote(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
  }

  /** A number without exponent or trailing zeros. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }
}
