package bracket.compiler.registration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.CheckedPlans;
import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pairs of plans whose logical relation is plain. */
class ChangeClassifierTest {
  /**
   * The programs here have the row that sums the shares to one and at most one inequality, so an
   * optimum is one type, or a mixture of two that meets the inequality exactly.
   */
  private static double optimum(Program program) {
    assertTrue(program.rows().size() <= 2);
    double[] inequality =
        program.rows().stream().mapToDouble(r -> r.isEquality() ? 0 : 1).toArray();
    List<Column> columns = program.listed(100).orElseThrow();
    double least = Double.POSITIVE_INFINITY;
    for (Column inside : columns) {
      double slack = -inside.dot(inequality);
      if (slack < 0) {
        continue;
      }
      for (Column other : columns) {
        double excess = other.dot(inequality);
        double share = excess > 0 ? slack / (slack + excess) : 0;
        least = Math.min(least, (1 - share) * inside.cost() + share * other.cost());
      }
    }
    return least * program.scale();
  }

  private static Differences between(String before, String after) {
    return Differences.of(
        Differences.Side.of(CheckedPlans.instrument(before)),
        Differences.Side.of(CheckedPlans.instrument(after)),
        ChangeClassifierTest::optimum);
  }

  private static List<Strength> strengths(String before, String after) {
    return between(before, after).differences().stream().map(Difference::strength).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          assume a: D(1) >= D(0) | assume a: D(0) == 0 | STRONGER
          assume a: D(1) >= D(0) | assume a: D(0) == 1 implies D(1) == 1 | REWORDED
          assume a: D(1) >= D(0) | assume a: Y(1) >= Y(0) | NEITHER
          assume a: E[Y(1)] <= 0.5 | assume a: E[Y(1)] <= 0.4 | STRONGER
          assume a: E[Y(1)] <= 0.5 | assume a: P[Y(1) == 0] >= 0.5 | REWORDED
          assume a: Y(1) >= Y(0) | assume a: E[Y(1)] >= E[Y(0)] | WEAKER
          assume a: E[Y] <= 0.5 | assume a: E[Y] <= 0.4 | UNDECIDED
          stratum s: D(1) == 1 | stratum s: D(1) > D(0) | STRONGER
          bound b: E[Y(1)] | bound b: P[Y(1) != 0] | REWORDED
          """)
  void aChangeIsRankedAndItsReverseIsTheOpposite(String before, String after, Strength expected) {
    Strength reverse =
        switch (expected) {
          case STRONGER -> Strength.WEAKER;
          case WEAKER -> Strength.STRONGER;
          default -> expected;
        };
    assertEquals(List.of(expected), strengths(before, after));
    assertEquals(List.of(reverse), strengths(after, before));
  }

  @ParameterizedTest
  @CsvSource({"0.2, WEAKER", "0.05, STRONGER", "minimum, UNDECIDED"})
  void aRelaxationIsRankedByItsShare(String share, Strength expected) {
    String relaxed = "assume a: D(1) >= D(0); relax a by ";
    assertEquals(List.of(expected), strengths(relaxed + "0.1", relaxed + share));
    assertEquals(expected, between(relaxed + "0.1", relaxed + share).assumptions());
  }

  @Test
  void splittingAnAssumptionAdmitsTheSamePopulations() {
    assertEquals(
        Strength.REWORDED,
        between(
                "assume a: D(1) >= D(0) and Y(1) >= Y(0)",
                "assume a: D(1) >= D(0); assume b: Y(1) >= Y(0)")
            .assumptions());
  }

  @Test
  void aChangedStratumChangesTheAssumptionThatNamesIt() {
    String plan = "assume a: not s; stratum s: ";
    assertEquals(
        Map.of("s", Strength.WEAKER, "a", Strength.STRONGER),
        between(plan + "D(0) > D(1)", plan + "D(0) == 1").differences().stream()
            .collect(Collectors.toMap(Difference::name, Difference::strength)));
  }
}
