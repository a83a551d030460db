package bracket.runtime.design;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.Plans;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Means of made-up populations, worked by hand. */
class PopulationMeansTest {
  static final String TRIAL =
      """
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      stratum compliers: D(1) > D(0)
      population {
        0.12: compliers and Y(1) > Y(0)
        0.48: compliers and Y(1) == Y(0)
        0.4: D(1) == D(0)
      }
      """;

  /** By Z, D and Y. Each cell has 0.1 who ignore Z, and compliers split 0.36 to 0.24. */
  static final double[] CELLS = {0.46, 0.34, 0.1, 0.1, 0.1, 0.1, 0.34, 0.46};

  static PopulationMeans means(CheckedPlan plan) {
    return new PopulationMeans(plan.model().graph(), plan.design().population());
  }

  private static double value(String population, String target) {
    CheckedPlan plan = Plans.check(population + "bound it: " + target);
    return means(plan)
        .value(
            plan.model().analysis().bounds().get(0).target(),
            new ObservedDistribution(new double[0], new double[] {0.25, 0.75}, Map.of()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          E[Y(1) - Y(0)]; 0.12
          E[Y(1) - Y(0) | compliers]; 0.2
          P[Y(1) < Y(0)]; 0.1
          E[Y(1)] / E[D(1)]; 0.7
          E[D]; 0.65
          E[Y(1) | D(1) < D(0)]; NaN
          """)
  void aShareIsSpreadEvenlyOverItsTypes(String target, double expected) {
    assertEquals(expected, value(TRIAL, target), 1e-12);
  }

  @Test
  void theTableHasEachArmsProbabilities() {
    assertArrayEquals(CELLS, means(Plans.check(TRIAL)).table().probabilities(), 1e-12);
  }

  @Test
  void aRealOutcomeAveragesTheMiddlesOfItsBins() {
    String population =
        """
        randomized treatment D in {0, 1}
        outcome Y(D) in [0, 10] cut at 4
        population { 0.25: Y(1) <= 4; 0.75: Y(1) > 4 }
        """;
    assertEquals(0.25 * 2 + 0.75 * 7 - (2 + 7) / 2.0, value(population, "E[Y(1) - Y(0)]"), 1e-12);
  }

  /** Half move up a bin of width 10, and the others stay where they are in the lower one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "P[Y(1) > Y(0)] @ 0.5",
        "P[Y(1) - Y(0) >= 10] @ 0.5",
        "P[Y(1) >= 15] @ 0.25",
        "E[Y(1) | Y(0) < 5] @ 7.5",
        "Q(0.75)[Y(1)] - Q(0.75)[Y(0)] @ 7.5"
      })
  void ordersAndQuantilesOfRealValuesHaveTheirTruth(String target, double truth) {
    CheckedPlan plan =
        Plans.check(
            "edition 2\n"
                + "randomized treatment D in {0, 1}\n"
                + "outcome Y(D) in [0, 20] cut at 10\n"
                + "population { 0.5: Y(1) > Y(0); 0.5: Y(1) <= 10 and Y(0) <= 10 }\n"
                + "bound q: "
                + target);
    PopulationMeans means = means(plan);
    assertEquals(
        truth,
        means.value(
            requireNonNull(plan.model()).analysis().bounds().get(0).target(),
            means.table().observed()),
        1e-9);
  }
}
