package bracket.reports.typeset;

import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.results.TestWorkings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The numbers of a finding as the text of table cells. */
public final class Cells {
  static final String CORRECTED = ", corrected";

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

  /** Bounds whose ends meet are one number. */
  public static String bounds(@Nullable Double lower, @Nullable Double upper) {
    return lower != null && lower.equals(upper) ? Numbers.show(lower) : range(lower, upper);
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

  /** With few draws, a p-value of zero shows only that it is below one in that many. */
  public static String probability(@Nullable Double p, Result result) {
    int draws =
        result
            .detail(TestWorkings.class)
            .filter(workings -> workings.draws() != null)
            .map(
                w ->
                    Objects.requireNonNull(w.draws())
                        - Objects.requireNonNullElse(w.failedDraws(), 0))
            .orElse(0);
    return p != null && p == 0 && draws > 0 && draws < 1000
        ? "< "
            + BigDecimal.ONE.divide(BigDecimal.valueOf(draws), new MathContext(2, RoundingMode.UP))
        : probability(p);
  }

  /** The keyword of a test's method, or of a bound's interval's. */
  public static String method(Finding finding) {
    return finding instanceof Finding.Test test
        ? test.method()
        : finding instanceof Finding.Bound bound && bound.interval() != null
            ? bound.interval().method()
            : "";
  }

  /** The same, with a word more if the method was corrected for small samples. */
  public static String methodInFull(Finding finding) {
    Interval interval = finding instanceof Finding.Bound bound ? bound.interval() : null;
    Boolean corrected =
        finding instanceof Finding.Test test
            ? test.corrected()
            : interval == null ? null : interval.corrected();
    return method(finding) + (Boolean.TRUE.equals(corrected) ? CORRECTED : "");
  }

  public static String decision(Finding.Test test) {
    return test.reject() == null ? "" : test.reject() ? "rejected" : "not rejected";
  }

  public static String breakdown(@Nullable Double value) {
    return value != null && value.isInfinite() ? "never" : number(value);
  }

  /**
   * A test's adjusted p-value, if it has one. Holm's factor makes that of a p-value of zero
   * unknown.
   */
  public static String adjusted(Result result) {
    return FamilyAdjustment.pValue(result)
        .map(
            p ->
                p == 0
                        && result
                            .detail(TestWorkings.class)
                            .filter(workings -> workings.draws() != null)
                            .isPresent()
                    ? "0 in the draws"
                    : probability(p))
        .orElse("");
  }
}
