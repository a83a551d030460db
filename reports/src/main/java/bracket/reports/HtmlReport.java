package bracket.reports;

import bracket.compiler.model.Inference;
import bracket.reports.figures.Figures;
import bracket.reports.formulas.MathMethod;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.Odds;
import bracket.reports.typeset.RecordFields;
import bracket.reports.typeset.TargetScale;
import bracket.reports.typeset.Templates;
import bracket.runtime.results.Detail;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Results;
import freemarker.template.TemplateMethodModelEx;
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
    for (String common : List.of("attained_by", "closed_form", "implications", "exact_bounds")) {
      Templates.prepare("details/" + common + ".ftlh");
    }
  }

  public static String of(Results run) {
    Map<String, Object> figures = new LinkedHashMap<>();
    Figures.of(run)
        .forEach(
            figure ->
                figures.put(
                    figure.id(),
                    Map.of(
                        "subject",
                        figure.subject(),
                        "key",
                        figure.key(),
                        "svg",
                        Templates.markup(figure.svg()))));
    Map<String, Object> model = new LinkedHashMap<>();
    model.put("run", RecordFields.of(run));
    model.put("tables", NotedTables.of(run).stream().map(RecordFields::of).toList());
    model.put("findings", RecordFields.of(Narrative.of(run)));
    model.put(
        "references",
        References.of(run).stream()
            .map(source -> Map.of("text", source.text(), "subject", source.subject()))
            .toList());
    model.put(
        "defaults", Map.of("draws", Inference.DEFAULT.draws(), "seed", Inference.DEFAULT.seed()));
    model.put("figures", figures);
    model.put("byOdds", Odds.inPlan(run));
    model.put(
        "quantiles",
        run.plan().statements().stream()
            .filter(entry -> entry.kind().equals("bound"))
            .filter(entry -> !TargetScale.quantileLevels(entry.formula()).isEmpty())
            .map(PlanSummary.Entry::name)
            .toList());
    model.put("math", new MathMethod());
    model.put("said", new PageNotes().methods());
    model.put("sentences", Map.of("chance", Remarks.CHANCE, "odds", NotedTables.ODDS));
    Labels labels = Labels.of(run);
    model.put("cell", (TemplateMethodModelEx) given -> labels.cell(given.get(0).toString()));
    model.put(
        "variable", (TemplateMethodModelEx) given -> labels.variable(given.get(0).toString()));
    model.put("runDetails", run.details().stream().map(Detail::key).toList());
    model.put(
        "resultDetails",
        run.results().stream()
            .map(result -> result.details().stream().map(Detail::key).toList())
            .toList());
    String page = Templates.fill(TEMPLATE, model);
    // A direction override in a name would reverse the digits of the numbers after it.
    return page.replace('\u202d', '\ufffd').replace('\u202e', '\ufffd');
  }
}
