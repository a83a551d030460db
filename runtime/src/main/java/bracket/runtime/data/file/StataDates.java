package bracket.runtime.data.file;

import bracket.runtime.table.Dates;
import java.time.Duration;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The units in which Stata counts time from 1960 ("help datetime"). A week or a longer period reads
 * as its first day, as Stata's own conversions have it.
 */
enum StataDates {
  MILLISECONDS('c'),
  MILLISECONDS_WITH_LEAP_SECONDS('C'),
  DAYS('d'),
  WEEKS('w'),
  MONTHS('m'),
  QUARTERS('q'),
  HALF_YEARS('h'),
  YEARS('y');

  private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);
  private static final long MILLIS_A_DAY = 86_400_000;

  /** Registers write 9999-12-31 for "not yet ended", so that day must still be a date. */
  private static final int MOST_DAYS =
      (int) ChronoUnit.DAYS.between(EPOCH, LocalDate.of(10_000, 1, 1));

  /** The ends of the months that had a leap second, on a clock that has none. */
  private static final long[] LEAPS =
      Arrays.stream(
              new int[] {
                197206, 197212, 197312, 197412, 197512, 197612, 197712, 197812, 197912, 198106,
                198206, 198306, 198506, 198712, 198912, 199012, 199206, 199306, 199406, 199512,
                199706, 199812, 200512, 200812, 201206, 201506, 201612
              })
          .mapToObj(month -> YearMonth.of(month / 100, month % 100).plusMonths(1).atDay(1))
          .mapToLong(day -> ChronoUnit.DAYS.between(EPOCH, day) * MILLIS_A_DAY)
          .toArray();

  private final char letter;

  StataDates(char letter) {
    this.letter = letter;
  }

  /** The unit of a display format such as %tc, %-tdCCYY or the older %d, if it has one. */
  static @Nullable StataDates of(String format) {
    String code = format.replaceFirst("^%-", "%").replaceFirst("^%d", "%td");
    return Arrays.stream(values())
        .filter(unit -> code.startsWith("%t" + unit.letter))
        .findFirst()
        .orElse(null);
  }

  /** Nothing for a missing value, or for one that is far from any date. */
  @Nullable String text(double value) {
    double limit =
        switch (this) {
          case MILLISECONDS, MILLISECONDS_WITH_LEAP_SECONDS -> (double) MOST_DAYS * MILLIS_A_DAY;
          case DAYS -> MOST_DAYS;
          case WEEKS, MONTHS, QUARTERS, HALF_YEARS, YEARS -> 1e6;
        };
    if (!(Math.abs(value) < limit)) {
      return null;
    }
    long count = (long) Math.floor(value);
    return switch (this) {
      case MILLISECONDS -> clock(count);
      case MILLISECONDS_WITH_LEAP_SECONDS -> withLeapSeconds(count);
      case DAYS -> EPOCH.plusDays(count).toString();
      // Every year has 52 weeks, and the last is longer.
      case WEEKS ->
          EPOCH.plusYears(Math.floorDiv(count, 52)).plusWeeks(Math.floorMod(count, 52)).toString();
      case MONTHS -> EPOCH.plusMonths(count).toString();
      case QUARTERS -> EPOCH.plusMonths(3 * count).toString();
      case HALF_YEARS -> EPOCH.plusMonths(6 * count).toString();
      case YEARS -> EPOCH.withYear((int) count).toString();
    };
  }

  /** The time of so many seconds from 1960, as SAS counts them. */
  static @Nullable String ofSeconds(double seconds) {
    return MILLISECONDS.text(Math.rint(1000 * seconds));
  }

  private static String clock(long millis) {
    return Dates.text(EPOCH.atStartOfDay().plus(Duration.ofMillis(millis)));
  }

  /** A leap second repeats the last second of its day. */
  private static String withLeapSeconds(long count) {
    long millis = count;
    for (long leap : LEAPS) {
      millis -= millis >= leap ? 1000 : 0;
    }
    return clock(millis);
  }
}
