package bracket.runtime.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.TestWorkings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Edition 2's tests and intervals for cells, against textbook procedures. */
class CorrectionsTest {
  private static final String TRIAL =
      "edition 2\nrandomized treatment D in {0, 1}\noutcome Y(D) in {0, 1}\n";
  private static final String COMPLIERS =
      """
      data { counts n }
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      assume m: D(1) >= D(0)
      bound late: E[Y(1) - Y(0) | D(1) > D(0)]
      """;
  private static final int[] BINARY = {2, 2, 2};

  private static Finding.Bound anyBound(Results results, String name) {
    return (Finding.Bound) Plans.result(results, name).finding();
  }

  @Test
  void equalClustersGiveTheTestOfTheirMeans() {
    double[][] events = {{210, 340, 290, 450, 380}, {520, 390, 610, 430, 570}};
    List<double[]> rows = new ArrayList<>();
    for (int g = 0; g < 10; g++) {
      rows.add(new double[] {g, g % 2, 1, events[g % 2][g / 2]});
      rows.add(new double[] {g, g % 2, 0, 1000 - events[g % 2][g / 2]});
    }
    Results results =
        Plans.run(
            TRIAL + "data { counts n; cluster g }\ntest t: E[Y(1) - Y(0)] == 0",
            Plans.table("g D Y n", rows));
    assertEquals(
        new TTest().homoscedasticTTest(events[0], events[1]),
        Plans.test(results, "t").pValue(),
        2e-3);
    assertEquals(
        8,
        Plans.result(results, "t").detail(TestWorkings.class).orElseThrow().denominatorDf(),
        0.01);
  }

  @Test
  void pairsGiveThePairedStandardError() {
    Random random = new Random(4);
    double[] differences = new double[40];
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < 80; i++) {
      rows.add(new double[] {i / 2, i % 2, random.nextInt(2)});
      differences[i / 2] += (2 * (i % 2) - 1) * rows.get(i)[2];
    }
    double mean = Arrays.stream(differences).average().orElseThrow();
    double se =
        Math.sqrt(Arrays.stream(differences).map(d -> (d - mean) * (d - mean)).sum() / 39 / 40);
    Finding.Bound ate =
        Plans.bound(
            Plans.run(
                TRIAL + "data { adjust for factor(b) }\nbound ate: E[Y(1) - Y(0)]",
                Plans.table("b D Y", rows)),
            "ate");
    assertEquals(se, ate.se(), 1e-9);
    assertEquals(
        2 * se * new TDistribution(39).inverseCumulativeProbability(0.975),
        ate.interval().width(),
        0.02);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void aRareRiskReachesWilsonsLimit(int events) {
    Results results =
        Plans.run(
            TRIAL + "data { counts n }\nbound p: P[Y(1) == 1]",
            Plans.counts("D Y", new int[] {2, 2}, 500, 500, 1000 - events, events));
    double z = 1.959964;
    double wilson =
        (events + z * z / 2 + z * Math.sqrt(events * (1 - events / 1000.0) + z * z / 4))
            / (1000 + z * z);
    assertEquals(wilson, Plans.bound(results, "p").interval().upper(), 0.01 * wilson);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e7, 1e11})
  void largeSamplesGiveThePublishedInterval(double scale) {
    Map<String, List<Double>> data =
        Plans.counts(
            "Z D Y",
            BINARY,
            Arrays.stream(new double[] {50, 50, 0, 0, 12, 8, 30, 50})
                .map(n -> n * scale)
                .toArray());
    Interval published = Plans.bound(Plans.run(COMPLIERS, data), "late").interval();
    Interval corrected = Plans.bound(Plans.run("edition 2\n" + COMPLIERS, data), "late").interval();
    assertEquals(published.lower(), corrected.lower(), published.width() / 200);
    assertEquals(published.upper(), corrected.upper(), published.width() / 200);
  }

  @Test
  void editionTwoCanSpellOutEditionOne() {
    Map<String, List<Double>> data = Plans.counts("Z D Y", BINARY, 69, 11, 12, 8, 45, 2, 31, 22);
    String sweep = "sweep s: late relaxing m from 0 to 0.2 step 0.05\n";
    Results first = Plans.run(COMPLIERS + sweep, data);
    Results second =
        Plans.run(
            "edition 2\ninference { corrected false; bands pointwise }\n" + COMPLIERS + sweep,
            data);
    for (String name : List.of("late", "s")) {
      assertEquals(Plans.result(first, name).finding(), Plans.result(second, name).finding());
    }
    assertTrue(first.warnings().stream().anyMatch(warning -> warning.endsWith("edition 2")));
    assertTrue(second.warnings().stream().noneMatch(warning -> warning.contains("edition")));
  }

  @Test
  void editionOneIsSilentWhereItsDefaultsHold() {
    assertEquals(
        List.of(),
        Plans.run(COMPLIERS, Plans.counts("Z D Y", BINARY, 500, 500, 0, 0, 120, 80, 300, 500))
            .warnings());
  }

  @Test
  void aBandNeverNarrows() {
    Random random = new Random(1);
    int narrowing = 0;
    for (int i = 0; i < 12; i++) {
      Map<String, List<Double>> data =
          Plans.counts(
              "Z D Y",
              BINARY,
              Arrays.stream(new double[] {60, 12, 12, 8, 40, 8, 30, 22})
                  .map(n -> Math.rint(n * random.nextDouble(0.5, 1.5)))
                  .toArray());
      String plan =
          "edition 2\n" + COMPLIERS + "sweep s: late relaxing m from 0 to 0.12 step 0.02\n";
      assertEquals(0, narrowings(Plans.run(plan, data)));
      narrowing += narrowings(Plans.run(plan + "inference { bands pointwise }", data));
    }
    assertTrue(narrowing > 0);
  }

  private static int narrowings(Results results) {
    List<Interval> band =
        ((Finding.Sweep) Plans.result(results, "s").finding())
            .points().stream().map(point -> ((Finding.Bound) point.finding()).interval()).toList();
    return (int)
        IntStream.range(1, band.size())
            .filter(
                i ->
                    band.get(i).lower() > band.get(i - 1).lower()
                        || band.get(i).upper() < band.get(i - 1).upper())
            .count();
  }

  @ParameterizedTest
  @CsvSource({"58, false", "20, true"})
  void aRefutedBoundHasItsNearestTheModelsTestAndAnInterval(int events, boolean rejected) {
    Results results =
        Plans.run(
            "edition 2\n" + COMPLIERS + "test fit: model",
            Plans.counts("Z D Y", BINARY, 560, 240, 140, 60, 420, 180, 400 - events, events));
    Finding.Bound late = anyBound(results, "late");
    assertEquals(Status.REFUTED, Plans.result(results, "late").status());
    assertEquals(Plans.test(results, "fit").pValue(), late.nearest().modelTest().pValue(), 1e-9);
    assertEquals(rejected, late.nearest().modelTest().reject());
    // At the nearest distribution no treated complier has the event, and about three in ten
    // untreated do.
    assertEquals(-0.3, late.nearest().lower(), 0.06);
    assertTrue(
        late.interval().lower() < late.nearest().lower() - 0.1
            && late.interval().upper() > late.nearest().upper() + 0.1);
  }

  @Test
  void aPopulationTableHasItsNearestWithoutATest() {
    Finding.Nearest nearest =
        anyBound(
                Plans.run(
                    COMPLIERS.replace("counts", "probabilities"),
                    Plans.counts(
                        "Z D Y", BINARY, 0.56, 0.24, 0.14, 0.06, 0.42, 0.18, 0.342, 0.058)),
                "late")
            .nearest();
    assertEquals(-0.3, nearest.lower(), 0.01);
    assertNull(nearest.modelTest());
  }

  @ParameterizedTest
  @ValueSource(strings = {"{0, 1}", "real"})
  void oneClusterInAnArmGivesNoIntervalAndNoTest(String domain) {
    List<double[]> rows =
        IntStream.range(0, 200)
            .mapToObj(i -> new double[] {i / 20, i < 20 ? 1 : 0, i % 7 % 2})
            .toList();
    Results results =
        Plans.run(
            TRIAL.replace("Y(D) in {0, 1}", "Y(D) in " + domain)
                + "data { cluster g }\nbound ate: E[Y(1) - Y(0)]\ntest t: ate == 0",
            Plans.table("g D Y", rows));
    assertNull(Plans.bound(results, "ate").interval());
    assertNull(Plans.bound(results, "ate").se());
    assertTrue(
        Plans.result(results, "ate").notes().get(0).contains("D = 1 rest on a single cluster"));
    assertEquals(Status.UNDEFINED, Plans.result(results, "t").status());
    assertFalse(results.anyFailed());
  }

  @Test
  void aSignTestTakesItsTailFromTheClusters() {
    double[] means = {0.9, 2.1, 0.4, 1.5, -0.3, 1.2};
    List<double[]> rows =
        IntStream.range(0, 60)
            .mapToObj(i -> new double[] {i / 10, means[i / 10] + i % 2 - 0.5})
            .toList();
    Results results =
        Plans.run(
            "edition 2\n"
                + "data { cluster g }\n"
                + "estimate a: mean(y)\n"
                + "estimate b: -100 se 1\n"
                + "test t: same_sign(a, b, correlation: 0)",
            Plans.table("g y", rows));
    assertEquals(new TTest().tTest(0, means) / 2, Plans.test(results, "t").pValue(), 1e-6);
    assertEquals(
        new TDistribution(5).inverseCumulativeProbability(0.95),
        Plans.test(results, "t").criticalValue(),
        1e-6);
  }

  @Test
  void aFamilyIsAdjustedByHolmsRule() {
    String plan =
        "estimate a: 9 se 1\n"
            + IntStream.range(0, 3)
                .mapToObj(
                    i ->
                        "estimate b"
                            + i
                            + ": "
                            + new double[] {-2, -2.5, -1.9}[i]
                            + " se 1\ntest t"
                            + i
                            + ": same_sign(a, b"
                            + i
                            + ", correlation: 0)\n")
                .collect(Collectors.joining());
    Results results = Plans.run(plan + "family f: t0, t1, t2", Map.of());
    // The normal tails at 2.5 and at 2 are 0.0062097 and 0.0227501.
    assertArrayEquals(
        new double[] {2 * 0.0227501, 3 * 0.0062097, 2 * 0.0227501},
        IntStream.range(0, 3)
            .mapToDouble(i -> FamilyAdjustment.pValue(Plans.result(results, "t" + i)).orElseThrow())
            .toArray(),
        1e-6);
  }
}
