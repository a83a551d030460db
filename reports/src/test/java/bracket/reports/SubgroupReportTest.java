package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.exports.Export;
import bracket.reports.figures.Figure;
import bracket.reports.figures.Figures;
import bracket.runtime.results.Results;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Subgroups, alternatives and covariates, in each form of the results. */
class SubgroupReportTest {
  private static final String MODEL =
      """
      edition 2
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      """;

  static void says(String expected, Object actual) {
    String text = actual.toString().replaceAll("\\s+", " ");
    assertTrue(text.contains(expected), () -> "'" + expected + "' is not in: " + text);
  }

  static NotedTable table(Results run, String id) {
    return NotedTables.of(run).stream().filter(t -> t.id().equals(id)).findFirst().orElseThrow();
  }

  static List<NamedCsvRecord> csv(Results run) {
    return CsvReader.builder().ofNamedCsvRecord(Export.CSV.of(run).get(0).text()).stream().toList();
  }

  private static Figure figure(Results run, String id) {
    return Figures.of(run).stream().filter(f -> f.id().equals(id)).findFirst().orElseThrow();
  }

  private static int count(String part, String text) {
    return text.split(part, -1).length - 1;
  }

  @Test
  void aRefutedSubgroupHasItsNumbersOnlyUnderNearest() {
    NotedTable table = table(CovariateRuns.sites(), "subgroups-baseline-ate");
    assertEquals(List.of("Subgroup", "Bounds", "Nearest"), table.header().subList(0, 3));
    assertEquals(
        List.of(
            List.of("overall", "refuted", "0.1333"),
            List.of("site = " + Runs.HOSTILE, "0.3000", ""),
            List.of("site = north", "0.1000", ""),
            List.of("site = south", "refuted", "0.0000")),
        table.rows().stream().map(row -> row.cells().subList(0, 3)).toList());
    says("intervals are not adjusted for multiplicity", table.key());
  }

  @Test
  void theForestPlotDrawsNearestBoundsHollow() {
    Figure refuted = figure(CovariateRuns.sites(), "subgroups-baseline-ate");
    assertEquals(2, count("fill=\"none\" stroke=\"#d55e00\"", refuted.svg()));
    assertEquals(2, count("fill=\"#0072b2\"", refuted.svg()));
    says("nearest distribution", refuted.caption());
    Figure fitting = figure(CovariateRuns.sites(), "subgroups-local-ate");
    assertEquals(4, count("fill=\"#0072b2\"", fitting.svg()));
    assertFalse(fitting.caption().contains("nearest"));
    says("in the scenario local", fitting.caption());
  }

  @Test
  void testsBySubgroupSayThatTheyAreNotAdjusted() {
    Results run = CovariateRuns.sites();
    NotedTable table = table(run, "subgroups-local-none");
    says("The subgroups' p-values are not adjusted for multiplicity.", table.key());
    assertFalse(table.header().contains("Adjusted p-value"));
    says("The subgroups' p-values are not adjusted for multiplicity.", TerminalReport.of(run));
    says(
        "p-values are not adjusted for multiplicity",
        Narrative.of(run).passages().get(1).others().get(0).caveats());
  }

  @Test
  void theFindingsSumUpTheSubgroupsAndNameTheRefuted() {
    Narrative findings = Narrative.of(CovariateRuns.sites());
    says(
        "Across 2 of the 3 subgroups by site, the estimates range from 0.1000 to 0.3000. Of"
            + " the 3 subgroups, 1 is refuted (site = south).",
        findings.passages().get(0).others().get(0));
    says("does not reject the assumptions", findings.alerts());
    says("The sample does not fit the assumption helps.", findings.alerts());
    says(
        "1 of 3 covariate cells does not fit (site = south)", HtmlReport.of(CovariateRuns.sites()));
    assertFalse(findings.passages().get(0).answer().text().contains("covariate cells"));
  }

  @Test
  void alternativesAreNamedForFewCellsAndCountedForMany() {
    says("only 'Y(1) <= Y(0)' fits where site = south.", TerminalReport.of(CovariateRuns.sites()));
    says(
        "only 'Y(1) <= Y(0)' fits in 40 of the 80 cases.",
        TerminalReport.of(CovariateRuns.schools(80)));
    assertEquals(80, count("<td>does not fit</td>", HtmlReport.of(CovariateRuns.schools(80))));
    says("Balas", References.of(CovariateRuns.sites()));
  }

  @Test
  void anAlternativeForEveryoneShowsItsOwnBounds() {
    Results run =
        CovariateRuns.on(
            MODEL
                + """
                data { counts n }
                assume one_way: either(Y(1) >= Y(0), Y(1) <= Y(0))
                bound helped: P[Y(1) > Y(0)]
                """,
            "G",
            List.of(0),
            70,
            30,
            40,
            60);
    says("in the data as observed, only 'Y(1) >= Y(0)' fits.", Narrative.of(run));
    says("<td>fits</td><td>0.3000</td><td>0.3000</td>", HtmlReport.of(run));
  }

  @Test
  void theTerminalShowsTheFirstSubgroupsAndTheReportAll() {
    Results run = CovariateRuns.schools(80);
    String terminal = TerminalReport.of(run);
    assertEquals(12, count("\n  school = ", terminal));
    says("These are the first 12 of 80 subgroups; the report has them all.", terminal);
    assertEquals(81, table(run, "subgroups-baseline-ate").rows().size());
    Figure plot = figure(run, "subgroups-baseline-ate");
    assertEquals(81, count("<circle", plot.svg()));
    says("One subgroup in 2 is labelled.", plot.caption());
  }

  @Test
  void aSubgroupsRowInTheCsvCannotBeTakenForTheWhole() {
    List<NamedCsvRecord> rows = csv(CovariateRuns.sites());
    assertEquals(
        List.of(
            "bound ",
            "subgroup site = " + Runs.HOSTILE,
            "subgroup site = north",
            "subgroup site = south"),
        rows.stream()
            .limit(4)
            .map(row -> row.getField("kind") + " " + row.getField("subgroup"))
            .toList());
    assertEquals("", rows.get(3).getField("lower"));
    assertEquals(0, Double.parseDouble(rows.get(3).getField("nearest_lower")), 1e-9);
    assertEquals(
        List.of("test", "test"),
        rows.stream()
            .filter(row -> !row.getField("adjusted_p_value").isEmpty())
            .map(row -> row.getField("kind"))
            .toList());
  }

  @Test
  void labelsFromTheDataStayText() {
    Results run = CovariateRuns.sites();
    String page = HtmlReport.of(run);
    assertFalse(page.contains("<script"));
    says("site = =1+1&lt;/title&gt;", page);
    String tex =
        Export.TEX.of(run).stream()
            .filter(item -> item.name().equals("subgroups-baseline-ate"))
            .findFirst()
            .orElseThrow()
            .text();
    says("\\$x\\_1\\textasciicircum{}2 50\\% \\#\\{\\}", tex);
  }

  @Test
  void binsAndEmptySubgroupsAreLabelled() {
    Results run =
        CovariateRuns.on(
            MODEL
                + """
                data { counts n }
                covariate age in real cut at 30, 40
                bound ate: E[Y(1) - Y(0)] by age
                """,
            "age",
            List.of(25, 45),
            70,
            30,
            40,
            60);
    assertEquals(
        List.of("overall", "age in (-inf, 30]", "age in (30, 40]", "age in (40, inf)"),
        table(run, "subgroups-baseline-ate").rows().stream()
            .map(row -> row.cells().get(0))
            .toList());
    says("1 is undefined (age in (30, 40])", Narrative.of(run));
  }

  @Test
  void theDiagramLimitsRandomizationToTheCovariatesCells() {
    Figure diagram = figure(CovariateRuns.sites(), "diagram");
    says("randomly assigned only among units with the same site.", diagram.caption());
    says(">covariate</text>", diagram.svg());
  }

  @Test
  void theFindingsPreferTheIntervalWhereANoteDoes() {
    String plan =
        """
        edition 2
        data { counts n }
        covariate G in 1..3
        treatment D in {0, 1}
        outcome Y(D) in {0, 1}
        bound ate: E[Y(1) - Y(0)]
        scenario rises {
          assume rising: forall t in D, g in 2..3: E[Y(t) | G == g] >= E[Y(t) | G == g - 1]
        }
        """;
    Narrative.Passage passage =
        Narrative.of(CovariateRuns.on(plan, "G", List.of(1, 2, 3), 70, 30, 40, 60))
            .passages()
            .get(0);
    assertEquals(List.of(), passage.answer().caveats());
    says("Report the interval.", passage.others().get(0).caveats());
  }
}
