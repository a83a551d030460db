package bracket.runtime.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.tree.Words;
import bracket.runtime.Plans;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.CellInfluences;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Resampler;
import bracket.runtime.work.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests and intervals against closed forms, published numbers and simulation. */
class InferenceTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final int[] BINARY = {2, 2, 2};
  private static final double[] JOB_SEARCH = {103, 7, 33, 2, 71, 16, 42, 10};
  private static final String MEDIATION =
      """
      data { counts n }
      randomized treatment D in {0, 1}
      mediator M(D) in {0, 1}
      outcome Y(D, M) in {0, 1}
      assume monotone: M(1) >= M(0)
      """;
  private static final String ALL_TESTS =
      """
      test cox_shi: full_mediation(M)
      test arp: full_mediation(M) using arp
      test fsst: full_mediation(M) using fsst
      test kitagawa: full_mediation(M) using kitagawa
      """;

  private static Results mediation(String statements, double... counts) {
    return Plans.run(MEDIATION + statements, Plans.counts("D M Y", BINARY, counts));
  }

  @Test
  void aPointIdentifiedEffectGetsTheWaldTestAndInterval() {
    Results results =
        Plans.run(
            "data { counts n }\n"
                + "randomized treatment D in {0, 1}\n"
                + "outcome Y(D) in {0, 1}\n"
                + "bound ate: E[Y(1) - Y(0)]\n"
                + "test zero: ate == 0\n"
                + "test harm: ate <= 0\n"
                + "test help: ate >= 0",
            Plans.counts("D Y", new int[] {2, 2}, 120, 80, 150, 150));
    double se = Math.sqrt((0.4 * 0.6 / 200 + 0.25 / 300) * 500 / 499);
    assertEquals(Math.pow(0.1 / se, 2), Plans.test(results, "zero").statistic(), 1e-8);
    assertEquals(
        2 * NORMAL.cumulativeProbability(-0.1 / se), Plans.test(results, "zero").pValue(), 1e-8);
    assertEquals(
        NORMAL.cumulativeProbability(-0.1 / se), Plans.test(results, "harm").pValue(), 1e-8);
    assertEquals(1, Plans.test(results, "help").pValue());
    assertEquals(0.1 - 1.959964 * se, Plans.bound(results, "ate").interval().lower(), 1e-4);
    assertEquals(0.1 + 1.959964 * se, Plans.bound(results, "ate").interval().upper(), 1e-4);
  }

  /** Kwon and Roth (2024), Appendix Table 3; the statistics are those of their package. */
  @Test
  void reproducesTheJobSearchTests() {
    Results results = mediation(ALL_TESTS, JOB_SEARCH);
    assertEquals(4.240242, Plans.test(results, "cox_shi").statistic(), 1e-6);
    assertEquals(0.020, Plans.test(results, "cox_shi").pValue(), 5e-4);
    assertEquals(2.059185, Plans.test(results, "arp").statistic(), 1e-6);
    assertEquals(0.025, Plans.test(results, "arp").pValue(), 0.01);
    assertEquals(0.025, Plans.test(results, "fsst").pValue(), 0.015);
    assertEquals(2.06282, Plans.test(results, "kitagawa").statistic(), 1e-5);
  }

  /**
   * With the four inequalities of their (2) listed, the projection is a search over which ones
   * bind.
   */
  @Property(tries = 60, seed = "12", shrinking = ShrinkingMode.OFF)
  void coxShiEqualsASearchOverBindingInequalities(@ForAll long seed) {
    double[] counts = new Random(seed).ints(8, 40, 70).asDoubleStream().toArray();
    double[][] covariance =
        CellInfluences.covariance(
            new ArmMeans(Sample.ofCounts(Plans.check(MEDIATION).model().graph(), counts), false));
    double[] moments =
        IntStream.range(0, 4)
            .mapToDouble(
                c ->
                    (c < 2 ? 1 : -1)
                        * (counts[4 + c] / Arrays.stream(counts, 4, 8).sum()
                            - counts[c] / Arrays.stream(counts, 0, 4).sum()))
            .toArray();
    double statistic = 0;
    int df = 0;
    for (int subset = 1; subset < 15; subset++) {
      int[] binding = BitSet.valueOf(new long[] {subset}).stream().toArray();
      double[][] block =
          Arrays.stream(binding)
              .mapToObj(
                  i ->
                      Arrays.stream(binding)
                          .mapToDouble(
                              j ->
                                  (i < 2 == j < 2 ? 1 : -1)
                                      * (covariance[i][j] + covariance[4 + i][4 + j]))
                          .toArray())
              .toArray(double[][]::new);
      double[] values = Arrays.stream(binding).mapToDouble(i -> moments[i]).toArray();
      double[] multipliers =
          MatrixUtils.inverse(MatrixUtils.createRealMatrix(block)).operate(values);
      if (Arrays.stream(multipliers).allMatch(m -> m > 0)
          && Vectors.dot(multipliers, values) > statistic) {
        statistic = Vectors.dot(multipliers, values);
        df = binding.length;
      }
    }
    Finding.Test test =
        Plans.test(
            mediation("test t: full_mediation(M) using cox_shi(refine: false)", counts), "t");
    assertEquals(statistic, test.statistic(), 1e-7);
    if (df > 0) {
      assertEquals(df, test.df());
      assertEquals(
          1 - new ChiSquaredDistribution(df).cumulativeProbability(statistic), test.pValue(), 1e-7);
    }
  }

  @Test
  void kitagawaSearchesEveryIntervalOfARealOutcome() {
    Random random = new Random(13);
    List<double[]> rows =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    new double[] {
                      i % 2,
                      random.nextInt(2),
                      Math.round(20 * random.nextGaussian()) + 10.0 * (i % 2)
                    })
            .toList();
    double largest = 0;
    for (double[] from : rows) {
      for (double[] to : rows) {
        DoubleUnaryOperator share =
            arm ->
                rows.stream()
                        .filter(
                            r -> r[0] == arm && r[1] == from[1] && r[2] >= from[2] && r[2] <= to[2])
                        .count()
                    / 60.0;
        double p = share.applyAsDouble(1);
        double q = share.applyAsDouble(0);
        largest =
            Math.max(
                largest,
                (from[1] == 0 ? p - q : q - p)
                    / Math.max(0.07, Math.sqrt((p * (1 - p) + q * (1 - q)) / 2)));
      }
    }
    Results results =
        Plans.run(
            MEDIATION
                    .replace("data { counts n }", "")
                    .replace("Y(D, M) in {0, 1}", "Y(D, M) in real")
                + "test t: full_mediation(M) using kitagawa",
            Plans.table("D M Y", rows));
    assertEquals(Math.sqrt(30) * largest, Plans.test(results, "t").statistic(), 1e-8);
  }

  @Test
  void countsRowOrderAndCodingChangeNothing() {
    String questions =
        ALL_TESTS + "bound it: E[Y(1, M(1)) - Y(1, M(0))] using fsst\ninference { draws 100 }";
    List<double[]> rows = new ArrayList<>();
    IntStream.range(0, 8)
        .forEach(
            cell ->
                rows.addAll(
                    Collections.nCopies(
                        (int) JOB_SEARCH[cell],
                        new double[] {cell / 4, 10 + 5 * (cell / 2 % 2), cell % 2})));
    Collections.shuffle(rows, new Random(1));
    Results recoded =
        Plans.run(
            MEDIATION.replace("data { counts n }", "").replace("M(D) in {0, 1}", "M(D) in {15, 10}")
                + questions,
            Plans.table("D M Y", rows));
    assertEquals(
        mediation(questions, JOB_SEARCH).results().stream().map(Result::finding).toList(),
        recoded.results().stream().map(Result::finding).toList());
  }

  @Test
  void wholeRangeStillSaysWhichAssumptionsItLeavesOut() {
    List<double[]> rows =
        IntStream.range(0, 80)
            .mapToObj(row -> new double[] {row % 2, row / 2 % 2, row / 4 % 5})
            .toList();
    Results results =
        Plans.run(
            """
            randomized treatment D in {0, 1}
            mediator M(D) in {0, 1}
            outcome Y(D) in [0, 10]
            assume low: E[Y(1)] <= 9
            bound it: P[M(1) == 1 | M(1) != M(0)]
            """,
            Plans.table("D M Y", rows));
    String note = Plans.bound(results, "it").interval().note();
    assertTrue(note.contains("the target's whole range"), note);
    assertTrue(note.contains("leaves out the assumptions about means"), note);
  }

  @Test
  void saysWhenAnIntervalIsEmptyOrWholeOrOutlivesItsBounds() {
    String late = "bound it: E[Y(1, 1) - Y(0, 0) | M(1) > M(0)]";
    assertTrue(
        Plans.bound(mediation(late, 30, 22, 25, 23, 28, 22, 25, 25), "it")
            .interval()
            .note()
            .contains("the stratum may be empty"));
    String share = "bound it: P[M(0) == 1]";
    Result narrowly = Plans.result(mediation(share, 25, 23, 26, 26, 25, 25, 25, 25), "it");
    assertEquals(Status.REFUTED, narrowly.status());
    Interval interval = ((Finding.Bound) narrowly.finding()).interval();
    assertTrue(interval.lower() < 0.5 && interval.upper() > 0.52);
    assertTrue(
        ((Finding.Bound)
                Plans.result(mediation(share, 10, 10, 40, 40, 40, 40, 10, 10), "it").finding())
            .interval()
            .empty());
  }

  @Test
  void aBreakdownsIntervalPointIsWhereTheSweepsBandCrosses() {
    String bound = "bound it: P[Y(1, 0) != Y(0, 0) | M(0) == 0 and M(1) == 0]\n";
    double at =
        ((Finding.Breakdown)
                Plans.result(
                        mediation(bound + "breakdown b: it > 0.01 relaxing monotone", JOB_SEARCH),
                        "b")
                    .finding())
            .intervalValue();
    assertEquals(
        0.01,
        Plans.bound(mediation(bound + "relax monotone by " + Words.number(at), JOB_SEARCH), "it")
            .interval()
            .lower(),
        1e-4);
  }

  @Test
  void aPopulationTableIsJudgedWithoutAPValue() {
    Results results =
        Plans.run(
            MEDIATION.replace("counts n", "probabilities n / 284")
                + "test only: full_mediation(M)\ntest fit: model",
            Plans.counts("D M Y", BINARY, JOB_SEARCH));
    assertEquals(
        new Finding.Test("population", null, null, null, null, true), Plans.test(results, "only"));
    assertFalse(Plans.test(results, "fit").reject());
  }

  /** Their Table 1, Panel A: at t = 0 every inequality binds, and at t = 1 the null is false. */
  @ParameterizedTest
  @CsvSource({"0, 0.0, 0.12", "1, 0.25, 0.8"})
  void testsHoldTheirSizeAndHavePower(int t, double least, double most) {
    int replications = 120;
    Map<String, Integer> rejections = new TreeMap<>();
    double[] source =
        IntStream.range(0, 8).mapToDouble(cell -> JOB_SEARCH[t == 0 ? cell % 4 : cell]).toArray();
    Resampler resampler = new Resampler(source, new int[0], new int[] {0, 0, 0, 0, 1, 1, 1, 1});
    for (int i = 0; i < replications; i++) {
      mediation(
              ALL_TESTS + "inference { draws 200; seed " + i + " }",
              resampler.bootstrap(new Streams(14, "").draw(i)))
          .results()
          .forEach(
              result ->
                  rejections.merge(
                      result.name(),
                      ((Finding.Test) result.finding()).reject() ? 1 : 0,
                      Integer::sum));
    }
    assertEquals(4, rejections.size());
    rejections.forEach(
        (name, count) ->
            assertTrue(
                count >= least * replications && count <= most * replications,
                rejections::toString));
  }

  @Test
  void subsamplingMatchesTheNormalIntervalOfADifferenceInMeans() {
    Random random = new Random(15);
    List<double[]> rows =
        IntStream.range(0, 2000)
            .mapToObj(i -> new double[] {i % 2, random.nextGaussian()})
            .toList();
    Results results =
        Plans.run(
            "randomized treatment D in {0, 1}\n"
                + "outcome Y(D) in real\n"
                + "bound it: E[Y(1) - Y(0)]\n"
                + "test far: it == 0.5\n"
                + "test near: it <= 0.5",
            Plans.table("D Y", rows));
    Interval interval = Plans.bound(results, "it").interval();
    assertEquals(2 * 1.96 * Math.sqrt(2.0 / 1000), interval.upper() - interval.lower(), 0.02);
    assertTrue(Plans.test(results, "far").reject());
    assertEquals(1, Plans.test(results, "near").pValue());
  }

  /** Most of these subsamples contradict the model within some bin. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-9})
  void subsamplingGivesAComplierEffectAboutWaldsInterval(double scale) {
    Random random = new Random(18);
    List<double[]> rows =
        IntStream.range(0, 2000)
            .mapToObj(
                i -> {
                  int d = random.nextDouble() < 0.3 + 0.4 * (i % 2) ? 1 : 0;
                  return new double[] {i % 2, d, scale * (d + random.nextGaussian())};
                })
            .toList();
    Results results =
        Plans.run(
            "inference { draws 200 }\n"
                + "instrument Z in {0, 1}\n"
                + "treatment D(Z) in {0, 1}\n"
                + "outcome Y(D) in real bins 4\n"
                + "assume m: D(1) >= D(0)\n"
                + "bound it: E[Y(1) - Y(0) | D(1) > D(0)]\n"
                + "test zero: it == 0",
            Plans.table("Z D Y", rows));
    Interval interval = Plans.bound(results, "it").interval();
    assertEquals(
        2 * 1.96 * Math.sqrt(2.0 / 1000) / 0.4,
        (interval.upper() - interval.lower()) / scale,
        0.12);
    assertTrue(Plans.test(results, "zero").reject());
  }

  @Test
  void aTestOnAStratumThatCannotExistIsUndefined() {
    assertEquals(
        Status.UNDEFINED,
        Plans.result(mediation("test t: E[Y(1, 0) | M(1) < M(0)] <= 1", JOB_SEARCH), "t").status());
  }

  /** Bai et al. (2024), Appendix C, with 200 units an arm: the upper end is 0.766. */
  @Test
  void anIntervalCoversAnEndOfTheThreeArmBounds() {
    double[] population = {
      764, 236, 0, 0, 0, 0, 412, 107, 301, 180, 0, 0, 117, 169, 0, 0, 475, 239
    };
    Resampler resampler =
        new Resampler(
            population, new int[0], IntStream.range(0, 18).map(cell -> cell / 6).toArray());
    String plan =
        "data { counts n }\n"
            + "instrument Z in 0..2\n"
            + "treatment D(Z) in 0..2\n"
            + "outcome Y(D) in {0, 1}\n"
            + "assume a: forall z in Z: D(z) in {0, z}\n"
            + "bound it: E[Y(1) - Y(0) | D(1) == 1 and D(2) == 2]";
    long covered =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    Plans.run(
                        plan,
                        Plans.counts(
                            "Z D Y",
                            new int[] {3, 3, 2},
                            resampler.bootstrap(new Streams(19, "").draw(i), 600))))
            .map(results -> ((Finding.Bound) Plans.result(results, "it").finding()).interval())
            .filter(
                interval ->
                    !interval.empty() && interval.lower() <= 0.766 && interval.upper() >= 0.766)
            .count();
    assertTrue(covered >= 89 && covered < 100, covered + " of 100");
  }
}
