package bracket.runtime.data.file;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A variable of a SAS data set.
 *
 * @param name with one character for each byte
 */
record SasColumn(String name, int offset, int width, boolean isText, Unit unit) {
  /** What a number counts from the start of 1960, as its format tells. */
  enum Unit {
    DAYS(
        "DATE|DAY|DOWNAME|JULDAY|JULIAN|MINGUO|MONNAME|MONTH|MONYY|NENGO|QTRR?|YEAR|YYMON"
            + "|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|WEEK(DATE|DATX|DAY|[UVW])"
            + "|WORDDAT[EX]|(B|E|IS|ND)8601DA|NLDATE[A-Z]*|EURDF(DD|DE|DN|DWN|MN|MY|WDX|WKX)"),
    SECONDS(
        "DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(B|E|IS|ND)8601(D[NTXZ]|LX)"
            + "|NLDATM[A-Z]*|EURDFDT"),
    NONE(".*");

    private final Pattern formats;

    Unit(String formats) {
      this.formats = Pattern.compile("(?:" + formats + ")[0-9.]*");
    }

    static Unit of(String format) {
      String name = format.trim().toUpperCase(Locale.ROOT);
      return DAYS.formats.matcher(name).matches()
          ? DAYS
          : SECONDS.formats.matcher(name).matches() ? SECONDS : NONE;
    }

    @Nullable String date(double value) {
      return switch (this) {
        case DAYS -> StataDates.DAYS.text(value);
        case SECONDS -> StataDates.ofSeconds(value);
        case NONE -> null;
      };
    }
  }

  /** Whether a row of this length can hold it. A number keeps two to eight of its bytes. */
  boolean fits(long rowLength) {
    return offset >= 0
        && width >= (isText ? 0 : 2)
        && (isText || width <= 8)
        && (long) offset + width <= rowLength;
  }
}
