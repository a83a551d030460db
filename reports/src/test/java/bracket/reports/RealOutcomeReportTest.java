package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.figures.Figure;
import bracket.reports.figures.Figures;
import bracket.reports.typeset.JsonReport;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.results.Results;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Quantiles, comparisons of real values and outer bounds, as their reader meets them. */
class RealOutcomeReportTest {
  private static List<Figure> curves(Results run) {
    return Figures.of(run).stream().filter(figure -> figure.id().startsWith("levels-")).toList();
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static void says(String expected, String text) {
    assertTrue(text.contains(expected), () -> "'" + expected + "' is not in: " + text);
  }

  /** Where a figure puts the tick of a level. */
  private static double tick(Figure figure, String label) {
    return Double.parseDouble(
        found("<text x=\"([\\d.]+)\"[^>]*>" + label + "<", figure.svg()).get(0));
  }

  @Test
  void marksTheLevelAskedForEvenBetweenTheOthers() {
    Figure figure =
        curves(RealRuns.of(RealRuns.TRIAL + "bound shift: Q(0.33)[Y(1)] - Q(0.33)[Y(0)]")).get(0);
    double zero = tick(figure, "0\\.0");
    assertEquals(
        zero + 0.33 * (tick(figure, "1\\.0") - zero),
        Double.parseDouble(found("<circle cx=\"([\\d.]+)\"[^>]*#e69f00", figure.svg()).get(0)),
        0.02);
    assertEquals(20, found("<polyline points=\"([^\"]*)", figure.svg()).get(0).split(" ").length);
    says("level, 0.33, with its 95% confidence interval", figure.caption());
    says("the band makes no allowance for sampling error", figure.caption());
    assertFalse(figure.caption().contains("infinite"));
  }

  @Test
  void anInfiniteEndHasNoLineAndIsNullInTheJson() throws IOException {
    Results run = RealRuns.of(RealRuns.QUANTILES);
    JsonNode levels = new ObjectMapper().readTree(JsonReport.of(run)).at("/results/0/levels");
    // A quarter is unseen, and may lie below or above all the rest.
    assertTrue(levels.at("/3/lower").isNull() && levels.at("/3/upper").isNumber());
    assertTrue(levels.at("/15/upper").isNull() && levels.at("/15/lower").isNumber());
    Figure figure = curves(run).get(0);
    assertEquals(
        levels.valueStream().filter(level -> level.get("lower").isNumber()).count(),
        found("<polyline points=\"([^\"]*)", figure.svg()).get(0).split(" ").length);
    says("without a line is infinite there", figure.caption());
  }

  @Test
  void scenariosShareTheirAxesAndSubgroupsKeepTheirForest() {
    Results run = RealRuns.of(RealRuns.QUANTILES);
    List<Figure> curves = curves(run);
    assertEquals(4, curves.size());
    String ticks = "(<text[^>]*text-anchor=\"end\">[^<]+)";
    assertFalse(found(ticks, curves.get(2).svg()).isEmpty());
    assertEquals(found(ticks, curves.get(2).svg()), found(ticks, curves.get(3).svg()));
    String page = HtmlReport.of(run);
    assertEquals(Figures.of(run).size(), found("(<svg )", page).size());
    says("Subgroups: shift by G", page);
    says("shift concerns 75% of the population", page);
    assertFalse(page.contains("<script"));
  }

  @Test
  void aSpreadHasNoCurveAndNoWordOfZero() {
    Results run = RealRuns.of(RealRuns.TRIAL + "bound spread: Q(0.75)[Y(1)] - Q(0.25)[Y(1)]");
    assertEquals(List.of(), curves(run));
    String answer = Narrative.of(run).passages().get(0).answer().text();
    says("estimate is 50.0000", answer);
    assertFalse(answer.contains("zero"));
  }

  @Test
  void aNameIsNotTakenForAQuantile() {
    assertEquals(List.of(), TargetScale.quantileLevels("E[`Q(0.1)[`(1)]"));
    assertEquals(
        List.of(0.9), TargetScale.quantileLevels("Q(0.9)[Q(1) | `Q(0.1)[`] by G using none"));
  }

  @Test
  void anOuterEndIsNotCalledAttained() {
    String page = HtmlReport.of(RealRuns.outer(0.25, 1.0));
    // Only the ten largest treated values must lie above their control values.
    says("The sharp lower end lies between 0.1000 and 0.2500", page);
    says("The upper end, 1.0000, is attained.", page);
    assertEquals(
        List.of("upper"), found("The (\\w+) end, [\\d.]+, is attained by these shares", page));
    assertFalse(page.contains("Populations that attain"));
    says(
        "No population was found that attains the upper end",
        HtmlReport.of(RealRuns.outer(0.25, null)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          2; real;        bound b: P[Y(1) > Y(0)];                               Makarov
          2; real bins 2; bound b: P[Y(1) - Y(0) >= 5];                          Makarov
          1; real bins 2; bound b: P[Y(1) > Y(0)];                               ''
          2; real bins 2; bound b: P[bin(Y(1)) > bin(Y(0))];                     ''
          2; real;        bound b: P[Y(1) > 50];                                 ''
          2; real;        bound b: Q(0.5)[Y(1)];                                 Woodruff
          2; real;        bound b: Q(0.5)[Y(1) - Y(0)] using none;               Makarov
          2; real;        bound b: Q(0.5)[Y(1)] using none~test t: b == 50;      Woodruff
          2; [0, 200];    assume a: Y(1) >= Y(0)~bound b: E[Y(1)];               Manski
          2; [0, 200];    assume a: E[Y(1)] >= E[Y(0)]~bound b: E[Y(1)];         ''
          """)
  void citesWhatIsUsed(int edition, String domain, String statements, String sources) {
    String plan =
        RealRuns.TRIAL.replace("edition 2", "edition " + edition).replace("real", domain)
            + statements.replace('~', '\n');
    assertEquals(
        sources,
        References.of(RealRuns.of(plan)).stream()
            .map(source -> source.text().substring(0, source.text().indexOf(',')))
            .filter(List.of("Makarov", "Manski", "Woodruff")::contains)
            .collect(Collectors.joining(" ")));
  }
}
