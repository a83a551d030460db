package bracket.reports;

import bracket.compiler.model.Scenario;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.SubgroupRow;
import bracket.reports.typeset.TerminalText;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Subgroups;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A run's results as tables for the terminal. */
public final class TerminalReport {
  private static final int MOST_SUBGROUPS = 12;

  /** A table, its remarks with whom each concerns, if not the whole table, and a last line. */
  private record Section(ResultTable table, Map<String, String> remarks, String ending) {}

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
    List<Section> sections = sections(run);
    RepeatedNotes repeats =
        new RepeatedNotes(
            Stream.concat(
                sections.stream().flatMap(section -> section.remarks().keySet().stream()),
                NotedTables.grids(run).stream()
                    .flatMap(grid -> GridText.notes(grid).stream().map(NotedTable.Note::text))));
    sections.forEach(section -> print(text, section, repeats));
    List<String> summaries =
        Stream.concat(
                run.results().stream()
                    .filter(r -> r.finding() instanceof Finding.Sweep s && s.points().isEmpty())
                    .filter(r -> r.message() != null)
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
                    run.details().stream()
                        .flatMap(detail -> TerminalNotes.of(detail, repeats).stream())))
            .toList();
    if (!summaries.isEmpty()) {
      text.heading("Notes");
      summaries.forEach(text::line);
    }
    return text.toString();
  }

  private static List<Section> sections(Results run) {
    List<Section> sections = new ArrayList<>();
    for (ResultTable table : ResultTable.of(run)) {
      sections.add(section(run, table, List.of(), ""));
      table.results().stream()
          .filter(result -> result.detail(Subgroups.class).isPresent())
          .forEach(result -> sections.add(subgroups(run, result)));
    }
    return sections;
  }

  private static Section section(
      Results run, ResultTable table, List<String> cautions, String ending) {
    Map<String, String> remarks = new LinkedHashMap<>(table.remarks(Labels.of(run)));
    Stream.concat(table.modelTestKey().stream(), cautions.stream())
        .forEach(caution -> remarks.put(caution, ""));
    return new Section(table, remarks, ending);
  }

  private static Section subgroups(Results run, Result whole) {
    SubgroupWords words = new SubgroupWords(run, whole);
    int all = SubgroupRow.of(whole, Labels.NONE).size();
    return section(
        run,
        ResultTable.subgroups(run, whole, MOST_SUBGROUPS),
        words.cautions(),
        all <= MOST_SUBGROUPS
            ? ""
            : "These are the first "
                + MOST_SUBGROUPS
                + " of "
                + all
                + " subgroups; the report has them all. "
                + words.gaps());
  }

  private static void print(TerminalText text, Section section, RepeatedNotes repeats) {
    ResultTable table = section.table();
    text.heading(table.title())
        .table(Stream.concat(Stream.of(table.header()), table.rows().stream()).toList());
    Map<String, List<String>> earlier = new LinkedHashMap<>();
    section
        .remarks()
        .forEach(
            (remark, owners) -> {
              String lead = owners.isEmpty() ? "* " : "* " + owners + ": ";
              if (repeats.isSaid(remark)) {
                earlier.computeIfAbsent(lead, key -> new ArrayList<>()).add(remark);
              } else {
                text.line(lead + repeats.say(remark));
              }
            });
    earlier.forEach((lead, remarks) -> text.line(lead + repeats.see(remarks)));
    if (!section.ending().isEmpty()) {
      text.line(section.ending().strip());
    }
  }
}
