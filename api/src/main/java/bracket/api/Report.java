package bracket.api;

import bracket.reports.HtmlReport;
import bracket.reports.typeset.JsonReport;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Optional;

/** What a run found. */
public final class Report {
  private final Results results;

  Report(Results results) {
    this.results = results;
  }

  /** Every result, in the order of results.json. */
  public List<Answer> answers() {
    return results.results().stream().map(Answer::new).toList();
  }

  /** The answer to a statement in a scenario; the plan as written is {@code baseline}. */
  public Optional<Answer> answer(String name, String scenario) {
    return results.find(name, scenario).map(Answer::new);
  }

  /** The warnings about the run as a whole. */
  public List<String> warnings() {
    return List.copyOf(results.warnings());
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
