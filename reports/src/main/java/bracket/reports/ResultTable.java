package bracket.reports;

import bracket.compiler.model.Scenario;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.reports.typeset.Cells;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.Odds;
import bracket.reports.typeset.SubgroupRow;
import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One kind of result as a table of text. A column that is empty throughout is left out.
 *
 * @param results the result that each row comes from
 */
public record ResultTable(
    String kind, String title, List<String> header, List<List<String>> rows, List<Result> results) {
  private static final String MODEL_TEST = "model's p-value";
  private static final String MODEL_TEST_KEY =
      "The model's p-value is that of the test that the assumptions hold. Where it rejects them,"
          + " distrust the nearest bounds and any interval; elsewhere chance may explain the"
          + " misfit.";
  private static final String SUBGROUPS = "-subgroups";

  /** The bounds, estimates, tests, each sweep, and the breakdowns, as far as there are any. */
  public static List<ResultTable> of(Results run) {
    String interval = interval(run);
    List<ResultTable> tables = new ArrayList<>();
    tables.add(table(run, "bound", "Bounds", boundHeader(run)));
    tables.add(table(run, "estimate", "Estimates", List.of("value", "standard error")));
    tables.add(table(run, "test", "Tests", testHeader(run)));
    for (Result result : run.results()) {
      if (result.finding() instanceof Finding.Sweep sweep && !sweep.points().isEmpty()) {
        List<String> header =
            sweep.points().get(0).finding() instanceof Finding.Test
                ? testHeader(run)
                : boundHeader(run);
        tables.add(
            trimmed(
                "sweep",
                "Sweep " + result.name() + ": " + sweep.of() + ", by the " + sweep.axis(),
                row("at", beforeLast(header, MODEL_TEST)),
                sweep.points().stream()
                    .map(
                        point ->
                            row(
                                Words.number(point.at()),
                                withModelTest(
                                    point.status(),
                                    point.finding(),
                                    run.find(sweep.of(), Scenario.BASELINE).orElse(result))))
                    .toList(),
                Collections.nCopies(sweep.points().size(), result)));
      }
    }
    tables.add(
        table(
            run,
            "breakdown",
            "Breakdown points",
            List.of(
                "lost at", "lost by the " + interval + " at", "smallest that fits", "measure")));
    tables.removeIf(table -> table.rows.isEmpty());
    return tables;
  }

  /** A result's overall row and its first subgroups. Each row's result is named by its label. */
  static ResultTable subgroups(Results run, Result whole, int most) {
    List<String> header =
        whole.finding() instanceof Finding.Test ? testHeader(run) : boundHeader(run);
    List<List<String>> rows = new ArrayList<>();
    List<Result> results = new ArrayList<>();
    Labels labels = Labels.of(run);
    for (SubgroupRow subgroup :
        SubgroupRow.withOverall(whole, labels).stream().limit(1L + most).toList()) {
      Result r = subgroup.result();
      rows.add(row(subgroup.label(), withModelTest(r.status(), r.finding(), r)));
      results.add(
          new Result(
              subgroup.label(),
              Scenario.BASELINE,
              r.status(),
              r.message(),
              r.finding(),
              r.notes(),
              List.of()));
    }
    return trimmed(
        whole.finding().kind() + SUBGROUPS,
        "Subgroups: " + SubgroupRow.title(whole, labels),
        row("subgroup", beforeLast(header, MODEL_TEST)),
        rows,
        results);
  }

  /** Where many rows may be refuted, each has its own test in a column and not in a note. */
  private static List<String> withModelTest(Status status, Finding finding, Result subject) {
    return beforeLast(
        cells(status, finding, subject, false),
        Remarks.modelTest(finding)
            .map(test -> Cells.probability(test.pValue()) + (test.reject() ? " rejected" : ""))
            .orElse(""));
  }

  /** How to read that column, if it has one. */
  List<String> modelTestKey() {
    return header.contains(MODEL_TEST) ? List.of(MODEL_TEST_KEY) : List.of();
  }

  private static List<String> beforeLast(List<String> cells, String cell) {
    List<String> longer = new ArrayList<>(cells);
    longer.add(cells.size() - 1, cell);
    return longer;
  }

  /** What a reader must know of one of its results. */
  List<String> remarksOn(Result result, Labels labels) {
    return kind.endsWith(SUBGROUPS)
        ? Remarks.withoutModelTest(result, labels)
        : Remarks.of(result, labels);
  }

  private static String interval(Results run) {
    return Numbers.percent(run.plan().level()) + " interval";
  }

  private static List<String> boundHeader(Results run) {
    return List.of("bounds", "nearest", "standard error", interval(run), "method");
  }

  private static List<String> testHeader(Results run) {
    return List.of(
        "at " + Numbers.percent(1 - run.plan().level()),
        "p-value",
        "adjusted p-value",
        "statistic",
        "df",
        "critical value",
        "method");
  }

  private static ResultTable table(Results run, String kind, String title, List<String> header) {
    List<Result> all =
        run.results().stream().filter(result -> result.finding().kind().equals(kind)).toList();
    List<String> names = all.stream().map(Result::name).distinct().toList();
    List<Result> results =
        all.stream()
            .sorted(Comparator.comparingInt(result -> names.indexOf(result.name())))
            .toList();
    boolean scenarios =
        results.stream().anyMatch(result -> !result.scenario().equals(Scenario.BASELINE));
    boolean odds = results.stream().anyMatch(Odds::measure);
    List<List<String>> rows = new ArrayList<>();
    for (Result r : results) {
      List<String> cells = new ArrayList<>(cells(r.status(), r.finding(), r, true));
      if (r.finding() instanceof Finding.Breakdown) {
        // Only a weighting plan has odds, and there every other amount is an entropy.
        cells.add(
            Odds.measure(r) ? "odds factor" : odds && r.status() == Status.OK ? "entropy" : "");
      }
      rows.add(row(r.name(), row(scenarios ? r.scenario() : "", cells)));
    }
    return trimmed(kind, title, row(kind, row("scenario", header)), rows, results);
  }

  private static List<String> cells(Status status, Finding finding, Result subject, boolean isOwn) {
    List<String> cells = finding.accept(new FindingCells(subject, isOwn));
    return status == Status.OK ? cells : row(Cells.status(status), cells.subList(1, cells.size()));
  }

  private static List<String> row(String first, List<String> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  private static ResultTable trimmed(
      String kind,
      String title,
      List<String> header,
      List<List<String>> rows,
      List<Result> results) {
    int[] kept =
        IntStream.range(0, header.size())
            .filter(column -> rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
            .toArray();
    UnaryOperator<List<String>> trim = row -> Arrays.stream(kept).mapToObj(row::get).toList();
    return new ResultTable(
        kind, title, trim.apply(header), rows.stream().map(trim).toList(), results);
  }

  /** The messages and notes of this table's results, each once, and whom each concerns. */
  Map<String, String> remarks(Labels labels) {
    List<Result> distinct = results.stream().distinct().toList();
    Map<String, List<String>> owners = new LinkedHashMap<>();
    for (Result result : distinct) {
      List<String> remarks = new ArrayList<>(remarksOn(result, labels));
      result
          .detail(FamilyAdjustment.Name.class)
          .ifPresent(
              family ->
                  remarks.add(
                      "The adjusted p-value is Holm's, in the family '"
                          + family.value()
                          + "'. The decision is that of the test alone."));
      String owner =
          result.name()
              + (result.scenario().equals(Scenario.BASELINE) ? "" : " (" + result.scenario() + ")");
      remarks.forEach(
          remark ->
              owners
                  .computeIfAbsent(Remarks.bare(remark), key -> new ArrayList<>())
                  .add(owner + Remarks.points(remark)));
    }
    Map<String, String> remarks = new LinkedHashMap<>();
    owners.forEach((remark, names) -> remarks.put(remark, whom(names, distinct)));
    return remarks;
  }

  /** A table of subgroups may show only some of them, and their labels hold commas. */
  private String whom(List<String> owners, List<Result> all) {
    boolean isEveryRow = owners.size() == all.size() && all.size() > 2;
    if (!kind.endsWith(SUBGROUPS)) {
      return isEveryRow ? "All" : Suggestions.list(owners);
    }
    List<String> refuted =
        all.stream().filter(r -> r.status() == Status.REFUTED).map(Result::name).toList();
    return isEveryRow
        ? "Each row above"
        : owners.size() > 2 && owners.equals(refuted)
            ? "Each refuted row above"
            : String.join("; ", owners);
  }

  private record FindingCells(Result subject, boolean isOwn)
      implements Finding.Visitor<List<String>> {
    @Override
    public List<String> visit(Finding.Bound b) {
      return List.of(
          Cells.bounds(b.lower(), b.upper())
              + (Boolean.FALSE.equals(b.sharp()) ? " not sharp" : ""),
          b.nearest() == null ? "" : Cells.bounds(b.nearest().lower(), b.nearest().upper()),
          Cells.number(b.se()),
          Cells.interval(b.interval()),
          Cells.methodInFull(b));
    }

    @Override
    public List<String> visit(Finding.Test t) {
      return List.of(
          Cells.decision(t),
          Cells.probability(t.pValue(), subject),
          isOwn ? Cells.adjusted(subject) : "",
          Cells.number(t.statistic()),
          Objects.toString(t.df(), ""),
          Cells.number(t.criticalValue()),
          Cells.methodInFull(t));
    }

    @Override
    public List<String> visit(Finding.Sweep sweep) {
      return List.of(sweep.of());
    }

    @Override
    public List<String> visit(Finding.Breakdown b) {
      return List.of(
          Cells.breakdown(b.value()), Cells.breakdown(b.intervalValue()), Cells.number(b.start()));
    }

    @Override
    public List<String> visit(Finding.Estimate e) {
      return List.of(Cells.number(e.value()), Cells.number(e.se()));
    }
  }
}
