package bracket.runtime.data.file;

import bracket.runtime.table.Dates;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A workbook's dates are numbers of days, which only their format tells from other numbers. */
enum WorkbookDates {
  FROM_1900(1899, 12, 30),
  FROM_1904(1904, 1, 1);

  private static final double MILLIS_A_DAY = 86_400_000;

  /** The 1900 system counts a 29 February 1900, so the days before it are one off. */
  private static final int FALSE_LEAP_DAY = 60;

  private static final Pattern NOT_A_CODE =
      Pattern.compile("(?i)\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general|standard|e[+-]|s\\.0+|;.*");

  /** Years, days and named months; e and bb are the years of Japanese and Buddhist eras. */
  private static final Pattern DATE_CODE = Pattern.compile("(?i)[yde]|mmm|bb");

  private final long epochDay;

  WorkbookDates(int year, int month, int day) {
    epochDay = LocalDate.of(year, month, day).toEpochDay();
  }

  /** Built-in formats have no code. Those from 27 are East Asian, and those from 71 Thai. */
  static boolean isDateFormat(int id, @Nullable String code) {
    if (code != null) {
      String bare = NOT_A_CODE.matcher(code).replaceAll("");
      return DATE_CODE.matcher(bare).find() && !bare.contains("0") && !bare.contains("#");
    }
    return (id >= 14 && id <= 17)
        || id == 22
        || (id >= 27 && id <= 31)
        || (id >= 34 && id <= 36)
        || (id >= 50 && id <= 58)
        || (id >= 71 && id <= 74)
        || id == 77
        || id == 81;
  }

  /** Whether a number is a day up to the year 9999, rather than a time of day alone. */
  boolean isDay(double serial) {
    return serial >= (this == FROM_1900 ? 1 : 0) && serial < 2_957_000;
  }

  String text(double serial) {
    double days = this == FROM_1900 && serial < FALSE_LEAP_DAY ? serial + 1 : serial;
    return Dates.text(start().plus(Duration.ofMillis(Math.round(days * MILLIS_A_DAY))));
  }

  /** The number of a date or a time that is stored as ISO 8601 text. */
  double serial(String iso) {
    String local = iso.replaceFirst("(?:Z|[+-][0-9]{2}:[0-9]{2})$", "").replace(' ', 'T');
    if (local.startsWith("P") || !local.contains("-")) {
      Duration time =
          local.startsWith("P")
              ? Duration.parse(local)
              : Duration.ofNanos(LocalTime.parse(local.replace("T", "")).toNanoOfDay());
      return time.toMillis() / MILLIS_A_DAY;
    }
    LocalDateTime time = LocalDateTime.parse(local.contains("T") ? local : local + "T00:00");
    double days = Duration.between(start(), time).toMillis() / MILLIS_A_DAY;
    return this == FROM_1900 && days >= 2 && days <= FALSE_LEAP_DAY ? days - 1 : days;
  }

  private LocalDateTime start() {
    return LocalDate.ofEpochDay(epochDay).atStartOfDay();
  }
}
