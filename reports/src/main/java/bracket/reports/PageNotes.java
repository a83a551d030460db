package bracket.reports;

import freemarker.template.TemplateMethodModelEx;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one page has said so far. A note has one letter throughout the page and its words in one
 * place, to which the other places refer.
 */
final class PageNotes {
  private final Map<String, String> letters = new HashMap<>();
  private final Map<String, String> places = new HashMap<>();

  /**
   * For a template: {@code letter(text)} makes a text a note; {@code isNote(text)} asks whether it
   * is one; {@code first(text, place)} is true once for each text, and {@code place(text)} then
   * says where that was.
   */
  Map<String, TemplateMethodModelEx> methods() {
    return Map.of(
        "letter",
        given -> letters.computeIfAbsent(text(given), key -> letter(letters.size())),
        "isNote",
        given -> letters.containsKey(text(given)),
        "first",
        given -> places.putIfAbsent(text(given), given.get(1).toString()) == null,
        "place",
        given -> places.getOrDefault(text(given), ""));
  }

  private static String text(List<?> arguments) {
    return Remarks.bare(arguments.get(0).toString());
  }

  /** From a to z, and then aa. */
  static String letter(int index) {
    return (index < 26 ? "" : letter(index / 26 - 1)) + (char) ('a' + index % 26);
  }
}
