package bracket.pipeline;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Wording;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.plan.Outline;
import bracket.compiler.words.Explanation;
import bracket.compiler.words.WeightingWords;
import bracket.reports.typeset.TerminalText;
import java.util.List;
import java.util.Map;

/** The text of {@code explain}. */
public final class Explainer {
  private static final Map<String, String> HEADINGS =
      Map.of(
          "edition",
          "Edition",
          "data",
          "Data",
          "variable",
          "Variables",
          "stratum",
          "Strata",
          "assume",
          "Assumptions",
          "relax",
          "Relaxations",
          "scenario",
          "Scenarios",
          "inference",
          "Inference");

  private Explainer() {}

  public static String explain(CheckedPlan plan) {
    TerminalText text = new TerminalText();
    if (!plan.title().isEmpty()) {
      text.heading(plan.title());
      paragraphs(plan.prose()).forEach(text::line);
    }
    String heading = "";
    for (Outline.Entry entry : plan.outline().entries()) {
      String own = HEADINGS.getOrDefault(entry.kind(), "Questions");
      if (!own.equals(heading)) {
        heading = own;
        text.heading(own);
      }
      Wording wording = entry.wording();
      if (entry.name().isEmpty() || entry.kind().equals("variable")) {
        text.line(wording.words());
      } else {
        text.line(entry.name() + ": " + wording.formula()).subline(wording.words());
      }
      paragraphs(wording.prose()).forEach(text::subline);
    }
    if (plan.model() != null) {
      types(plan.model(), text);
    }
    List<String> weighting =
        plan.weighting() == null
            ? List.of()
            : WeightingWords.of(plan.weighting(), plan.inference());
    if (!weighting.isEmpty()) {
      text.heading("Weighting");
      weighting.forEach(text::line);
    }
    return text.toString();
  }

  private static List<String> paragraphs(String prose) {
    return prose.isEmpty() ? List.of() : List.of(prose.split("\n\n+"));
  }

  private static void types(Model model, TerminalText text) {
    Explanation explanation = new Explanation(model);
    for (Scenario<List<Assumption>> scenario : model.scenarios()) {
      text.heading("Response types (" + scenario.name() + ")");
      explanation.types(scenario).forEach(text::line);
      if (scenario.isBaseline()) {
        text.table(explanation.table(scenario));
      }
      List<String> programs = explanation.programs(scenario);
      if (!programs.isEmpty()) {
        text.heading("Programs (" + scenario.name() + ")");
        programs.forEach(text::line);
      }
    }
  }
}
