package bracket.reports;

import bracket.reports.NotedTable.Note;
import bracket.reports.NotedTable.Row;
import bracket.reports.typeset.Labels;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.DataSummary.ArmAccount;
import bracket.runtime.results.DataSummary.Dropped;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Results;
import bracket.runtime.results.WeightingSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The account of rows, as a table for print and as lines for the terminal. */
final class RowAccountTable {
  /** More arms than this do not fit across a page. */
  private static final int ARMS = 8;

  private final DataSummary data;
  private final List<ArmAccount> arms;
  private final boolean showsUnits;
  private final boolean showsUnknown;

  RowAccountTable(DataSummary data) {
    this.data = data;
    arms = data.dropped().isEmpty() || data.arms().size() > ARMS ? List.of() : data.arms();
    showsUnits = data.dropped().stream().anyMatch(dropped -> dropped.units() != null);
    showsUnknown =
        !arms.isEmpty() && data.dropped().stream().anyMatch(dropped -> unknown(dropped) > 0);
  }

  private long unknown(Dropped dropped) {
    return dropped.unitCount()
        - arms.stream().mapToLong(arm -> arm.unitsDropped(dropped.cause())).sum();
  }

  /** One line for each cause. */
  List<String> lines() {
    return data.dropped().stream().map(this::line).toList();
  }

  private String line(Dropped dropped) {
    List<String> parts = new ArrayList<>();
    if (unknown(dropped) < dropped.unitCount()) {
      arms.forEach(
          arm -> parts.add(count(arm.unitsDropped(dropped.cause())) + " with " + arm.name()));
      if (unknown(dropped) > 0) {
        parts.add(count(unknown(dropped)) + " of unknown arm");
      }
    }
    String byArm = String.join("; ", parts);
    String units =
        !showsUnits
            ? ""
            : count(dropped.unitCount())
                + (dropped.unitCount() == 1 ? " unit" : " units")
                + (byArm.isEmpty() ? "" : ": ");
    return count(dropped.rows())
        + " dropped: "
        + dropped.cause()
        + (units.isEmpty() && byArm.isEmpty() ? "" : " (" + units + byArm + ")");
  }

  NotedTable table(Results run) {
    List<String> header = new ArrayList<>(List.of("", "Rows"));
    if (showsUnits) {
      header.add("Units");
    }
    arms.forEach(arm -> header.add(Labels.of(run).cell(arm.name())));
    if (showsUnknown) {
      header.add("Arm unknown");
    }
    long used = Objects.requireNonNullElse(data.units(), 0L);
    long all = used + data.dropped().stream().mapToLong(Dropped::unitCount).sum();
    List<Row> rows = new ArrayList<>();
    rows.add(
        row(
            "Read",
            data.rowsRead(),
            all,
            arm -> arm.unitsUsed() + arm.unitsDropped(),
            RowAccountTable::count));
    for (Dropped dropped : data.dropped()) {
      rows.add(
          row(
              "Dropped: " + dropped.cause(),
              dropped.rows(),
              dropped.unitCount(),
              arm -> arm.unitsDropped(dropped.cause()),
              number -> (number == 0 ? "" : "\u2212") + count(number)));
    }
    rows.add(row("Used", data.rowsUsed(), used, ArmAccount::unitsUsed, RowAccountTable::count));
    return new NotedTable(
        "sample",
        data.name() == null ? "sample" : "sample-" + data.name(),
        "From rows read to rows used" + (data.name() == null ? "" : " in " + data.name()),
        1,
        header,
        rows,
        key(),
        legend(run),
        data.guesses().stream().map(guess -> new Note("", guess)).toList(),
        data.warnings());
  }

  private Row row(
      String name,
      long rows,
      long units,
      ToLongFunction<ArmAccount> inArm,
      LongFunction<String> shown) {
    List<String> cells = new ArrayList<>(List.of(name, shown.apply(rows)));
    if (showsUnits) {
      cells.add(shown.apply(units));
    }
    arms.forEach(arm -> cells.add(shown.apply(inArm.applyAsLong(arm))));
    if (showsUnknown) {
      cells.add(shown.apply(units - arms.stream().mapToLong(inArm).sum()));
    }
    return new Row(cells, "");
  }

  private List<String> key() {
    return Stream.of(
            data.units() == null
                ? "The rows used are a population table, with no sampling error."
                : "",
            data.dropped().size() > 1 ? "A row counts under the first cause that applies." : "",
            showsUnits && !arms.isEmpty() ? "The arms' columns count units." : "",
            !data.dropped().isEmpty() && data.arms().size() > ARMS
                ? "The counts by arm are in results.json."
                : "")
        .filter(sentence -> !sentence.isEmpty())
        .toList();
  }

  private String legend(Results run) {
    String legend =
        data.units() == null
            ? ""
            : "The rows used stand for "
                + count(data.units())
                + " units"
                + (data.clusters() == null ? "." : " in " + count(data.clusters()) + " clusters.");
    for (Detail detail : run.details()) {
      if (detail instanceof WeightingSummary weighting && weighting.trimmed() > 0) {
        legend +=
            " Trimming then leaves out " + count(weighting.trimmed()) + " units with an outcome.";
      }
    }
    return legend.strip();
  }

  private static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
