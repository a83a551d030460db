package bracket.reports;

import bracket.reports.figures.Figures;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Results;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A run's results as one HTML page that needs no other file and no network. */
public final class HtmlReport {
  private static final String TEMPLATE = "report.ftlh";

  private HtmlReport() {}

  /** Loads the template engine, which can be done while a plan is still being solved. */
  public static void prepare() {
    Templates.prepare(TEMPLATE);
    Templates.prepare("parts.ftlh");
  }

  public static String of(Results run) {
    Map<String, Object> figures = new LinkedHashMap<>();
    Figures.of(run)
        .forEach(
            figure ->
                figures.put(
                    figure.id(),
                    Map.of("caption", figure.caption(), "svg", Templates.markup(figure.svg()))));
    List<Map<String, Object>> tables =
        ResultTable.of(run).stream()
            .map(
                table ->
                    Map.<String, Object>of(
                        "kind",
                        table.kind(),
                        "title",
                        table.title(),
                        "header",
                        table.header(),
                        "rows",
                        table.rows(),
                        "name",
                        table.results().get(0).name(),
                        "remarks",
                        table.remarks()))
            .toList();
    return Templates.fill(
        TEMPLATE,
        Map.of(
            "run",
            Fields.of(run),
            "tables",
            tables,
            "figures",
            figures,
            "runDetails",
            run.details().stream().map(Detail::key).toList(),
            "resultDetails",
            run.results().stream()
                .map(result -> result.details().stream().map(Detail::key).toList())
                .toList()));
  }
}
