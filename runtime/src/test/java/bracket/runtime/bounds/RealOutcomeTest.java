package bracket.runtime.bounds;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.Domain;
import bracket.runtime.Plans;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.sample.LoadedModel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Exact values, ranges, bins and selection. */
class RealOutcomeTest {
  private static final String QUIET = "inference { intervals none }\n";
  private static final String LEE =
      QUIET
          + """
          randomized treatment D in {0, 1}
          selection S(D) in {0, 1}
          outcome Y(D) in %s
          assume monotone: S(1) >= S(0)
          bound always: E[Y(1) - Y(0) | S(0) == 1]
          bound everyone: E[Y(1) - Y(0)]
          breakdown robust: always > -5 relaxing monotone
          """;

  /**
   * Half of the controls are seen, with mean 3; all the treated are, with a tie at the trimming
   * point.
   */
  private static final Map<String, List<Double>> WAGES =
      Plans.table(
          "D S Y",
          List.of(
              new double[] {0, 1, 2},
              new double[] {0, 1, 4},
              new double[] {0, 0, -99},
              new double[] {0, 0, -99},
              new double[] {1, 1, 1},
              new double[] {1, 1, 5},
              new double[] {1, 1, 5},
              new double[] {1, 1, 5},
              new double[] {1, 1, 9}));

  @Test
  void leeBoundsSplitTiesAndAreInfiniteWithoutARange() {
    Results results = Plans.run(LEE.formatted("real"), WAGES);
    Plans.assertBounds((1 + 1.5 * 5) / 2.5 - 3, (9 + 1.5 * 5) / 2.5 - 3, results, "always");
    Plans.assertBounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, results, "everyone");
    assertTrue(Plans.result(results, "everyone").notes().get(0).contains("has no range"));
  }

  @Test
  void anyDefierAtAllOverturnsAMeanThatHasNoRange() {
    Map<String, List<Double>> data =
        Plans.table(
            "D S Y",
            List.of(
                new double[] {0, 1, 2},
                new double[] {0, 0, 0},
                new double[] {1, 1, 3},
                new double[] {1, 1, 4},
                new double[] {1, 0, 0}));
    assertEquals(
        0,
        ((Finding.Breakdown)
                Plans.result(Plans.run(LEE.formatted("real"), data), "robust").finding())
            .value());
  }

  @Test
  void aRangeFillsInWhatIsUnseen() {
    Plans.assertBounds(
        5 - (1.5 + 0.5 * 10), 5 - 1.5, Plans.run(LEE.formatted("[0, 10]"), WAGES), "everyone");
  }

  @Test
  void binsAreRsType7QuantilesClosedOnTheRight() {
    Map<String, List<Double>> data =
        Plans.table(
            "Y", DoubleStream.of(1, 2, 2, 2, 2, 3, 7, 11).mapToObj(y -> new double[] {y}).toList());
    LoadedModel loaded =
        LoadedModel.of(Plans.check("outcome Y in real bins 5"), DataSource.columns(data));
    assertArrayEquals(
        new double[] {2, 2.2, 5.4},
        ((Domain.Real) loaded.model().graph().responses().get(0).domain()).cuts(),
        1e-12);
    assertArrayEquals(new double[] {5 / 8.0, 0, 1 / 8.0, 2 / 8.0}, loaded.sample().probabilities());
    Plans.assertBounds(
        0.25,
        0.25,
        Plans.run(QUIET + "outcome Y in real cut at 3\nbound it: P[Y > 3]", data),
        "it");
  }

  @Property(tries = 15, seed = "8", shrinking = ShrinkingMode.OFF)
  void compliersMeanIsWaldsRatioAtAnyScaleAndOffset(@ForAll long seed) {
    Random random = new Random(seed);
    double scale = Math.pow(10, random.nextInt(10) - 3);
    List<double[]> rows = new ArrayList<>();
    double offset = Math.pow(10, random.nextInt(8));
    double[] difference = new double[2];
    for (int unit = 0; unit < 600; unit++) {
      int z = unit % 2;
      int d = random.nextDouble() < 0.2 + 0.5 * z ? 1 : 0;
      rows.add(new double[] {z, d, scale * (offset + d + random.nextGaussian())});
      difference[0] += (2 * z - 1) * d;
      difference[1] += (2 * z - 1) * rows.get(unit)[2];
    }
    Finding.Bound late =
        Plans.bound(
            Plans.run(
                QUIET
                    + "instrument Z in {0, 1}\n"
                    + "treatment D(Z) in {0, 1}\n"
                    + "outcome Y(D) in real\n"
                    + "assume m: D(1) >= D(0)\n"
                    + "bound late: E[Y(1) - Y(0) | D(1) > D(0)]",
                Plans.table("Z D Y", rows)),
            "late");
    assertEquals(difference[1] / difference[0], late.lower(), 1e-6 * scale);
    assertEquals(late.lower(), late.upper());
  }

  /**
   * With each value seen in one arm only, a range whose ends are in the data is as good as a list.
   */
  @Property(tries = 12, seed = "9", shrinking = ShrinkingMode.OFF)
  void aRangeAgreesWithItsListedValues(@ForAll long seed) {
    String plan =
        "data { counts n }\n"
            + QUIET
            + """
            randomized treatment D in {0, 1}
            mediator M(D) in {0, 1}
            outcome Y(D, M) in %s
            assume few: P[M(1) < M(0)] <= 0.6
            assume small: E[Y(1, 1) - Y(0, 1)] <= 0.5
            bound natural: E[Y(1, M(0)) - Y(0, M(0))]
            bound controlled: E[2 * Y(1, 1) - Y(0, 1) | M(1) == 1]
            bound ratio: E[Y(1, M(1))] / E[1 + Y(0, 1)]
            bound realised: E[Y - Y(0, 0) | M == 1]
            """;
    Map<String, List<Double>> data =
        Plans.counts(
            "D M Y",
            new int[] {2, 2, 4},
            new Random(seed).ints(16, 3, 30).asDoubleStream().toArray());
    Results listed = Plans.run(plan.formatted("0..3"), data);
    Results ranged = Plans.run(plan.formatted("[0, 3]"), data);
    for (String name : List.of("natural", "controlled", "ratio", "realised")) {
      Plans.assertBounds(
          Plans.bound(listed, name).lower(), Plans.bound(listed, name).upper(), ranged, name);
      assertTrue(Plans.bound(ranged, name).sharp());
    }
  }

  @Test
  void anOuterBoundIsNotCalledSharp() {
    Results results =
        Plans.run(
            "data { counts n }\n"
                + QUIET
                + "instrument Z in {0, 1}\n"
                + "treatment D(Z) in {0, 1}\n"
                + "outcome Y(D) in [0, 2]\n"
                + "bound it: E[Y(1)]",
            Plans.counts("Z D Y", new int[] {2, 2, 3}, 30, 20, 10, 5, 5, 5, 10, 8, 5, 10, 20, 22));
    assertFalse(Plans.bound(results, "it").sharp());
  }

  @Test
  void noBinLiesAboveTheTopOfTheRange() {
    Map<String, List<Double>> data =
        Plans.table(
            "D Y",
            IntStream.range(0, 20)
                .mapToObj(i -> new double[] {i % 2, Math.min(100, 40 + 10 * (i / 2))})
                .toList());
    Plans.assertBounds(
        0,
        0.5,
        Plans.run(
            QUIET
                + "treatment D in {0, 1}\n"
                + "outcome Y(D) in [0, 100] bins 4\n"
                + "bound it: P[Y(1) > Y(0) | D == 0]",
            data),
        "it");
  }

  @Test
  void aFarOffRangeGivesTheSameEffect() {
    Map<String, List<Double>> shifted = new HashMap<>(WAGES);
    shifted.put("Y", WAGES.get("Y").stream().map(y -> y + 1e6).toList());
    Results results =
        Plans.run(LEE.formatted("[1000000, 1000010]") + "bound level: E[Y(1)]", shifted);
    Plans.assertBounds(5 - (1.5 + 0.5 * 10), 5 - 1.5, results, "everyone");
    assertEquals(1e6 + 5, Plans.bound(results, "level").lower(), 1e-5);
  }
}
