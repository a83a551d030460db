package bracket.reports;

import bracket.compiler.model.Scenario;
import bracket.reports.typeset.SubgroupRow;
import bracket.reports.typeset.TerminalText;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Subgroups;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A run's results as tables for the terminal. */
public final class TerminalReport {
  private static final int MOST_SUBGROUPS = 12;

  private TerminalReport() {}

  public static String of(Results run) {
    TerminalText text = new TerminalText();
    if (!run.plan().title().isEmpty()) {
      text.heading(run.plan().title());
    }
    for (DataSummary data : run.data() == null ? List.<DataSummary>of() : run.data().bySample()) {
      text.heading(
          (data.name() == null ? "Data" : "Sample " + data.name())
              + String.format(
                  Locale.ROOT, ": %,d of %,d rows used", data.rowsUsed(), data.rowsRead())
              + (data.units() == null
                  ? ", as a population table"
                  : data.units() == data.rowsUsed()
                      ? ""
                      : String.format(Locale.ROOT, ", for %,d units", data.units()))
              + (data.clusters() == null ? "" : ", in " + data.clusters() + " clusters")
              + ".");
      new RowAccountTable(data).lines().forEach(text::line);
      data.guesses().forEach(text::line);
    }
    for (ResultTable table : ResultTable.of(run)) {
      table(text, table);
      table.results().stream()
          .filter(result -> result.detail(Subgroups.class).isPresent())
          .forEach(result -> subgroups(text, run, result));
    }
    List<String> summaries =
        Stream.concat(
                run.results().stream()
                    .filter(r -> r.finding() instanceof Finding.Sweep && r.message() != null)
                    .map(r -> r.name() + ": " + r.message()),
                Stream.concat(
                    run.results().stream()
                        .filter(r -> !BaselineWords.comparison(r).isEmpty())
                        .map(
                            r ->
                                r.name()
                                    + (r.scenario().equals(Scenario.BASELINE)
                                        ? ""
                                        : " (" + r.scenario() + ")")
                                    + ":"
                                    + BaselineWords.comparison(r)),
                    run.details().stream().flatMap(detail -> TerminalNotes.of(detail).stream())))
            .toList();
    if (!summaries.isEmpty()) {
      text.heading("Notes");
      summaries.forEach(text::line);
    }
    return text.toString();
  }

  private static void table(TerminalText text, ResultTable table) {
    text.heading(table.title())
        .table(Stream.concat(Stream.of(table.header()), table.rows().stream()).toList());
    table.remarks().forEach(remark -> text.line("* " + remark));
  }

  private static void subgroups(TerminalText text, Results run, Result whole) {
    table(text, ResultTable.subgroups(run, whole, MOST_SUBGROUPS));
    SubgroupWords words = new SubgroupWords(run, whole);
    words.cautions().forEach(caution -> text.line("* " + caution));
    int all = SubgroupRow.of(whole).size();
    if (all > MOST_SUBGROUPS) {
      text.line(
          ("These are the first "
                  + MOST_SUBGROUPS
                  + " of "
                  + all
                  + " subgroups; the report has them all. "
                  + words.gaps())
              .strip());
    }
  }
}
