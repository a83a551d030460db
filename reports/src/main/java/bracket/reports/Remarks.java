package bracket.reports;

import bracket.reports.typeset.Cells;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a reader must know beside a result's numbers. */
final class Remarks {
  private Remarks() {}

  /** Why it has no numbers, if it has none, and then its notes. */
  static List<String> of(Result result) {
    List<String> remarks = new ArrayList<>();
    if (result.message() != null) {
      remarks.add(Cells.status(result.status()) + ", because " + reason(result));
    }
    remarks.addAll(notes(result));
    return remarks;
  }

  /** A refutation's details are left out: they are given once, for its scenario. */
  static String reason(Result result) {
    String whole = Objects.requireNonNullElse(result.message(), "");
    String message = result.status() == Status.REFUTED ? whole.split("\\. The ", 2)[0] : whole;
    return message + (message.endsWith(".") ? "" : ".");
  }

  static List<String> notes(Result result) {
    List<String> notes = new ArrayList<>(result.notes());
    if (result.finding() instanceof Finding.Bound bound
        && bound.interval() != null
        && bound.interval().note() != null) {
      notes.add(bound.interval().note());
    }
    return notes;
  }

  static String capitalised(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
