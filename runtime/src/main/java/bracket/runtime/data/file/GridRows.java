package bracket.runtime.data.file;

import java.util.List;

/**
 * The rows of text or of a sheet, among which people put headings, notes and totals. These methods
 * let {@link UnitRows} look for them at little cost to the ordinary row.
 */
interface GridRows extends Rows {
  /** This many columns can be read whether or not they are wanted, as can {@link #firstFilled}. */
  int LEADING = 4;

  /** One word of letters and digits that is longer than this is taken for an identifier. */
  int IDENTIFIER = 16;

  /** Text that is longer than this is no label. */
  int PROSE = 200;

  /** The first rows below the header, whole. */
  List<List<String>> sample();

  /** The same rows from their start, with all their columns. */
  GridRows again();

  /**
   * A field's own text, ignoring any merged range over it. Reading it records no guess about the
   * format.
   */
  String ownText(int column);

  /** The first column that is not blank; -1 for a row's name that the header has no field for. */
  int firstFilled();

  int filledCount();

  boolean followsBlank();

  /** The number of the current line or row. */
  long line();

  /**
   * A hash of a field's letters alone; zero if it has none, or is surely a number, a date, a long
   * identifier or prose.
   */
  long letterHash(int column);

  static long letterHash(char[] text, int from, int to) {
    if (from == to || to - from > PROSE || (isDigit(text[from]) && isDigit(text[to - 1]))) {
      return 0;
    }
    long hash = 0;
    boolean hasDigit = false;
    boolean hasSpace = false;
    for (int i = from; i < to; i++) {
      hasDigit |= isDigit(text[i]);
      hasSpace |= text[i] == ' ';
      int lower = text[i] | 0x20;
      if (text[i] > '~' || (lower >= 'a' && lower <= 'z')) {
        hash = (hash + text[i]) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 29;
      }
    }
    return hasDigit && !hasSpace && to - from > IDENTIFIER ? 0 : hash;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
