package bracket.runtime.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.numerics.FirstLoss;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Intervals and breakdown points agree with their own test, at any scale. */
class SearchTest {
  private static final List<String> TARGETS =
      List.of("E[Y(1) - Y(0) | D(1) > D(0)]", "E[Y(1)]", "E[Y(1) - Y(0)]", "E[Y(0) | D(1) > D(0)]");

  private static String plan(String domain, String rest) {
    return "data { counts n }\ninstrument Z in {0, 1}\ntreatment D(Z) in {0, 1}\noutcome Y(D) in "
        + domain
        + "\nassume m: D(1) >= D(0)\n"
        + rest;
  }

  /** Some of these samples refute the model. */
  private static Map<String, List<Double>> counts(Random random, int values) {
    return Plans.counts(
        "Z D Y",
        new int[] {2, 2, values},
        IntStream.range(0, 4 * values)
            .mapToDouble(cell -> 6 + random.nextInt(cell / values % 3 == 0 ? 90 : 45))
            .toArray());
  }

  private static Map<String, List<Double>> recoded(
      Map<String, List<Double>> data, DoubleUnaryOperator y) {
    Map<String, List<Double>> recoded = new HashMap<>(data);
    recoded.put("Y", data.get("Y").stream().map(y::applyAsDouble).toList());
    return recoded;
  }

  private static Interval interval(String domain, String bound, Map<String, List<Double>> data) {
    Result result = Plans.result(Plans.run(plan(domain, "bound it: " + bound), data), "it");
    assertNotNull(((Finding.Bound) result.finding()).interval(), domain + bound + result.notes());
    return ((Finding.Bound) result.finding()).interval();
  }

  @Property(tries = 25, seed = "31", shrinking = ShrinkingMode.OFF)
  void anIntervalHoldsEveryValueThatItsTestAccepts(@ForAll long seed) {
    Random random = new Random(seed);
    int values = 2 + random.nextInt(2);
    String target = TARGETS.get(random.nextInt(TARGETS.size()));
    double[] grid =
        IntStream.rangeClosed(-50, 50).mapToDouble(i -> i * (values - 1) / 50.0).toArray();
    Results results =
        Plans.run(
            plan(
                "0.." + (values - 1),
                "bound it: "
                    + target
                    + IntStream.range(0, grid.length)
                        .mapToObj(i -> "\ntest t" + i + ": it == " + grid[i])
                        .collect(Collectors.joining())),
            counts(random, values));
    Interval interval = ((Finding.Bound) Plans.result(results, "it").finding()).interval();
    for (int i = 0; i < grid.length; i++) {
      assertTrue(
          Plans.test(results, "t" + i).reject()
              || (!interval.empty() && interval.lower() <= grid[i] && grid[i] <= interval.upper()),
          grid[i] + " is accepted for " + target + ", outside " + interval);
    }
  }

  @Property(tries = 30, seed = "32", shrinking = ShrinkingMode.OFF)
  void anIntervalFollowsTheOutcomesScaleAndOffset(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, List<Double>> data = counts(random, 2);
    int which = random.nextInt(TARGETS.size());
    String bound =
        TARGETS.get(which) + (random.nextInt(4) == 0 ? " using fsst\ninference { draws 100 }" : "");
    double scale = Math.pow(10, random.nextInt(22) - 9);
    double offset = random.nextBoolean() ? 0 : scale * Math.pow(10, random.nextInt(10));
    Interval usual = interval("{0, 1}", bound, data);
    Interval far =
        interval(
            "{" + offset + ", " + (offset + scale) + "}",
            bound,
            recoded(data, y -> offset + scale * y));
    String context = bound + " at " + scale + " from " + offset;
    assertEquals(usual.empty(), far.empty(), context);
    if (!usual.empty()) {
      double shift = which % 2 == 1 ? offset : 0;
      assertEquals(usual.lower(), (far.lower() - shift) / scale, 3e-3, context);
      assertEquals(usual.upper(), (far.upper() - shift) / scale, 3e-3, context);
    }
  }

  @Property(tries = 30, seed = "33", shrinking = ShrinkingMode.OFF)
  void aValueThatNobodyHasMovesOnlyTheEndsThatRestOnIt(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, List<Double>> data = counts(random, 2);
    int which = random.nextInt(2);
    double huge = Math.pow(10, 3 + random.nextInt(10));
    Interval found = interval("{0, 1, " + huge + "}", TARGETS.get(which), data);
    Interval usual = interval("{0, 1}", TARGETS.get(which), data);
    String context = TARGETS.get(which) + " with " + huge + ": " + usual + " " + found;
    // Where the stratum may be empty, the test accepts the whole range, however far that goes.
    if (usual.note() == null) {
      assertEquals(usual.lower(), found.lower(), 0.02, context);
      assertEquals(usual.upper(), which == 0 ? found.upper() : usual.upper(), 0.02, context);
      assertTrue(which == 0 || found.upper() > huge / 100, context);
    }
  }

  @Test
  void aRatioWhoseDenominatorMayBeZeroHasNoEnd() {
    Results results =
        Plans.run(
            """
            data { counts n }
            randomized treatment D in {0, 1}
            outcome Y(D) in {0, 1}
            bound it: E[Y(1)] / E[Y(0)]
            test far: it == 100000
            """,
            Plans.counts("D Y", new int[] {2, 2}, 98, 2, 80, 20));
    assertFalse(Plans.test(results, "far").reject());
    assertEquals(Double.POSITIVE_INFINITY, Plans.bound(results, "it").interval().upper());
  }

  @Property(tries = 8, seed = "34", shrinking = ShrinkingMode.OFF)
  void aBreakdownIsTheIntervalsFirstLoss(@ForAll long seed) {
    Random random = new Random(seed);
    Map<String, List<Double>> data = counts(random, 2);
    String model = "bound it: " + TARGETS.get(0) + "\n";
    Finding.Sweep sweep =
        (Finding.Sweep)
            Plans.result(
                    Plans.run(
                        plan("{0, 1}", model + "sweep s: it relaxing m from 0 to 0.5 step 0.01"),
                        data),
                    "s")
                .finding();
    List<Finding.Point> points =
        sweep.points().stream().filter(point -> point.status() == Status.OK).toList();
    ToDoubleFunction<Finding.Point> upper =
        point -> ((Finding.Bound) point.finding()).interval().upper();
    double threshold = points.stream().mapToDouble(upper).max().orElse(0) - 0.01;
    double first =
        points.stream()
            .filter(point -> upper.applyAsDouble(point) >= threshold)
            .findFirst()
            .map(Finding.Point::at)
            .orElse(Double.POSITIVE_INFINITY);
    Finding.Breakdown found =
        (Finding.Breakdown)
            Plans.result(
                    Plans.run(
                        plan("{0, 1}", model + "breakdown b: it < " + threshold + " relaxing m"),
                        data),
                    "b")
                .finding();
    assertTrue(
        points.isEmpty() || found.intervalValue() <= first + 1e-4, found + " is past " + first);
  }

  @Test
  void aLossThatIsLaterRegainedIsFound() {
    DoubleFunction<FirstLoss> dip =
        depth ->
            new FirstLoss(at -> new FirstLoss.Margin(3 * Math.abs(at - 0.41) - depth, 0), 5, 18);
    assertEquals(0.41 - 0.01 / 3, dip.apply(0.01).find(0, 1, false), 1e-5);
    assertEquals(Double.POSITIVE_INFINITY, dip.apply(-0.01).find(0, 1, false));
    assertEquals(0.41, dip.apply(0.01).find(0.41, 1, false));
  }
}
