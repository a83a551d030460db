package bracket.runtime.table;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates as text. Only those with the year first are read, since 01/02/2020 has two meanings. */
public final class Dates {
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "([0-9]{4})[-/.年년] ?([0-9]{1,2})[-/.月월] ?([0-9]{1,2})[日일]?"
              + "(?:[T ][0-9:.]+(?: ?(?:Z|UTC|[AP]M|[+-][0-9:]+))?)?");

  private Dates() {}

  /** The day that text names, as year-month-day; nothing if it is no date. */
  public static @Nullable String day(String text) {
    Matcher date = YEAR_FIRST.matcher(text);
    return date.matches()
        ? date.group(1) + "-" + padded(date.group(2)) + "-" + padded(date.group(3))
        : null;
  }

  private static String padded(String digits) {
    return digits.length() == 1 ? "0" + digits : digits;
  }

  public static String text(LocalDateTime time) {
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }
}
