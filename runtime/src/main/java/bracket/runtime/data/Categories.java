package bracket.runtime.data;

import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Numbers the distinct values of a factor or of the clusters, in the order in which they come. */
final class Categories {
  /** The approximate memory taken by one category. */
  private static final int ENTRY_BYTES = 110;

  private final String name;
  private final boolean ignoresCase;
  private final MemoryBudget budget;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, Integer> byKey = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  /** Labels ignore letter case; identifiers do not. */
  Categories(String name, boolean ignoresCase, MemoryBudget budget) {
    this.name = name;
    this.ignoresCase = ignoresCase;
    this.budget = budget;
  }

  int of(String text) {
    Integer number = numbers.get(text);
    if (number == null) {
      budget.spend((ENTRY_BYTES + 2L * text.length()) * (ignoresCase ? 2 : 1));
      number = ignoresCase ? byKey.computeIfAbsent(Spelling.fold(text), key -> size()) : size();
      numbers.put(text, number);
      if (number == size()) {
        names.add(text);
      } else if (text.compareTo(names.get(number)) < 0) {
        names.set(number, text);
      }
    }
    return number;
  }

  int size() {
    return names.size();
  }

  /** The first of a category's spellings in alphabetical order. */
  String name(int number) {
    return names.get(number);
  }

  private static String takenAsValue(String text) {
    return Spelling.shown(text) + " was read as a value; if it is none, list it under 'missing'.";
  }

  /**
   * Reports categories that may be misread, such as a missing-value code or two spellings of one
   * value.
   */
  void review(BoundColumns fields) {
    Set<String> notes = new TreeSet<>();
    numbers.forEach(
        (text, number) -> {
          String key = Spelling.fold(text);
          String twin = text.replaceFirst("^0+(?=[0-9]+$)", "");
          twin = twin.equals(text) ? key : twin;
          if (MissingCodes.soundsMissing(text)) {
            notes.add(takenAsValue(text));
          } else if (!text.equals(name(number))) {
            notes.add(Spelling.shown(text) + " was read as " + Spelling.shown(name(number)) + ".");
          } else if (!ignoresCase && !twin.equals(text) && numbers.containsKey(twin)) {
            notes.add(Spelling.shown(text) + " and " + Spelling.shown(twin) + " were kept apart.");
          }
        });
    notes.stream().limit(5).forEach(note -> fields.note("In '" + name + "', " + note));
  }
}
