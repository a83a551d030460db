package bracket.api;

import bracket.reports.Cells;
import bracket.reports.Fields;
import bracket.reports.HtmlReport;
import bracket.reports.JsonReport;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What a run found. */
public final class Report {
  private final Results results;

  Report(Results results) {
    this.results = results;
  }

  public List<Answer> answers() {
    return results.results().stream().map(Report::answer).toList();
  }

  /** The answer to a statement in a scenario; the plan as written is {@code baseline}. */
  public Optional<Answer> answer(String name, String scenario) {
    return results.find(name, scenario).map(Report::answer);
  }

  private static Answer answer(Result result) {
    return new Answer(
        result.name(),
        result.scenario(),
        result.finding().kind(),
        Cells.status(result.status()),
        Collections.unmodifiableMap(Fields.of(result)));
  }

  public List<String> warnings() {
    return results.warnings();
  }

  /** The text of results.json. */
  public String json() {
    return JsonReport.of(results);
  }

  /** The text of report.html. */
  public String html() {
    return HtmlReport.of(results);
  }
}
