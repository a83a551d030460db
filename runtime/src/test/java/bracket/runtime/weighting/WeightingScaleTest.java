package bracket.runtime.weighting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Weighting and estimates with constant outcomes, offsets, stray codes and extreme scales. */
class WeightingScaleTest {
  private static final String PLAN =
      """
      inference { draws 60 }
      treatment D in {0, 1}
      outcome Y(D) in real
      covariates X from x, w
      assume A: ignorable D given X
      bound ate: E[Y(1) - Y(0)]
      """;

  private static List<double[]> units(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, 300)
        .mapToObj(
            unit -> {
              double x = random.nextInt(9) - 4;
              double w = random.nextInt(5);
              double d = random.nextDouble() < 1 / (1 + Math.exp(0.3 - 0.4 * x - 0.2 * w)) ? 1 : 0;
              return new double[] {d, x + w + d + random.nextInt(3), x, w};
            })
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Results run(String plan, List<double[]> rows, UnaryOperator<double[]> change) {
    return Plans.run(plan, Plans.table("D Y x w", rows.stream().map(change).toList()));
  }

  @Property(tries = 20, seed = "41", shrinking = ShrinkingMode.OFF)
  void roundingIsNoEvidence(@ForAll long seed) {
    Random random = new Random(seed);
    double level = 7.3 * Math.pow(10, random.nextInt(19) - 9);
    double effect = random.nextBoolean() ? 0 : level / 3;
    Results results =
        run(
            PLAN + "test t: ate == " + effect + "\nbreakdown b: ate > " + effect + " relaxing A",
            units(seed),
            r -> new double[] {r[0], level + effect * r[0], r[2], r[3]});
    assertFalse(Plans.test(results, "t").reject());
    assertEquals(effect, Plans.bound(results, "ate").lower(), 1e-12 * effect);
    assertEquals(0, ((Finding.Breakdown) Plans.result(results, "b").finding()).value());
  }

  @Property(tries = 20, seed = "42", shrinking = ShrinkingMode.OFF)
  void resultsFollowTheScalesAndOffsets(@ForAll long seed) {
    Random random = new Random(seed);
    double scale = Math.pow(10, random.nextInt(22) - 9);
    double offset = scale * Math.pow(10, random.nextInt(9));
    String plan =
        PLAN + "relax A by entropy 0.1\nestimate gap: mean(Y | D == 1) - mean(Y | D == 0)";
    Results usual = run(plan, units(seed), r -> r);
    Results far =
        run(
            plan,
            units(seed),
            r -> new double[] {r[0], offset + scale * r[1], 1.7e9 + r[2], scale * r[3]});
    assertEquals(Plans.bound(usual, "ate").lower(), Plans.bound(far, "ate").lower() / scale, 1e-6);
    assertEquals(
        Plans.bound(usual, "ate").interval().upper(),
        Plans.bound(far, "ate").interval().upper() / scale,
        1e-4);
    Finding.Estimate expected = (Finding.Estimate) Plans.result(usual, "gap").finding();
    Finding.Estimate found = (Finding.Estimate) Plans.result(far, "gap").finding();
    assertEquals(expected.value(), found.value() / scale, 1e-6);
    assertEquals(expected.se(), found.se() / scale, 1e-6);
  }

  /** A treated unit far out on the treated side is predicted surely, whether at 500 or at 1e12. */
  @Property(tries = 20, seed = "43", shrinking = ShrinkingMode.OFF)
  void aStrayCodeLeavesItsCovariateInTheModel(@ForAll long seed) {
    Random random = new Random(seed);
    double code = Math.pow(10, 5 + random.nextInt(8)) - 1;
    boolean inBoth = random.nextBoolean();
    String plan =
        PLAN.replace("draws 60", "intervals none" + (random.nextBoolean() ? "; link probit" : ""));
    List<double[]> rows = units(seed);
    rows.add(new double[] {1, 3, 500, inBoth ? 500 : 0});
    Results far =
        run(plan, rows, r -> r[2] < 500 ? r : new double[] {1, 3, code, inBoth ? code : 0});
    assertEquals(
        Plans.bound(run(plan, rows, r -> r), "ate").lower(),
        Plans.bound(far, "ate").lower(),
        1e-6,
        code + " " + inBoth + plan);
  }

  @Property(tries = 12, seed = "44", shrinking = ShrinkingMode.OFF)
  void aPointsStandardErrorIgnoresItsRangeAndOffset(@ForAll long seed) {
    Random random = new Random(seed);
    double offset = Math.pow(10, random.nextInt(10));
    Results results =
        run(
            "inference { intervals none }\n"
                + "randomized treatment D in {0, 1}\n"
                + "outcome Y(D) in [-1e12, 1e12]\n"
                + "bound level: E[Y(1)]\n"
                + "bound ate: E[Y(1) - Y(0)]\n"
                + "estimate a: level\n"
                + "estimate b: mean(Y | D == 1)\n"
                + "estimate c: ate\n"
                + "estimate d: mean(Y | D == 1) - mean(Y | D == 0)",
            units(seed),
            r -> new double[] {r[0], offset + r[1], r[2], r[3]});
    ToDoubleFunction<String> se =
        name -> ((Finding.Estimate) Plans.result(results, name).finding()).se();
    assertEquals(se.applyAsDouble("b"), se.applyAsDouble("a"), 5e-4, "at " + offset);
    assertEquals(se.applyAsDouble("d"), se.applyAsDouble("c"), 1e-4, "at " + offset);
  }
}
