package bracket.runtime.bounds;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.tree.Words;
import bracket.runtime.Plans;
import bracket.runtime.results.Attained;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Refutations, least relaxations, breakdown points and attaining populations. */
class SensitivityTest {
  private static final int[] BINARY = {2, 2, 2};
  private static final String PLAN =
      """
      data { counts n }
      inference { intervals none }
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      """;

  private static Fits.Refutation refutation(Results results) {
    return results.details().stream()
        .filter(Fits.class::isInstance)
        .map(Fits.class::cast)
        .findFirst()
        .orElseThrow()
        .scenarios()
        .get(0)
        .refutation();
  }

  @Test
  void namesPearlsInequalityWhenTheGraphIsRefuted() {
    Fits.Refutation found =
        refutation(
            Plans.run(
                PLAN + "bound it: E[Y(1)]",
                Plans.counts("Z D Y", BINARY, 70, 10, 10, 10, 10, 60, 20, 10)));
    assertEquals("P(D = 0, Y = 0 | Z = 0) + P(D = 0, Y = 1 | Z = 1) <= 1", found.inequality());
    assertEquals(0.3, found.excess(), 1e-9);
    assertEquals(List.of(), found.blame());
  }

  @Test
  void blamesOnlyTheRefutedAssumptionAndItsRepairFits() {
    String plan =
        PLAN
            + "assume mild: P[Y(1) < Y(0)] <= 0.9\n"
            + "assume no_defiers: D(1) >= D(0)\n"
            + "bound it: E[Y(1)]\n";
    Map<String, List<Double>> data = Plans.counts("Z D Y", BINARY, 40, 30, 20, 10, 25, 20, 13, 42);
    Fits.Refutation found = refutation(Plans.run(plan, data));
    assertEquals(List.of("no_defiers"), found.blame());
    assertEquals(0.07, found.excess(), 1e-9);
    assertEquals(List.of(new Fits.Relaxation(List.of("no_defiers"), 0.07)), found.repairs());
    assertEquals(
        Status.OK, Plans.result(Plans.run(plan + "relax no_defiers by 0.07", data), "it").status());
    assertEquals(
        Status.REFUTED,
        Plans.result(Plans.run(plan + "relax no_defiers by 0.069999", data), "it").status());
  }

  @Test
  void aRatioIsInfiniteWhereItsDenominatorCanVanish() {
    Results results =
        Plans.run(
            PLAN + "bound it: E[Y(1)] / E[Y(0)]",
            Plans.counts("Z D Y", BINARY, 60, 0, 20, 20, 20, 0, 30, 50));
    assertEquals(Double.POSITIVE_INFINITY, Plans.bound(results, "it").upper());
  }

  @Property(tries = 40, seed = "10", shrinking = ShrinkingMode.OFF)
  void aConclusionHoldsJustBelowItsBreakdownAndNotJustAbove(@ForAll long seed) {
    String plan =
        PLAN
            + "assume a: D(1) >= D(0)\n"
            + "assume b: Y(1) >= Y(0)\n"
            + "bound it: E[Y(1) - Y(0) | D(1) > D(0)]\n";
    Random random = new Random(seed);
    Map<String, List<Double>> data =
        Plans.counts(
            "Z D Y",
            BINARY,
            DoubleStream.of(50, 20, 8, 8, 12, 10, 10, 50)
                .map(n -> n + random.nextInt(12))
                .toArray());
    Finding.Breakdown found =
        (Finding.Breakdown)
            Plans.result(Plans.run(plan + "breakdown at: it > 0.6 relaxing a, b", data), "at")
                .finding();
    DoubleFunction<Double> lower =
        share ->
            Plans.bound(Plans.run(plan + "relax a, b by " + Words.number(share), data), "it")
                .lower();
    if (found.value().isInfinite()) {
      assertTrue(lower.apply(1) > 0.6);
    } else {
      assertTrue(lower.apply(found.value() + 1e-6) <= 0.6);
      assertTrue(found.value().equals(found.start()) || lower.apply(found.value() - 1e-6) > 0.6);
    }
  }

  @Test
  void theAttainingPopulationsGiveTheDataAndTheEnds() {
    double[] counts = {38, 27, 20, 15, 18, 17, 26, 39};
    Results results =
        Plans.run(
            PLAN + "bound it: E[Y(1) - Y(0) | D(1) == 1]", Plans.counts("Z D Y", BINARY, counts));
    Attained attained = Plans.result(results, "it").detail(Attained.class).orElseThrow();
    assertEquals(List.of("D(0)", "D(1)", "Y(0)", "Y(1)"), attained.potentialValues());
    Map.of(
            attained.lower(),
            Plans.bound(results, "it").lower(),
            attained.upper(),
            Plans.bound(results, "it").upper())
        .forEach(
            (types, end) -> {
              double[] implied = new double[8];
              double effect = 0;
              for (Attained.Type type : types) {
                int[] v = type.values().stream().mapToInt(Integer::parseInt).toArray();
                IntStream.range(0, 2)
                    .forEach(z -> implied[4 * z + 2 * v[z] + v[2 + v[z]]] += 100 * type.share());
                effect += type.share() * v[1] * (v[3] - v[2]);
              }
              assertArrayEquals(counts, implied, 1e-8);
              assertEquals(end, effect / 0.65, 1e-9);
            });
  }
}
