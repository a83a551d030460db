package bracket.reports;

import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Status;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The numbers of a finding as the text of table cells. */
public final class Cells {
  private Cells() {}

  public static String status(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }

  public static String range(@Nullable Double lower, @Nullable Double upper) {
    return lower == null || upper == null
        ? ""
        : (lower.isInfinite() ? "(" : "[")
            + Numbers.show(lower)
            + ", "
            + Numbers.show(upper)
            + (upper.isInfinite() ? ")" : "]");
  }

  public static String interval(@Nullable Interval interval) {
    return interval == null
        ? ""
        : interval.empty() ? "empty" : range(interval.lower(), interval.upper());
  }

  public static String number(@Nullable Double value) {
    return value == null ? "" : Numbers.show(value);
  }

  public static String probability(@Nullable Double p) {
    return p == null ? "" : p < 0.001 ? "< 0.001" : String.format(Locale.ROOT, "%.4f", p);
  }

  public static String decision(Finding.Test test) {
    return test.reject() == null ? "" : test.reject() ? "rejected" : "not rejected";
  }

  public static String breakdown(@Nullable Double value) {
    return value != null && value.isInfinite() ? "never" : number(value);
  }
}
