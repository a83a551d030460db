package bracket.reports;

import bracket.reports.typeset.Cells;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** What a reader must know beside a result's numbers. */
final class Remarks {
  private static final Pattern DETAILS = Pattern.compile("(?<=observed distribution)\\. |\\. The ");

  private Remarks() {}

  /** Why it has no numbers, if it has none, and then its notes. */
  static List<String> of(Result result) {
    return of(result, Remarks::weighed);
  }

  /** For a point of a sweep. Without its own p-value, many points can share a remark. */
  static List<String> of(Finding.Point point) {
    return withoutPValue(
        new Result("", "", point.status(), point.message(), point.finding(), List.of(), List.of()));
  }

  /** For a row of a table that has the p-value of the model's test in a column. */
  static List<String> withoutPValue(Result result) {
    return of(result, test -> weighed(test, ""));
  }

  private static List<String> of(Result result, Function<Finding.ModelTest, String> weigh) {
    List<String> remarks = new ArrayList<>();
    Optional<Finding.ModelTest> test = modelTest(result.finding());
    test.filter(Finding.ModelTest::reject).map(weigh).ifPresent(remarks::add);
    if (result.message() != null) {
      remarks.add(Cells.status(result.status()) + ", because " + reason(result));
    }
    test.filter(found -> !found.reject()).map(weigh).ifPresent(remarks::add);
    remarks.addAll(notes(result));
    return remarks;
  }

  /** A refutation's details are left out: they are given once, for its scenario. */
  static String reason(Result result) {
    String whole = Objects.requireNonNullElse(result.message(), "");
    String message = result.status() == Status.REFUTED ? DETAILS.split(whole, 2)[0] : whole;
    return message + (message.endsWith(".") ? "" : ".");
  }

  /** For a refuted bound, the test of its assumptions. */
  static Optional<Finding.ModelTest> modelTest(Finding finding) {
    return Optional.ofNullable(finding instanceof Finding.Bound bound ? bound.nearest() : null)
        .map(Finding.Nearest::modelTest);
  }

  /** Whether chance can explain a refutation. */
  static String weighed(Finding.ModelTest test) {
    String p = Cells.probability(test.pValue());
    return weighed(test, " (p " + (p.startsWith("<") ? p : "= " + p) + ")");
  }

  private static String weighed(Finding.ModelTest test, String pValue) {
    return "The model's test "
        + (test.reject() ? "rejects" : "does not reject")
        + " the assumptions"
        + pValue
        + (test.reject()
            ? ", so the nearest bounds and any interval rest on a model that the data speak"
                + " against."
            : ", so chance may explain why the sample breaks them.");
  }

  static List<String> notes(Result result) {
    List<String> notes = new ArrayList<>(result.notes());
    if (result.finding() instanceof Finding.Bound bound
        && bound.interval() != null
        && bound.interval().note() != null) {
      notes.add(bound.interval().note());
    }
    notes.addAll(AlternativeWords.of(result));
    return notes;
  }

  /**
   * Whether a note says that the bounds are biased, and that the interval should stand for them.
   */
  static boolean prefersInterval(Result result) {
    return notes(result).stream().anyMatch(note -> note.contains("Report the interval"));
  }

  static String capitalised(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
