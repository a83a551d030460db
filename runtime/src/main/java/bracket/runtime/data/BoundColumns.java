package bracket.runtime.data;

import bracket.grammar.source.Suggestions;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Finds a plan's columns in a table, and gathers what the reader of the results should be told. */
final class BoundColumns {
  private final Table table;
  private final List<String> missing;
  private final Map<String, Field> bound = new HashMap<>();
  private final Set<String> notes = new TreeSet<>();
  private final Set<String> warnings = new TreeSet<>();
  private final boolean isQuiet;

  BoundColumns(Table table, List<String> missing) {
    this(table, missing, false);
  }

  private BoundColumns(Table table, List<String> missing, boolean isQuiet) {
    this.table = table;
    this.missing = missing;
    this.isQuiet = isQuiet;
  }

  /** A copy for reading dropped rows, whose notes are discarded. */
  BoundColumns quiet() {
    BoundColumns quiet = new BoundColumns(table, missing, true);
    bound.forEach((name, field) -> quiet.bound.put(name, field.quiet()));
    return quiet;
  }

  boolean isQuiet() {
    return isQuiet;
  }

  Table table() {
    return table;
  }

  /** Finds a column; {@code owner} says what wants it. */
  void bind(String name, String owner) {
    if (!bound.containsKey(name)) {
      Field field = new Field(table, find(name, owner), name, missing, isQuiet);
      bound.put(name, field);
      new TreeMap<>(field.labels())
          .entrySet().stream()
              .filter(label -> Math.abs(Spelling.number(label.getValue()) - label.getKey()) > 0)
              .findFirst()
              .ifPresent(
                  label ->
                      note(
                          "In '"
                              + name
                              + "' the code "
                              + Spelling.of(label.getKey())
                              + " has the label "
                              + Spelling.shown(label.getValue())
                              + ". A number in the plan means the code, and quoted text the"
                              + " label."));
    }
  }

  Field get(String name) {
    return Objects.requireNonNull(bound.get(name));
  }

  private int find(String name, String owner) {
    List<String> columns = table.columns();
    for (UnaryOperator<String> key :
        List.<UnaryOperator<String>>of(Spelling::clean, Spelling::fold, Spelling::columnKey)) {
      String wanted = key.apply(name);
      int[] found =
          IntStream.range(0, columns.size())
              .filter(column -> key.apply(columns.get(column)).equals(wanted))
              .toArray();
      if (found.length > 1) {
        String first = columns.get(found[0]);
        String second = columns.get(found[1]);
        throw first.equals(second)
            ? new DataError(
                table.name(), "two columns are named '" + name + "'", "rename one of them")
            : new DataError(
                table.name(),
                "'" + name + "' could be the column '" + first + "' or '" + second + "'",
                "spell it exactly as the file does");
      }
      if (found.length == 1) {
        if (!columns.get(found[0]).equals(name)) {
          note("The column '" + columns.get(found[0]) + "' was taken for '" + name + "'.");
        }
        return found[0];
      }
    }
    List<String> named = columns.stream().filter(column -> !column.isEmpty()).toList();
    throw new DataError(
        table.name(),
        "there is no column named '" + name + "', which " + owner + " needs",
        Suggestions.nearest(name, named).map(near -> "did you mean '" + near + "'? ").orElse("")
            + "the columns are "
            + Suggestions.list(named.stream().map(Spelling::shown).toList())
            + guessed(table));
  }

  /**
   * The guesses about the file's format, to append to a hint: a wrong guess may have caused the
   * error.
   */
  static String guessed(Table table) {
    return table.guesses().isEmpty() ? "" : ". " + String.join(" ", table.guesses());
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  /** A warning is for what may have changed a result; a note only says how the file was read. */
  void warn(String sentence) {
    warnings.add(sentence);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Sorted, so that they do not depend on the order of the rows. */
  List<String> notes() {
    return List.copyOf(notes);
  }
}
