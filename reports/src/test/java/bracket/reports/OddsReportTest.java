package bracket.reports;

import static bracket.reports.SubgroupReportTest.csv;
import static bracket.reports.SubgroupReportTest.says;
import static bracket.reports.SubgroupReportTest.table;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An odds factor is never called an entropy, nor an entropy an odds factor. */
class OddsReportTest {
  private static String answer(String name) {
    return Narrative.of(CovariateRuns.odds()).passages().stream()
        .filter(passage -> passage.name().equals(name))
        .findFirst()
        .orElseThrow()
        .answer()
        .text();
  }

  @Test
  void sentencesNameTheirMeasure() {
    says("until the odds factor reaches", answer("robust"));
    says("until the entropy reaches", answer("usual"));
    assertEquals(
        "The estimated bounds support the conclusion at no odds factor above 1.", answer("lost"));
    says("At an odds factor of 3, the estimated bounds run", answer("curve"));
  }

  @Test
  void tablesNameTheirMeasure() {
    assertEquals(
        List.of("odds factor", "odds factor", "entropy"),
        table(CovariateRuns.odds(), "breakdowns").rows().stream()
            .map(row -> row.cells().get(row.cells().size() - 1))
            .toList());
    says("relaxed by a column's odds factor", table(CovariateRuns.odds(), "grid-table-ate").key());
  }

  @Test
  void theCsvKeepsOddsOutOfTheColumnOfEntropies() {
    List<String> keys =
        csv(CovariateRuns.odds()).stream()
            .map(
                row ->
                    Stream.of("name", "entropy", "measure", "odds")
                        .map(row::getField)
                        .collect(Collectors.joining("|")))
            .toList();
    assertTrue(
        keys.containsAll(
            List.of("table||odds|1.5", "robust||odds|", "curve||odds|", "usual|||", "ate|||")),
        keys::toString);
  }

  @Test
  void anUndefinedCellOfAGridHasNotFailed() {
    String terminal = TerminalReport.of(CovariateRuns.odds());
    says("A undefined undefined", terminal);
    assertFalse(terminal.contains("failed"));
  }

  @Test
  void citesTheSourcesOfOdds() {
    assertEquals(
        List.of("Dorn", "Huber", "Imbens", "Tan", "Zhao"),
        References.of(CovariateRuns.odds()).stream()
            .map(source -> source.text().split(",")[0])
            .toList());
  }
}
