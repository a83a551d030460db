package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.TestWorkings;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The findings say what the numbers show, and no more. */
class NarrativeTest {
  private static Narrative.Passage passage(Results run, String name) {
    return Narrative.of(run).passages().stream()
        .filter(p -> p.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static void says(String expected, Object actual) {
    assertTrue(
        actual.toString().contains(expected), () -> "'" + expected + "' is not in: " + actual);
  }

  @Test
  void givesPublishedBoundsAndSpeaksOfZeroOnlyForADifference() {
    Results run = Runs.of("vitamin-a.bracket");
    // Balke and Pearl (1997) give -0.1946 and 0.0054.
    says(
        "The estimated bounds run from \u22120.1946 to 0.0054. The 95% confidence",
        passage(run, "ate").answer());
    says("includes zero", passage(run, "ate").answer());
    says("excludes zero", passage(run, "late").answer());
    assertFalse(passage(run, "risk_ratio").answer().text().contains("zero"));
    says("the outcome Y (survival)", Narrative.of(run).setting());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          E[Y(1) - Y(0) | compliers];          true
          E[Y(1)] - 2 * E[Y(0)];               true
          E[Y(1) | D(1) - D(0) == 1];          false
          Q(0.5)[Y(1)] - Q(0.5)[Y(0)];         true
          Q(0.9)[Y(1) - Y(0) | compliers];     true
          Q(0.5)[Y | G == 1] - Q(0.5)[Y | G == 0]; true
          Q(0.75)[Y(1)] - Q(0.25)[Y(1)];       false
          Q(0.5)[Y(1)] - 450;                  false
          E[Y(1) - 1];                         false
          P[Y(1) - Y(0) >= 1];                 false
          E[abs(Y(1) - Y(0))];                 false
          E[Y(1) - Y(0)] / E[Y(0)];            false
          """)
  void knowsADifference(String target, boolean contrast) {
    assertEquals(contrast, TargetScale.isContrast(target));
  }

  @Test
  void boundsWithoutAnIntervalSayThatTheyIgnoreSamplingError() {
    Results run = Runs.of("therapy.bracket");
    says("no allowance for sampling error", passage(run, "affected").answer());
    says("no allowance for sampling error", passage(run, "robust").answer());
  }

  @Test
  void notRejectingIsNotConfirming() {
    assertEquals(
        new Narrative.Answer(
            "The null is not rejected at the 5% level (p = 1.0000).",
            List.of("A null that is not rejected is not thereby confirmed.")),
        passage(Runs.of("job-corps-signs.bracket"), "homogeneous").answer());
  }

  @Test
  void aRejectedClaimMayBeTheAssumptionsFault() {
    says(
        "does not say whether the claim or an assumption",
        passage(Runs.of("job-search.bracket"), "only_the_service").answer());
  }

  @Test
  void fewDrawsCannotShowATinyPValue() {
    Result result =
        Result.ok("t", "baseline", Finding.Test.none("fsst")).with(TestWorkings.drawn(210, 10));
    assertEquals("< 0.005", Cells.probability(0.0, result));
    assertEquals("0.0100", Cells.probability(0.01, result));
  }

  @Test
  void aSampleMayMisfitByChanceButAPopulationRefutes() {
    Results small = Runs.on("data { counts n }\n" + Runs.MODEL, 8, 6, 4, 2, 4, 2, 2, 12);
    says("chance may explain why the sample breaks them", Narrative.of(small).alerts());
    says("The model's test rejects the assumptions", Narrative.of(Runs.refuted()).alerts());
    Narrative.Answer refuted = passage(Runs.refuted(), "ate").answer();
    says("The assumptions are rejected, and there are no bounds.", refuted.text());
    says("Refuted, because no population fits", refuted.caveats());
    Results population = Runs.population();
    says("The population table refutes", Narrative.of(population).alerts());
    says("contradicts the null", passage(population, "fit").answer());
    says("the bounds run from 0.0000 to 0.5000.", passage(population, "ate").others());
    assertFalse(
        Narrative.of(population)
            .passages()
            .toString()
            .matches(".*(estimated|confidence|% level).*"));
  }

  @Test
  void aSweepClaimsNothingBetweenItsPoints() {
    says(
        "at every point computed up to 0.05, and at none from 0.1.",
        passage(Runs.population(), "rejects").answer());
    says("no answer at 2 of the 5 points", passage(Runs.refuted(), "curve").answer());
  }

  @Test
  void infiniteBoundsSayNothingAndWhy() {
    Narrative.Passage everyone = passage(Runs.of("attrition.bracket"), "everyone");
    says("infinite at both ends", everyone.answer());
    says("has no range", everyone.notes());
  }

  @Test
  void manyScenariosAreSummedUp() {
    String scenarios =
        Stream.of(1, 2, 11, 12)
            .map(n -> "scenario s" + n + " { relax no_defiers by " + n + "e-2 }\n")
            .collect(Collectors.joining());
    Results run =
        Runs.on(
            "data { counts n }\ninference { intervals none }\n" + Runs.MODEL + scenarios,
            Runs.DEFIANT);
    assertEquals(
        List.of(
            "Across the 4 other scenarios, the estimated bounds reach from 0.0000 to 0.5000. There"
                + " is no answer in 2 of them."),
        passage(run, "ate").others().stream().map(Narrative.Answer::text).toList());
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void noNoteOrWarningIsLost(Results run) {
    String findings = Narrative.of(run).toString();
    String tables = NotedTables.of(run).toString();
    for (Result result : run.results()) {
      for (String note : result.notes()) {
        says(note, findings);
        says(Remarks.bare(note).substring(1), tables);
      }
    }
    run.warnings().forEach(warning -> says(warning, tables));
  }

  @Test
  void aNameCannotReverseTheNumbersAfterIt() {
    Results run =
        Runs.on(
            "data { counts n }\n" + Runs.MODEL + "scenario `s\u202e` { drop no_defiers }",
            Runs.DEFIANT);
    says("\u202e", passage(run, "ate").others());
    assertFalse(HtmlReport.of(run).contains("\u202e"));
  }

  @Test
  void notesAreLetteredOnTheirOwnRows() {
    NotedTable bounds = NotedTables.of(Runs.of("attrition.bracket")).get(2);
    assertEquals(List.of("", "a"), bounds.rows().stream().map(NotedTable.Row::marks).toList());
    says("mark=a, text=An end is infinite", bounds.notes());
    assertEquals("(\u2212\u221e, \u221e)", bounds.rows().get(1).cells().get(1));
  }

  @ParameterizedTest
  @CsvSource({
    "vitamin-a, Bai Balke Charnes Cox",
    "therapy, Bai Balke Charnes Kwon",
    "attrition, Bai Balke Charnes Imbens Lee",
    "wage-gap, Huber Imbens",
    "mammography-signs, Miller"
  })
  void citesOnlyTheMethodsUsed(String plan, String sources) {
    assertEquals(
        List.of(sources.split(" ")),
        References.of(Runs.of(plan + ".bracket")).stream()
            .map(source -> source.text().split(",")[0])
            .toList());
  }
}
