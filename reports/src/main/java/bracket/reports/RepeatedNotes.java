package bracket.reports;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Numbers the notes that several of the terminal's tables need, so that each is printed once. */
final class RepeatedNotes {
  private final Set<String> repeated = new HashSet<>();
  private final Map<String, String> numbers = new LinkedHashMap<>();

  /** {@code notes} has each note once for each table that needs it. */
  RepeatedNotes(Stream<String> notes) {
    Set<String> seen = new HashSet<>();
    notes.filter(note -> !seen.add(note)).forEachOrdered(repeated::add);
  }

  boolean isSaid(String note) {
    return numbers.containsKey(note);
  }

  /** The note, after its number if another table needs it; or a reference, if it has been said. */
  String say(String note) {
    if (isSaid(note)) {
      return see(List.of(note));
    } else if (!repeated.contains(note)) {
      return note;
    }
    String number = "[" + (numbers.size() + 1) + "]";
    numbers.put(note, number);
    return number + " " + note;
  }

  String see(List<String> notes) {
    return "See "
        + Narrative.listed(
            numbers.keySet().stream().filter(notes::contains).map(numbers::get).toList())
        + ".";
  }
}
