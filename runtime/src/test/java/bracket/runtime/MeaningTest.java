package bracket.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A number that concerns bins says so, and a sample that is thinner than it looks is warned of. */
class MeaningTest {
  private static final String BINNED =
      "data { counts n }\n"
          + "randomized treatment D in {0, 1}\n"
          + "outcome Y(D) in [0, 3] cut at 1.5\n"
          + "stratum helped: Y(1) > Y(0)\n";
  private static final Map<String, List<Double>> SCORES =
      Plans.counts("D Y", new int[] {2, 4}, 30, 30, 20, 20, 20, 20, 30, 30);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "P[Y(1) > Y(0)]; true",
        "E[Y(1) - Y(0) | helped]; true",
        "P[Y(1) in {Y(0)}]; true",
        "P[Y == Y(0)]; true",
        "P[Y(0) <= 1.5 < Y(1)]; false",
        "E[Y(1) - Y(0)]; false"
      })
  void aComparisonOfBinsIsNoted(String target, boolean byBins) {
    Results results =
        Plans.run(BINNED + "inference { intervals none }\nbound it: " + target, SCORES);
    assertEquals(
        byBins,
        Plans.result(results, "it").notes().stream()
            .anyMatch(note -> note.contains("the bins of 'Y'")));
  }

  @Test
  void anAssumptionAboutBinsIsNotedWhereverItIsUsed() {
    Results results =
        Plans.run(
            BINNED
                + "inference { draws 50 }\n"
                + "assume up: Y(1) >= Y(0)\n"
                + "bound it: P[Y(1) > 1.5]\n"
                + "test fit: model\n"
                + "breakdown b: it > 0 relaxing up\n"
                + "sweep s: it relaxing up from 0 to 0.1 step 0.1\n"
                + "estimate e: it\n"
                + "scenario free { drop up }",
            SCORES);
    for (Result result : results.results()) {
      assertEquals(
          result.scenario().equals("baseline"),
          result.notes().toString().contains("'up' compares the bins of 'Y'"),
          result.name());
    }
    assertEquals(
        "For every unit, the bin of Y (if D were 1) is at least the bin of Y (if D were 0).",
        results.plan().find("assume", "up").orElseThrow().words());
  }

  private static String warnings(String data, String model, IntFunction<double[]> unit) {
    return Plans.run(
            "data { "
                + data
                + " }\ninference { draws 50 }\n"
                + model
                + "\nbound it: E[Y(1) - Y(0)]",
            Plans.table("D Y g w", IntStream.range(0, 1200).mapToObj(unit).toList()))
        .warnings()
        .toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "randomized treatment D in {0, 1}\noutcome Y(D) in {0, 1}",
        "treatment D in {0, 1}\n"
            + "outcome Y(D) in real\n"
            + "covariates X from w\n"
            + "assume A: ignorable D given X"
      })
  void clustersAreCountedByArm(String model) {
    IntFunction<String> withTreated =
        clusters ->
            warnings(
                "cluster g",
                model,
                i -> new double[] {i / 20 < clusters ? 1 : 0, i % 7 % 2, i / 20, i % 3});
    assertTrue(withTreated.apply(1).contains("A single cluster has D = 1"));
    assertTrue(withTreated.apply(6).contains("60 clusters: 54 with D = 0, 6 with D = 1"));
    assertFalse(withTreated.apply(30).contains("with D = 1"));
  }

  @Test
  void aCellIsThinIfOneWeightCarriesIt() {
    String model = "randomized treatment D in {0, 1}\noutcome Y(D) in {0, 1}";
    assertTrue(
        warnings("weights w", model, i -> new double[] {i % 2, i / 2 % 2, 0, i == 0 ? 5000 : 1})
            .contains("Cells are thin: 1 of 4"));
    assertEquals(
        "[]", warnings("weights w", model, i -> new double[] {i % 2, i / 2 % 2, 0, 1 + i % 3}));
  }

  @ParameterizedTest
  @CsvSource({"9999999999, true", "999, true", "-99, true", "400, false"})
  void aValueFarFromAllOthersIsPointedOut(double code, boolean warned) {
    String warnings =
        warnings(
            "adjust for w",
            "randomized treatment D in {0, 1}\noutcome Y(D) in {0, 1}",
            i -> new double[] {i % 2, i / 2 % 2, 0, i == 0 ? code : i % 11});
    assertEquals(
        warned, warnings.contains("'w' has the value " + (long) code + ", far from"), warnings);
  }
}
