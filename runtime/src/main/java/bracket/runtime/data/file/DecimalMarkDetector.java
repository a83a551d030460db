package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what points and commas mean in a file's numbers. Most numbers can be read in one way
 * only. One like 1,234 follows the rest of its column, or else the rest of the file; if neither
 * tells, the plan must. The whole file counts as evidence, so the order of its rows does not
 * matter.
 */
final class DecimalMarkDetector {
  private static final int POINT = 1;
  private static final int COMMA = 2;
  private static final int BOTH = POINT | COMMA;
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS =
      DoubleStream.iterate(1, p -> 10 * p).limit(EXACT_DIGITS + 1).toArray();

  private final int set;
  private final @Nullable String thousands;
  private final char delimiter;
  private final List<String> columns;
  private final Supplier<String> place;
  private final Supplier<Rows> again;
  private final int[] styles;
  private final Set<String> guesses = new TreeSet<>();
  private final Map<Integer, Integer> surveyed = new HashMap<>();
  private int used;

  /** {@code again} reads the same rows from their start, with all their text. */
  DecimalMarkDetector(
      Map<String, String> settings,
      char delimiter,
      List<String> columns,
      Supplier<String> place,
      Supplier<Rows> again) {
    thousands = settings.get("thousands");
    String decimal = settings.get("decimal");
    set =
        ",".equals(decimal) || ".".equals(thousands)
            ? COMMA
            : ".".equals(decimal) || ",".equals(thousands) ? POINT : 0;
    this.delimiter = delimiter;
    this.columns = columns;
    this.place = place;
    this.again = again;
    styles = new int[columns.size()];
    Arrays.fill(styles, set);
  }

  /** Digits with the column's known decimal mark, without making a string; NaN for all else. */
  double quick(int column, char[] text, int from, int to) {
    char mark = styles[column] == POINT ? '.' : styles[column] == COMMA ? ',' : '0';
    boolean negative = from < to && text[from] == '-';
    long whole = 0;
    int digits = 0;
    int beforeMark = -1;
    for (int i = negative ? from + 1 : from; i < to; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + (c - '0');
        digits++;
      } else if (c == mark && beforeMark < 0) {
        beforeMark = digits;
      } else {
        return Double.NaN;
      }
    }
    if (digits == 0) {
      return Double.NaN;
    }
    if (digits > EXACT_DIGITS) {
      return Double.parseDouble(new String(text, from, to - from).replace(',', '.')) + 0.0;
    }
    // Both are exact doubles, so their quotient is correctly rounded.
    return (negative ? -whole : whole) / POWERS[beforeMark < 0 ? 0 : digits - beforeMark];
  }

  double number(int column, String text) {
    Numeral numeral = Numeral.of(text);
    int possible = possible(numeral, text);
    if (possible == 0) {
      return Double.NaN;
    }
    int style = styles[column];
    if (numeral.withPoint() != numeral.withComma()) {
      style = style != 0 ? style : possible == BOTH ? data(column, text) : possible;
      if ((style & possible) == 0) {
        throw mismatch(column, text);
      }
      styles[column] = style;
      used |= style;
      // In a comma-delimited file 1.234 is assumed to have a decimal point; a decimal comma in
      // another column contradicts that.
      if (used == BOTH && delimiter == ',') {
        throw mismatch(column, text);
      }
      if (style == COMMA && set == 0) {
        guesses.add("Numbers were read with a decimal comma (setting: decimal \",\").");
      }
    }
    for (char mark : new char[] {' ', '\'', style == COMMA ? '.' : ','}) {
      if (text.indexOf(mark) >= 0 || (mark == '\'' && text.indexOf('\u2019') >= 0)) {
        if (thousands == null) {
          guesses.add(
              "A mark between thousands was dropped (setting: thousands \"" + mark + "\").");
        } else if (!thousands.equals(String.valueOf(mark))) {
          throw mismatch(column, text);
        }
      }
    }
    return style == COMMA ? numeral.withComma() : numeral.withPoint();
  }

  /** A field's number, without taking it as evidence of the marks. NaN where nothing tells. */
  double peek(int column, String text) {
    Numeral numeral = Numeral.of(text);
    int style = set != 0 ? set : possible(numeral, text);
    if (style == BOTH && numeral.withPoint() != numeral.withComma()) {
      style =
          styles[column] != 0
              ? styles[column]
              : surveyed.computeIfAbsent(column, absent -> surveyQuietly(column, text));
    }
    return style == 0 ? Double.NaN : style == COMMA ? numeral.withComma() : numeral.withPoint();
  }

  private int surveyQuietly(int column, String text) {
    Set<String> before = Set.copyOf(guesses);
    try {
      return data(column, text);
    } catch (DataError undecided) {
      return 0;
    } finally {
      guesses.retainAll(before);
    }
  }

  private int possible(Numeral numeral, String text) {
    int possible =
        (Double.isNaN(numeral.withPoint()) ? 0 : POINT)
            | (Double.isNaN(numeral.withComma()) ? 0 : COMMA);
    if (possible != BOTH || set != 0 || numeral.withPoint() == numeral.withComma()) {
      return possible;
    }
    boolean point = text.contains(".");
    // The ambiguous mark is decimal if the plan sets another for thousands, or if it is a point in
    // a comma-delimited file.
    return thousands != null || (point && delimiter == ',') ? (point ? POINT : COMMA) : BOTH;
  }

  private DataError mismatch(int column, String text) {
    return new DataError(
        place.get(),
        Spelling.shown(text)
            + " in '"
            + columns.get(column)
            + "' does not have the decimal and thousands marks of "
            + (set != 0 || thousands != null ? "the plan's settings" : "the other numbers"),
        "write all numbers in one way, and say which with: decimal \".\" or decimal \",\"");
  }

  private int data(int column, String text) {
    int elsewhere = 0;
    boolean whole = false;
    try (Rows rows = again.get()) {
      while (rows.next()) {
        for (int other = 0; other < columns.size(); other++) {
          String field = other == column || elsewhere != BOTH ? rows.text(other) : "";
          if (field.indexOf('.') < 0 && field.indexOf(',') < 0) {
            whole |= other == column && !Double.isNaN(Spelling.number(field));
            continue;
          }
          int possible = possible(Numeral.of(field), field);
          if (possible == POINT || possible == COMMA) {
            if (other == column) {
              return possible;
            }
            elsewhere |= possible;
          }
        }
      }
    }
    // If every number has three decimals, and nothing hints at decimal commas, a point is decimal.
    boolean usual = text.contains(".") && !whole && delimiter != ';';
    if (elsewhere == POINT || (usual && elsewhere == 0)) {
      guesses.add(
          "In '"
              + columns.get(column)
              + "' the decimal mark was taken to be a point (setting: decimal \".\").");
      return POINT;
    }
    if (elsewhere == COMMA && !usual) {
      return COMMA;
    }
    String mark = text.contains(".") ? "\".\"" : "\",\"";
    throw new DataError(
        place.get(),
        Spelling.shown(text)
            + " in '"
            + columns.get(column)
            + "' may have a decimal mark or a thousands mark",
        "add to the data block either: decimal " + mark + "  or: thousands " + mark);
  }

  List<String> guesses() {
    return List.copyOf(guesses);
  }
}
