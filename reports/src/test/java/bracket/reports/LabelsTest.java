package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.source.Diagnostics;
import bracket.reports.figures.Figure;
import bracket.reports.figures.Figures;
import bracket.reports.typeset.Labels;
import bracket.runtime.Summaries;
import bracket.runtime.results.Results;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Labels change the words, and nothing else. */
class LabelsTest {
  private static final String VARIABLES =
      "edition 2; instrument Z in {0, 1}; treatment D(Z) in {0, 1}; outcome Y(D) in {0, 1}; ";
  private static final String PLAIN = "label D \"the supplement\"; label Y \"survival\"";
  private static final String VALUES =
      "label D \"the dose\" {0: \"low\", 1: \"high\"}; label Y \"status\" {1: \"alive\"}";

  private static CheckedPlan check(String statements) {
    return Runs.check("plan.bracket", VARIABLES + statements, new Diagnostics()).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          E[Y(1) - Y(0)] => false => the average effect of the supplement on survival
          E[Y(0) - Y(1)] => false => the average effect on survival of changing the supplement from 1 to 0
          E[Y(1) - Y(0)] => true => the average effect on status of changing the dose from \u2018low\u2019 to \u2018high\u2019
          E[Y(0) | D == 1] => false => the mean of survival (without the supplement), among those with the supplement
          P[Y(1) > Y(0)] => false => the share of units for whom the supplement leads to survival
          P[Y(0) > Y(1)] => false => the share of units for whom the supplement prevents survival
          P[Y(0) <= Y(1)] => false => the share of units for whom the supplement does not prevent survival
          P[Y(1) <= Y(0)] => false => the share of units for whom the supplement does not lead to survival
          P[Y(1) > Y(0)] => true => the share of units for whom status (if the dose were \u2018high\u2019) is above status (if the dose were \u2018low\u2019)
          E[Y(1) | D == 0] - E[Y(0)] => false => the mean of survival (with the supplement), among those without the supplement, minus the mean of survival (without the supplement)
          P[Y(1) == 1] => true => the share of units for whom status (if the dose were \u2018high\u2019) equals \u2018alive\u2019
          E[Y(D(1)) - Y(D(0))] => false => the average effect on survival of changing Z from 0 to 1 through the supplement
          """)
  void aTargetIsPutInTheLabelsWords(String target, boolean withValues, String words) {
    CheckedPlan labelled = check("bound b: " + target + "; " + (withValues ? VALUES : PLAIN));
    assertEquals(
        "Bounds on " + words + ".",
        Summaries.of(labelled).find("bound", "b").orElseThrow().words());
    assertEquals(
        "b: " + words.substring("the ".length()), Labels.of(Summaries.of(labelled)).title("b"));
    assertEquals(check("bound b: " + target).fingerprint(), labelled.fingerprint());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          E[Y(1, M(1)) - Y(0, M(0))] => average total effect of therapy on health
          E[Y(1, M(0)) - Y(0, M(0))] => average effect of therapy on health (with sleep held as without therapy)
          E[Y(1, M(1)) - Y(0, M(1))] => average effect of therapy on health (with sleep held as with therapy)
          E[Y(1, M(1)) - Y(1, M(0))] => average indirect effect of therapy on health through sleep (with therapy otherwise held at 1)
          E[Y(1, 0) - Y(0, 0)] => average effect of therapy on health (with sleep held at 0)
          E[Y(0, 1) - Y(0, 0)] => average effect of sleep on health (with therapy held at 0)
          E[Y(1, 1) - Y(0, 0)] => mean of health (with therapy and with sleep) minus health (without therapy and without sleep)
          E[Y(1, M(1)) - Y(0, 0)] => mean of health (with therapy) minus health (without therapy and without sleep)
          E[Y(1, M(0)) - Y(0, M(1))] => mean of health (with therapy and with sleep as without therapy) minus health (without therapy and with sleep as with therapy)
          """)
  void anEffectIsNamedOnlyIfOneCauseChanges(String target, String words) {
    String plan =
        """
        randomized treatment D in {0, 1}; mediator M(D) in {0, 1}; outcome Y(D, M) in {0, 1}
        label D "therapy"; label M "sleep"; label Y "health"
        bound b:
        """;
    CheckedPlan checked =
        Runs.check("plan.bracket", plan.strip() + " " + target, new Diagnostics()).orElseThrow();
    assertEquals("b: " + words, Labels.of(Summaries.of(checked)).title("b"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          D = 1 => the dose = high
          Z = 1, D = 0 => Z = 1, the dose = low
          D = 0 in trial => the dose = low in trial
          D set to 1, Y = 0 => the dose set to high, status = 0
          XD = 1 => XD = 1
          """)
  void aCellIsNamedByItsLabels(String cell, String words) {
    assertEquals(words, Labels.of(Summaries.of(check(VALUES))).cell(cell));
  }

  /** Each is drawn whole, however many lines that takes. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          job-search => sweep-defiers => affected: share of units for whom the information changes applying for a job (with signing up held at 0), in the stratum never_takers
          job-search => densities => without the information with the information
          job-search => densities => applying for a job
          wage-gap => bounds => total: average total effect on the log wage of changing sex from \u2018female\u2019 to \u2018male\u2019
          wage-gap => diagram => M schooling and experience
          wage-gap => overlap-1 => sex = female
          class-size => levels-baseline-medians => quantile of the mathematics score (without a small class)
          retirement-saving => subgroups-baseline-on_joiners => income = $25,000 to $50,000
          job-corps-signs => signs-baseline-homogeneous => among those with training and with the offer
          """)
  void labelsReachEveryKindOfFigure(String plan, String id, String words) {
    Figure figure =
        Figures.of(Runs.of(plan + ".bracket")).stream()
            .filter(f -> f.id().equals(id))
            .findFirst()
            .orElseThrow();
    String drawn =
        Pattern.compile(">([^<]+)</text>")
            .matcher(figure.svg())
            .results()
            .map(text -> text.group(1))
            .collect(Collectors.joining(" "));
    SubgroupReportTest.says(words, drawn);
    assertFalse(drawn.contains("\u2026"), drawn);
  }

  @ParameterizedTest
  @CsvSource({
    "Y(1) > Y(0), raises",
    "Y(1) < Y(0), lowers",
    "Y(0) < Y(1), raises",
    "Y(1) >= Y(0), does not lower",
    "Y(0) >= Y(1), does not raise",
    "Y(0) != Y(1), changes"
  })
  void anAmountIsRaisedOrLowered(String event, String verb) {
    CheckedPlan plan =
        check("label D \"the drug\"; label Y \"rank\" {1: \"high\"}; bound b: P[" + event + "]");
    assertEquals(
        "b: share of units for whom the drug " + verb + " rank",
        Labels.of(Summaries.of(plan)).title("b"));
  }

  @Test
  void subgroupsAreLabelledForReadersAndNotForPrograms() {
    Results run = Runs.of("job-corps-cells.bracket");
    SubgroupReportTest.says("1 is refuted (children = some)", Narrative.of(run));
    SubgroupReportTest.says(
        "fits in the cell (children = some, earlier work = some).", Narrative.of(run));
    assertEquals("Child = 0", SubgroupReportTest.csv(run).get(1).getField("subgroup"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          label W "weight" => there is no variable named 'W'
          label Y "a"; label Y "b" => 'Y' is labelled twice
          label Y "a" {2: "b"} => 2 is not a listed value of 'Y'
          label Y "a" {1: "b", 1.0: "c"} => is labelled twice
          label Y " " => a label cannot be empty
          """)
  void aMistakeIsAnError(String statements, String message) {
    Diagnostics diagnostics = new Diagnostics();
    assertTrue(Runs.check("plan.bracket", VARIABLES + statements, diagnostics).isEmpty());
    assertTrue(diagnostics.all().get(0).message().contains(message), diagnostics.all()::toString);
  }
}
