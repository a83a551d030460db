package bracket.reports;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.Labels;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a reader must know beside a result's numbers. */
final class Remarks {
  static final String NOT_CONFIRMED = "A null that is not rejected is not thereby confirmed.";
  static final String CHANCE =
      "In a sample, chance alone can break what the assumptions imply: only a test or an interval"
          + " weighs that.";

  private static final Pattern DETAILS = Pattern.compile("(?<=observed distribution)\\. |\\. The ");

  private static final Pattern SOME_POINTS =
      Pattern.compile("^(First at [-+.\\deE]+|At some points): ");

  private Remarks() {}

  /**
   * A sweep's note without the words on which points it concerns: other results may have the same.
   */
  static String bare(String note) {
    return SOME_POINTS.matcher(note).replaceFirst("");
  }

  /** Those words, to follow the sweep's name; empty for any other note. */
  static String points(String note) {
    Matcher lead = SOME_POINTS.matcher(note);
    return lead.find() ? " (" + lead.group(1).toLowerCase(Locale.ROOT) + ")" : "";
  }

  /** Why it has no numbers, if it has none, and then its notes. */
  static List<String> of(Result result, Labels labels) {
    List<String> remarks = new ArrayList<>(withoutModelTest(result, labels));
    modelTest(result.finding())
        .ifPresent(test -> remarks.add(test.reject() || remarks.isEmpty() ? 0 : 1, weighed(test)));
    return remarks;
  }

  static List<String> of(Finding.Point point) {
    return withoutModelTest(
        new Result("", "", point.status(), point.message(), point.finding(), List.of(), List.of()),
        Labels.NONE);
  }

  /** For a row of a table that has the model's test in a column. */
  static List<String> withoutModelTest(Result result, Labels labels) {
    List<String> remarks = new ArrayList<>();
    if (result.message() != null) {
      remarks.add(Cells.status(result.status()) + ", because " + reason(result));
    }
    remarks.addAll(notes(result));
    remarks.addAll(AlternativeWords.of(result, labels));
    return remarks;
  }

  /** A refutation's details are left out: they are given once, for its scenario. */
  private static String reason(Result result) {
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
    return "The model's test "
        + (test.reject() ? "rejects" : "does not reject")
        + " the assumptions (p "
        + (p.startsWith("<") ? p : "= " + p)
        + ")"
        + (test.reject()
            ? ", so the nearest bounds and any interval rest on a model that the data speak"
                + " against."
            : ", so chance may explain why the sample breaks them.");
  }

  private static List<String> notes(Result result) {
    List<String> notes = new ArrayList<>(result.notes());
    if (result.finding() instanceof Finding.Bound bound
        && bound.interval() != null
        && bound.interval().note() != null) {
      notes.add(bound.interval().note());
    }

    return notes;
  }

  /**
   * The notes which say that the bounds are biased, and that the interval should stand for them.
   */
  static Stream<String> preferringInterval(Result result) {
    return notes(result).stream().filter(note -> note.contains("Report the interval"));
  }

  static String capitalised(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
