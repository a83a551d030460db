package bracket.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostics;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two ways of asking the same thing give the same answer. */
class EdgesTest {
  private static final String MODEL =
      "instrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\noutcome Y(D) in %s\n";
  private static final String COUNTS = "data { counts n }\ninference { intervals none }\n";
  private static final Map<String, List<Double>> TRIAL =
      Plans.counts("Z D Y", new int[] {2, 2, 2}, 41, 33, 7, 20, 12, 9, 30, 50);
  private static final String CLASH =
      COUNTS
          + MODEL.formatted("{0, 1}")
          + "assume a: D == Z\nassume b: D(0) == 1\nbound it: E[Y(1) - Y(0)]\n";

  @Test
  void aRelaxationByNothingClashesAsTheAssumptionDoes() {
    Diagnostics diagnostics = new Diagnostics();
    assertTrue(Plans.check(CLASH + "relax a by 0", diagnostics).isEmpty());
    assertEquals(
        "the assumptions 'a' and 'b' contradict each other", diagnostics.all().get(0).message());
  }

  @Test
  void aSweepMayStartWhereNoResponseTypeIsLeft() {
    Results results =
        Plans.run(
            CLASH.replace("intervals none", "level 0.9")
                + "relax a, b by 0.9\n"
                + "test fit: model\n"
                + "sweep s: it relaxing a, b from 0 to 0.9 step 0.9\n"
                + "sweep t: fit relaxing a, b from 0 to 0.9 step 0.9",
            TRIAL);
    List<Finding.Point> points = ((Finding.Sweep) Plans.result(results, "s").finding()).points();
    assertEquals(
        List.of(Status.REFUTED, Status.OK), points.stream().map(Finding.Point::status).toList());
    assertTrue(
        ((Finding.Test)
                ((Finding.Sweep) Plans.result(results, "t").finding()).points().get(0).finding())
            .reject());
  }

  @Test
  void assumptionsThatTheArmsSharesRefuteShowNoInequality() {
    Results results =
        Plans.run(
            COUNTS + MODEL.formatted("{0, 1}") + "assume a: P[Z == 1] <= 0.1\nbound it: E[Y(1)]",
            TRIAL);
    Fits.Refutation refutation = ((Fits) results.details().get(0)).scenarios().get(0).refutation();
    assertEquals(Status.REFUTED, Plans.result(results, "it").status());
    assertEquals("", refutation.inequality());
    assertTrue(refutation.explanation().contains("shares of the arms"), refutation.explanation());
  }

  /** The treated of the first arm have a mean of 9, and those of the second at most 2. */
  @Test
  void theMinimumIsWhereABreakdownStarts() {
    Map<String, List<Double>> data =
        Plans.table(
            "Z D Y n",
            List.of(
                new double[] {0, 0, 1, 40},
                new double[] {0, 0, 2, 30},
                new double[] {0, 1, 9, 30},
                new double[] {1, 0, 1, 30},
                new double[] {1, 1, 1, 35},
                new double[] {1, 1, 2, 35}));
    String plan =
        COUNTS
            + MODEL.formatted("[0, 10]")
            + "assume m: D(1) >= D(0)\n"
            + "relax m by minimum\n"
            + "bound it: E[Y(1) - Y(0)]\n"
            + "breakdown b: it > 0 relaxing m\n";
    Results alone = Plans.run(plan, data);
    assertEquals(0.3, ((Finding.Breakdown) Plans.result(alone, "b").finding()).start(), 1e-12);
    assertEquals(0.3, ((Fits) alone.details().get(0)).scenarios().get(0).minimum().share(), 1e-12);
    Plans.assertBounds(2.45, 2.45, alone, "it");

    Results mixed = Plans.run(plan + "bound defiers: P[D(1) < D(0)]", data);
    Plans.assertBounds(2.45, 2.45, mixed, "it");
    Plans.assertBounds(0, 0, mixed, "defiers");
    assertTrue(Plans.result(mixed, "it").notes().toString().contains("relaxes 'm' by 0.3"));
  }

  @ParameterizedTest
  @CsvSource({"'{0, 1}', <= 0, false", "'{0, 1}', == 5, false", "'[0, 1]', <= 0, false"})
  void aClaimHoldsWhereItsStratumMayBeEmpty(String domain, String claim, boolean rejected) {
    String one = "E[Y(1) - Y(0) | D(1) > D(0)] " + claim;
    Results results =
        Plans.run(
            "data { probabilities n }\n"
                + MODEL.formatted(domain)
                + "test one: "
                + one
                + (domain.startsWith("{") ? "\ntest two: " + one + " and " + one : ""),
            Plans.counts("Z D Y", new int[] {2, 2, 2}, 0.5, 0, 0, 0.5, 0.5, 0, 0, 0.5));
    results
        .results()
        .forEach(
            result ->
                assertEquals(rejected, ((Finding.Test) result.finding()).reject(), result.name()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e12})
  void aTableTellsAFalseClaimFromATrueOneAtAnyScale(double scale) {
    for (String domain : List.of("{0, " + scale + "}", "[0, " + scale + "]")) {
      Results results =
          Plans.run(
              "data { probabilities n }\nrandomized treatment D in {0, 1}\noutcome Y(D) in "
                  + domain
                  + "\ntest right: E[Y(1) - Y(0)] == "
                  + 0.3 * scale
                  + "\ntest wrong: E[Y(1) - Y(0)] == "
                  + 0.31 * scale,
              Plans.table(
                  "D Y n",
                  List.of(
                      new double[] {0, 0, 0.6},
                      new double[] {0, scale, 0.4},
                      new double[] {1, 0, 0.3},
                      new double[] {1, scale, 0.7})));
      assertFalse(Plans.test(results, "right").reject(), domain);
      assertTrue(Plans.test(results, "wrong").reject(), domain);
    }
  }
}
