package bracket.reports;

import bracket.reports.typeset.TerminalText;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A run's results as tables for the terminal. */
public final class TerminalReport {
  private TerminalReport() {}

  public static String of(Results run) {
    TerminalText text = new TerminalText();
    if (!run.plan().title().isEmpty()) {
      text.heading(run.plan().title());
    }
    DataSummary data = run.data();
    if (data != null) {
      text.heading(
          String.format(Locale.ROOT, "Data: %,d of %,d rows used", data.rowsUsed(), data.rowsRead())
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
      text.heading(table.title())
          .table(Stream.concat(Stream.of(table.header()), table.rows().stream()).toList());
      table.remarks().forEach(remark -> text.line("* " + remark));
    }
    List<String> summaries =
        Stream.concat(
                run.results().stream()
                    .filter(r -> r.finding() instanceof Finding.Sweep && r.message() != null)
                    .map(r -> r.name() + ": " + r.message()),
                run.details().stream().flatMap(detail -> TerminalNotes.of(detail).stream()))
            .toList();
    if (!summaries.isEmpty()) {
      text.heading("Notes");
      summaries.forEach(text::line);
    }
    return text.toString();
  }
}
