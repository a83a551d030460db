package bracket.reports;

import bracket.compiler.model.Scenario;
import bracket.reports.NotedTable.Note;
import bracket.reports.NotedTable.Row;
import bracket.reports.typeset.Cells;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.Odds;
import bracket.reports.typeset.SubgroupRow;
import bracket.reports.typeset.Typeset;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.Subgroups;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sets a run's tables for print, with each note lettered beside the rows that it concerns. */
public final class NotedTables {
  static final String ODDS = "An odds factor of 1 is no relaxation.";

  private static final int GRID_COLUMNS = 4;

  private NotedTables() {}

  public static List<NotedTable> of(Results run) {
    List<NotedTable> tables = new ArrayList<>();
    if (run.data() != null) {
      run.data().bySample().forEach(sample -> tables.add(new RowAccountTable(sample).table(run)));
    }
    ArmTable.of(run).ifPresent(tables::add);
    for (ResultTable table : ResultTable.of(run)) {
      boolean sweep = table.kind().equals("sweep");
      String id = sweep ? "sweep-" + table.results().get(0).name() : table.kind() + "s";
      tables.add(results(run, table, id, List.of()));
      for (Result whole : table.results()) {
        if (whole.detail(Subgroups.class).isPresent()) {
          tables.add(
              results(
                  run,
                  ResultTable.subgroups(run, whole, Integer.MAX_VALUE),
                  SubgroupRow.id(whole),
                  new SubgroupWords(run, whole).cautions()));
        }
      }
    }
    for (Grids.Table grid : grids(run)) {
      for (int first = 0; first < grid.columns().size(); first += GRID_COLUMNS) {
        tables.add(grid(run, grid, first));
      }
    }
    return tables;
  }

  /** Each bound's table in each grid. */
  public static List<Grids.Table> grids(Results run) {
    return run.details().stream()
        .flatMap(detail -> detail instanceof Grids grids ? grids.value().stream() : Stream.empty())
        .toList();
  }

  private static NotedTable results(
      Results run, ResultTable table, String id, List<String> cautions) {
    int labels = table.header().indexOf("scenario") == 1 ? 2 : 1;
    int method = table.header().indexOf("method");
    List<String> methods =
        table.rows().stream()
            .map(row -> method < 0 ? "" : Typeset.method(row.get(method)))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    // A method that every row shares is named once, under the table.
    int columns = table.header().size() - (methods.size() == 1 ? 1 : 0);
    List<List<String>> rows = new ArrayList<>();
    List<List<String>> remarks = new ArrayList<>();
    Labels words = Labels.of(run);
    Set<String> ofPoints =
        table.results().get(0).finding() instanceof Finding.Sweep sweep
            ? sweep.points().stream()
                .flatMap(p -> Remarks.of(p).stream())
                .collect(Collectors.toSet())
            : Set.of();
    for (int r = 0; r < table.rows().size(); r++) {
      List<String> cells = new ArrayList<>();
      for (int c = 0; c < columns; c++) {
        String cell = table.rows().get(r).get(c);
        cells.add(c < labels ? cell : c == method ? Typeset.method(cell) : Typeset.numbers(cell));
      }
      rows.add(cells);
      Result result = table.results().get(r);
      remarks.add(new ArrayList<>(table.remarksOn(result, words)));
      if (result.finding() instanceof Finding.Sweep curve) {
        // Where the points have a note themselves, their marks say which.

        remarks.get(r).removeIf(note -> ofPoints.contains(Remarks.bare(note)));
        remarks.get(r).addAll(Remarks.of(curve.points().get(r)));
      }
    }
    Lettering lettering = new Lettering(remarks);
    return new NotedTable(
        table.kind(),
        id,
        switch (table.kind()) {
          case "bound" ->
              hasOnlyPoints(table) ? "Results for each target" : "Bounds on each target";
          case "test" -> "Tests of each null hypothesis";
          default -> table.title();
        },
        labels,
        table.header().subList(0, columns).stream().map(word -> heading(run, table, word)).toList(),
        lettering.rows(rows),
        Stream.of(key(table), table.modelTestKey(), cautions).flatMap(List::stream).toList(),
        methods.size() == 1 ? "Method: " + methods.get(0) + "." : "",
        lettering.notes(),
        run.warnings());
  }

  private static boolean hasOnlyPoints(ResultTable table) {
    return table.results().stream()
        .allMatch(
            r ->
                r.finding() instanceof Finding.Bound b
                    && b.lower() != null
                    && b.lower().equals(b.upper()));
  }

  private static String heading(Results run, ResultTable table, String word) {
    boolean sampled = run.data() == null || run.data().units() != null;
    return switch (word) {
      case "bounds" -> !hasOnlyPoints(table) ? "Bounds" : sampled ? "Estimate" : "Value";
      case "df", "p-value" -> word;
      case "bound" -> "Target";
      default -> Remarks.capitalised(word);
    };
  }

  private static List<String> key(ResultTable table) {
    List<String> header = table.header();
    if (table.kind().equals("breakdown")) {
      return sentences(
          "The relaxation at which each conclusion is first lost.",
          header.contains("measure") ? ODDS : "");
    } else if (header.contains("bounds")) {
      return sentences(
          hasOnlyPoints(table)
              ? ""
              : "Bounds are the range of values that fit the assumptions and the observed"
                  + " distribution.",
          header.stream().anyMatch(head -> head.contains("interval"))
              ? "Confidence intervals allow for sampling error."
              : "",
          header.contains("nearest")
              ? "Where the data refute the assumptions, 'nearest' gives the bounds at the closest"
                  + " distribution that they allow."
              : "");
    }
    return table.kind().equals("estimate")
        ? List.of()
        : sentences(
            Remarks.NOT_CONFIRMED,
            header.contains("adjusted p-value")
                ? "The decision is that of each test alone; adjusted p-values are Holm's, within a"
                    + " family."
                : "");
  }

  private static List<String> sentences(String... some) {
    return Stream.of(some).filter(sentence -> !sentence.isEmpty()).toList();
  }

  /** Laid out as in Huber and Lafférs (2022): each row of bounds has its intervals under it. */
  private static NotedTable grid(Results run, Grids.Table grid, int first) {
    List<String> columns =
        grid.columns().subList(first, Math.min(grid.columns().size(), first + GRID_COLUMNS));
    Map<List<String>, Grids.Cell> cells = new HashMap<>();
    grid.cells().forEach(cell -> cells.put(List.of(cell.row(), cell.column()), cell));
    String measure = Odds.measure(grid) ? "odds factor" : "entropy";
    List<Row> rows = new ArrayList<>();
    for (String row : grid.rows()) {
      List<String> bounds = new ArrayList<>(List.of(row));
      List<String> intervals = new ArrayList<>(List.of(""));
      for (String column : columns) {
        Grids.Cell cell = cells.get(List.of(row, column));
        Finding.Bound b = cell == null ? Finding.Bound.NONE : (Finding.Bound) cell.finding();
        bounds.add(
            cell != null && cell.status() != Status.OK
                ? Cells.status(cell.status())
                : Typeset.numbers(Cells.bounds(b.lower(), b.upper()))
                    + (Boolean.FALSE.equals(b.sharp()) ? NotedTable.STAR : ""));
        intervals.add(
            Typeset.numbers(Cells.interval(b.interval())).replace('[', '(').replace(']', ')'));
      }
      Stream.of(bounds, intervals)
          .filter(line -> line.stream().skip(1).anyMatch(cell -> !cell.isEmpty()))
          .forEach(line -> rows.add(new Row(line, "")));
    }
    return new NotedTable(
        "grid",
        "grid-"
            + grid.name()
            + "-"
            + grid.of()
            + (first == 0 ? "" : "-" + (first / GRID_COLUMNS + 1)),
        "Bounds on "
            + grid.of()
            + " in the grid \u2018"
            + grid.name()
            + "\u2019"
            + (first == 0 ? "" : ", continued"),
        1,
        Stream.concat(Stream.of("Relaxing"), columns.stream()).toList(),
        rows,
        sentences(
            "Each row is relaxed by a column's " + measure + ".",
            rows.stream().anyMatch(row -> row.cells().get(0).isEmpty())
                ? "Under the bounds are their "
                    + Numbers.percent(run.plan().level())
                    + " confidence intervals."
                : "",
            rows.stream().anyMatch(row -> !row.cells().get(0).isEmpty() && row.cells().contains(""))
                ? "A blank marks an " + measure + " that does not apply."
                : ""),
        run.find(grid.of(), Scenario.BASELINE)
            .filter(base -> base.status() == Status.OK)
            .map(base -> (Finding.Bound) base.finding())
            .map(
                b ->
                    "As the plan is written, "
                        + grid.of()
                        + (Objects.equals(b.lower(), b.upper()) ? " is " : " has the bounds ")
                        + Typeset.numbers(Cells.bounds(b.lower(), b.upper()))
                        + ".")
            .orElse(""),
        GridText.notes(grid),
        run.warnings());
  }

  /** Letters for the remarks on some rows, in the order in which they first appear. */
  private static final class Lettering {
    private final List<List<String>> remarks;
    private final Map<String, String> letters = new LinkedHashMap<>();

    Lettering(List<List<String>> remarks) {
      this.remarks = remarks;
      int used = 0;
      for (String remark : remarks.stream().flatMap(List::stream).distinct().toList()) {
        boolean everywhere = remarks.stream().allMatch(row -> row.contains(remark));
        letters.put(remark, everywhere ? "" : PageNotes.letter(used++));
      }
    }

    List<Row> rows(List<List<String>> cells) {
      List<Row> rows = new ArrayList<>();
      for (int r = 0; r < cells.size(); r++) {
        rows.add(
            new Row(
                cells.get(r),
                remarks.get(r).stream()
                    .map(letters::get)
                    .filter(mark -> !mark.isEmpty())
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining(","))));
      }
      return rows;
    }

    List<Note> notes() {
      return letters.entrySet().stream()
          .map(entry -> new Note(entry.getValue(), Remarks.capitalised(entry.getKey())))
          .toList();
    }
  }
}
