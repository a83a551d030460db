package bracket.compiler.model;

import java.util.List;
import java.util.Optional;

/**
 * What separates the fields of delimited text.
 *
 * @param name as a plan writes it after {@code delimiter}
 * @param gap for aligned columns, the fewest spaces between two; otherwise zero
 */
public record Delimiter(String name, char character, int gap) {
  /** Those that are tried. Where several fit, the first wins: commas are also decimal marks. */
  public static final List<Delimiter> USUAL =
      List.of(
          new Delimiter("tab", '\t', 0),
          new Delimiter("semicolon", ';', 0),
          new Delimiter("bar", '|', 0),
          new Delimiter("comma", ',', 0),
          new Delimiter("spaces", '\t', 1),
          new Delimiter("wide_spaces", '\t', 2));

  /** A delimiter by its name, or by its one character. */
  public static Optional<Delimiter> of(String written) {
    String text = written.equals("\\t") ? "tab" : written.equals(" ") ? "spaces" : written;
    for (Delimiter usual : USUAL) {
      if (text.equals(usual.name) || text.equals(String.valueOf(usual.character))) {
        return Optional.of(usual);
      }
    }
    return text.matches("[\\p{Punct}&&[^\"]]")
        ? Optional.of(new Delimiter('"' + text + '"', text.charAt(0), 0))
        : Optional.empty();
  }
}
