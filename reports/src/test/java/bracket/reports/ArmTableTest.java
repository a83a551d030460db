package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import bracket.runtime.results.ArmOutcomes;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of plan shows its units and outcomes by arm. The numbers are the tables' own sums. */
class ArmTableTest {
  private static final double[] CELLS = {80, 60, 40, 20, 30, 20, 30, 220};

  private static List<String> lines(Results run) {
    NotedTable table = SubgroupReportTest.table(run, "arms");
    return Stream.concat(
            Stream.of(table.header()), table.rows().stream().map(NotedTable.Row::cells))
        .map(cells -> String.join(" | ", cells))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("bracket.reports.Runs#all")
  void theArmsHoldEveryUnitOnce(Results run) {
    List<ArmOutcomes> all =
        run.details().stream()
            .filter(ArmOutcomes.class::isInstance)
            .map(ArmOutcomes.class::cast)
            .toList();
    assertEquals(run.data() == null ? 0 : 1, all.size());
    if (run.data() != null && run.data().units() != null) {
      assertEquals(
          run.data().units(),
          all.get(0).arms().stream().mapToLong(ArmOutcomes.ArmRow::units).sum());
      assertFalse(all.get(0).columns().isEmpty());
    }
  }

  @Test
  void weightingShowsTheOutcomeOnlyWhereItIsSeen() {
    assertEquals(
        List.of(
            "Arm | Units | S | Y",
            "A = 0 | 200 | 0.3000 | 0.3333",
            "A = 1 | 300 | 0.8333 | 0.8800"),
        lines(
            Runs.on(
                """
                data { counts n }
                treatment A in {0, 1} from Z
                selection S(A) in {0, 1} from D
                outcome Y(A) in {0, 1}
                assume first: ignorable A
                assume second: ignorable S given A
                bound ate: E[Y(1) - Y(0)]
                """,
                CELLS)));
  }

  @Test
  void estimatesAreByTheInstrument() {
    assertEquals(
        List.of(
            "Arm | Units | D | Y",
            "Z = 0 | 200 | 0.3000 | 0.4000",
            "Z = 1 | 300 | 0.8333 | 0.8000"),
        lines(
            Runs.on(
                """
                data { counts n }
                instrument Z in {0, 1}
                treatment D(Z) in {0, 1}
                outcome Y(D) in {0, 1}
                estimate itt: mean(Y | Z == 1) - mean(Y | Z == 0)
                """,
                CELLS)));
  }

  @Test
  void withNothingRandomizedTheArmsAreTheTreatments() {
    assertEquals(
        List.of("Arm | Units | status", "without care | 190 | 0.4211", "with care | 310 | 0.7742"),
        lines(
            Runs.on(
                """
                data { counts n }
                treatment D in {0, 1}
                outcome Y(D) in {0, 1}
                label D "care"
                label Y "status" {0: "dead", 1: "alive"}
                bound ate: E[Y(1) - Y(0)]
                """,
                CELLS)));
  }

  @Test
  void labelsHaveSharesAndCodesAreExplained() {
    Results run = Runs.of("college-proximity.bracket");
    assertEquals(
        "Arm | Units | schooling | the wage = low | the wage = middle | the wage = high",
        lines(run).get(0));
    SubgroupReportTest.says(
        "In schooling, 0 is \u201812 years or fewer\u2019",
        SubgroupReportTest.table(run, "arms").legend());
  }
}
