package bracket.reports.exports;

import bracket.compiler.model.Scenario;
import bracket.grammar.source.Printable;
import bracket.reports.AlternativeWords;
import bracket.reports.NotedTables;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.Odds;
import bracket.reports.typeset.RecordFields;
import bracket.reports.typeset.SubgroupRow;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Grids;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One row for each result, subgroup, point of a sweep and cell of a grid, under fixed columns. */
final class TidyCsv {
  /** Readers may go by position, so new columns go at the end. */
  private static final List<String> COLUMNS =
      List.of(
          ("name scenario kind of relaxing at entropy status lower upper sharp interval_lower"
               + " interval_upper interval_level interval_empty method statistic df critical_value"
               + " p_value reject value se start interval_value infinite registration message notes"
               + " warnings nearest_lower nearest_upper model_p_value family adjusted_p_value"
               + " corrected subgroup measure odds")
              .split(" "));

  /** Where a spreadsheet would see a formula. In some locales a semicolon starts a cell too. */
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+@-])");

  private TidyCsv() {}

  static String of(Results run) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Result result : run.results()) {
      Map<String, Object> fields = RecordFields.of(result);
      fields.put("measure", Odds.measure(result) ? "odds" : "");
      fields.put(
          "notes",
          Stream.concat(result.notes().stream(), AlternativeWords.of(result, Labels.NONE).stream())
              .toList());
      if (result.finding() instanceof Finding.Sweep sweep && !sweep.points().isEmpty()) {
        sweep.points().forEach(point -> rows.add(joined(fields, RecordFields.of(point))));
      } else {
        rows.add(fields);
      }
      SubgroupRow.of(result, Labels.NONE)
          .forEach(subgroup -> rows.add(subgroup(result, fields, subgroup)));
    }
    for (Grids.Table grid : NotedTables.grids(run)) {
      Map<String, Object> shared =
          Map.of(
              "name",
              grid.name(),
              "scenario",
              Scenario.BASELINE,
              "kind",
              "grid",
              "of",
              grid.of(),
              "measure",
              Odds.measure(grid) ? "odds" : "",
              "notes",
              grid.notes());
      for (Grids.Cell cell : grid.cells()) {
        rows.add(joined(shared, RecordFields.of(cell)));
      }
    }
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(COLUMNS);
      rows.forEach(row -> csv.writeRecord(cells(row, run.warnings())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Its own kind keeps a reader who picks the bounds or the tests from taking it for the whole. */
  private static Map<String, Object> subgroup(
      Result whole, Map<String, Object> overall, SubgroupRow subgroup) {
    Map<String, Object> row = RecordFields.of(subgroup.result());
    row.put("kind", "subgroup");
    row.put("subgroup", subgroup.label());
    row.put("registration", overall.getOrDefault("registration", ""));
    row.put(
        "notes",
        Stream.concat(
                subgroup.result().notes().stream(),
                whole.notes().stream().map(note -> "Of the overall result: " + note))
            .toList());
    return row;
  }

  private static Map<String, Object> joined(Map<String, Object> shared, Map<String, Object> own) {
    Map<String, Object> row = new HashMap<>(shared);
    row.putAll(own);
    return row;
  }

  private static List<String> cells(Map<String, Object> row, List<String> warnings) {
    List<Object> notes = new ArrayList<>((List<?>) row.getOrDefault("notes", List.of()));
    if (row.get("interval") instanceof Map<?, ?> interval) {
      interval.forEach(
          (key, value) ->
              row.put(
                  key.equals("method") || key.equals("corrected")
                      ? key.toString()
                      : "interval_" + key,
                  value));
      Optional.ofNullable(interval.get("note")).ifPresent(notes::add);
    }
    if (row.get("nearest") instanceof Map<?, ?> nearest) {
      nearest.forEach((key, value) -> row.put("nearest_" + key, value));
      if (nearest.get("model_test") instanceof Map<?, ?> test) {
        test.forEach((key, value) -> row.put("model_" + key, value));
      }
    }
    String heading = row.getOrDefault("column", "").toString();
    row.put("entropy", Odds.factor(heading).isPresent() ? "" : heading);
    row.put("odds", Odds.factor(heading).orElse(""));
    row.put("relaxing", join(", ", (List<?>) row.getOrDefault("relaxing", List.of())));
    row.put("notes", join(" ", notes));
    row.put("warnings", join(" ", warnings));
    // A spreadsheet takes -Inf for a formula, and Stata a column that holds it for text.
    row.put(
        "infinite",
        join(
            " ",
            COLUMNS.stream()
                .filter(c -> row.get(c) instanceof Double d && d.isInfinite())
                .toList()));
    return COLUMNS.stream().map(column -> cell(row.getOrDefault(column, ""))).toList();
  }

  private static String join(String between, List<?> items) {
    return items.stream().map(String::valueOf).collect(Collectors.joining(between));
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? NumberOutput.toString(number + 0.0, true) : "";
    } else if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    return FORMULA.matcher(Printable.of(value.toString())).replaceAll("$1'");
  }
}
