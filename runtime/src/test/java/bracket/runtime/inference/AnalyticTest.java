package bracket.runtime.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.tree.Words;
import bracket.runtime.Plans;
import bracket.runtime.data.DataSource;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The analytic method for real outcomes, against closed forms and in what must always hold. */
class AnalyticTest {
  private static final double Z = 1.959964;
  private static final String COMPLIERS =
      """
      edition 2
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in real
      assume m: D(1) >= D(0)
      bound b: E[Y(1) - Y(0) | D(1) > D(0)]
      """;
  private static final String ATTRITION =
      """
      edition 2
      randomized treatment Z in {0, 1}
      selection D(Z) in {0, 1}
      outcome Y(Z) in real
      assume m: D(1) >= D(0)
      bound b: E[Y(1) - Y(0) | D(0) == 1]
      """;

  /** Columns Z, D, Y, a cluster g, a weight w and a covariate x. */
  private static List<double[]> units(int count, double first, double second, long seed) {
    Random random = new Random(seed);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int d = random.nextDouble() < (i % 2 == 0 ? first : second) ? 1 : 0;
      double x = random.nextGaussian();
      rows.add(
          new double[] {
            i % 2,
            d,
            d + x / 2 + random.nextDouble(-2, 2),
            random.nextInt(15) * 2 + i % 2,
            random.nextDouble(0.5, 2),
            x
          });
    }
    return rows;
  }

  private static Results run(String plan, List<double[]> rows) {
    return Plans.run(plan, Plans.table("Z D Y g w x", rows));
  }

  private static Interval interval(String plan, List<double[]> rows) {
    Result result = Plans.result(run(plan, rows), "b");
    return result.interval().orElseThrow(() -> new AssertionError(result.notes() + plan));
  }

  private static double[] inArm(List<double[]> rows, int arm, ToDoubleFunction<double[]> value) {
    return rows.stream().filter(row -> row[0] == arm).mapToDouble(value).toArray();
  }

  private static double se(double[] a, double[] b) {
    return Math.sqrt(StatUtils.variance(a) / a.length + StatUtils.variance(b) / b.length);
  }

  @Test
  void waldsRatioGetsAndersonAndRubinsInterval() {
    List<double[]> rows = units(4000, 0.3, 0.6, 1);
    Interval interval = interval(COMPLIERS, rows);
    for (double end : new double[] {interval.lower(), interval.upper()}) {
      double[] a = inArm(rows, 0, row -> row[2] - end * row[1]);
      double[] b = inArm(rows, 1, row -> row[2] - end * row[1]);
      assertEquals(Z, Math.abs(StatUtils.mean(b) - StatUtils.mean(a)) / se(a, b), 2e-3);
    }
    Finding.Bound bound = Plans.bound(run(COMPLIERS, rows), "b");
    double compliers =
        StatUtils.mean(inArm(rows, 1, row -> row[1]))
            - StatUtils.mean(inArm(rows, 0, row -> row[1]));
    ToDoubleFunction<double[]> residual = row -> row[2] - bound.lower() * row[1];
    assertEquals(
        se(inArm(rows, 0, residual), inArm(rows, 1, residual)) / compliers, bound.se(), 1e-8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 0.998})
  void worstCaseBoundsGetImbensAndManskisInterval(double seen) {
    List<double[]> rows = units(4000, seen, seen, 2);
    String plan =
        ATTRITION
            .replace("real", "[-5, 6]")
            .replace("assume m: D(1) >= D(0)", "")
            .replace(" | D(0) == 1", "");
    Finding.Bound bound = Plans.bound(run(plan, rows), "b");
    double se =
        se(
            inArm(rows, 0, row -> row[1] == 1 ? row[2] : 6),
            inArm(rows, 1, row -> row[1] == 1 ? row[2] : -5));
    double critical = (bound.lower() - bound.interval().lower()) / se;
    NormalDistribution normal = new NormalDistribution();
    assertEquals(
        0.95,
        normal.cumulativeProbability(critical + (bound.upper() - bound.lower()) / se)
            - normal.cumulativeProbability(-critical),
        2e-3);
  }

  @Test
  void triplesGetThePairedInterval() {
    Random random = new Random(3);
    List<double[]> rows =
        IntStream.range(0, 36)
            .mapToObj(i -> new double[] {i % 3, i / 3, i / 3 + random.nextDouble()})
            .toList();
    double[] differences =
        IntStream.range(0, 12)
            .mapToDouble(b -> rows.get(3 * b + 1)[2] - rows.get(3 * b)[2])
            .toArray();
    Finding.Bound bound =
        Plans.bound(
            Plans.run(
                "edition 2\n"
                    + "data { adjust for factor(g) }\n"
                    + "randomized treatment Z in 0..2\n"
                    + "outcome Y(Z) in real\n"
                    + "bound b: E[Y(1) - Y(0)]",
                Plans.table("Z g Y", rows)),
            "b");
    double se = Math.sqrt(StatUtils.variance(differences) / 12);
    assertEquals(se, bound.se(), 1e-8);
    assertEquals(
        2 * se * new TDistribution(11).inverseCumulativeProbability(0.975),
        bound.interval().width(),
        1e-4);
  }

  @Test
  void reversedAttritionGetsTheIntervalOfEqualAttrition() {
    List<double[]> rows = units(2000, 0.8, 0.76, 4);
    Result result = Plans.result(run(ATTRITION, rows), "b");
    Finding.Bound bound = (Finding.Bound) result.finding();
    List<double[]> seen = rows.stream().filter(row -> row[1] == 1).toList();
    double[] a = inArm(seen, 0, row -> row[2]);
    double[] b = inArm(seen, 1, row -> row[2]);
    assertEquals(Status.REFUTED, result.status());
    assertEquals(StatUtils.mean(b) - StatUtils.mean(a), bound.nearest().lower(), 1e-8);
    assertEquals(bound.nearest().lower(), bound.nearest().upper(), 1e-8);
    assertEquals(2 * Z * se(a, b), bound.interval().width(), 0.5 * se(a, b));
  }

  @Test
  void attritionThatWasNotSeenIsNotImpossible() {
    String plan =
        ATTRITION
            .replace("real", "[-100, 100]")
            .replace("assume m: D(1) >= D(0)", "")
            .replace("Y(1) - Y(0) | D(0) == 1", "Y(1)");
    Finding.Bound bound = Plans.bound(run(plan, units(2000, 1, 1, 7)), "b");
    // Wilson's limit for none in 1,000 is a share of 0.0038, which would move the mean by 0.38.
    assertEquals(0.38, bound.interval().upper() - bound.upper(), 0.1);
    assertEquals(0.38, bound.lower() - bound.interval().lower(), 0.1);
  }

  @Test
  void anIntervalStaysWithinTheRange() {
    List<double[]> rows =
        units(60, 0.4, 0.5, 5).stream()
            .map(row -> new double[] {row[0], row[1], row[2] > 0 ? 1 : 0, 0, 1, 0})
            .toList();
    Interval interval = interval(COMPLIERS.replace("real", "[0, 1]"), rows);
    assertEquals(1, interval.upper());
    assertTrue(interval.lower() >= -1);
  }

  @Test
  void anEndIsInfiniteIfUnseenValuesCouldEnterByChance() {
    // With equal attrition nobody is seen only when treated, but a like sample would have such
    // units.
    List<double[]> rows =
        IntStream.range(0, 200)
            .mapToObj(i -> new double[] {i % 2, i % 10 < 8 ? 1 : 0, i % 7, 0, 1, 0})
            .toList();
    Finding.Bound bound = Plans.bound(run(ATTRITION.replace("| D(0)", "| D(1)"), rows), "b");
    assertTrue(Double.isFinite(bound.lower()));
    assertEquals(Double.NEGATIVE_INFINITY, bound.interval().lower());
  }

  private static String randomPlan(Random random, int seed) {
    return (seed % 2 == 0 ? COMPLIERS : ATTRITION)
        + Stream.of("cluster g", "weights w", "adjust for x")
            .filter(setting -> random.nextBoolean())
            .collect(Collectors.joining("; ", "data { ", " }\n"))
        + (random.nextInt(3) == 0 ? "relax m by 0.02\n" : "");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anIntervalFollowsTheOutcomesUnitsAndAgreesWithItsTest(int seed) {
    Random random = new Random(seed * 7919L + 1);
    String open = randomPlan(random, seed);
    String plan = withRange(open, 0, 1);
    List<double[]> rows = units(600, 0.5, seed % 2 == 0 ? 0.8 : random.nextDouble(0.45, 0.6), seed);
    Interval interval = interval(plan, rows);
    double scale = Math.pow(10, random.nextInt(-9, 10));
    double offset = random.nextBoolean() ? 1e6 * scale : 0;
    Interval scaled =
        interval(
            withRange(open, offset, scale),
            rows.stream()
                .map(
                    row ->
                        new double[] {
                          row[0], row[1], offset + scale * row[2], row[3], row[4], row[5]
                        })
                .toList());
    double width = interval.width();
    assertTrue(width > 0.2 && width < 10, plan + interval);
    assertEquals(interval.lower(), scaled.lower() / scale, width / 100, plan);
    assertEquals(interval.upper(), scaled.upper() / scale, width / 100, plan);
    Results results =
        run(
            plan
                + String.format(
                    Locale.ROOT,
                    "test low: b == %.6f\ntest high: b == %.6f\ntest inside: b == %.6f",
                    interval.lower() - width / 100,
                    interval.upper() + width / 100,
                    interval.upper() - width / 100),
            rows);
    assertTrue(Plans.test(results, "low").reject() && Plans.test(results, "high").reject(), plan);
    assertTrue(
        Plans.result(results, "b").status() == Status.REFUTED
            || !Plans.test(results, "inside").reject(),
        plan);
  }

  /** A relaxation lets unseen values in, and those need a range. */
  private static String withRange(String plan, double offset, double scale) {
    return !plan.contains("relax")
        ? plan
        : plan.replace(
            "real",
            "[" + Words.number(offset - 6 * scale) + ", " + Words.number(offset + 7 * scale) + "]");
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 24));
  }

  @Test
  void aWeakInstrumentAlwaysGetsAnInterval() {
    long covered =
        IntStream.range(0, 30)
            .mapToObj(seed -> interval(COMPLIERS, units(400, 0.3, 0.38, seed)))
            .filter(interval -> interval.lower() <= 1 && interval.upper() >= 1)
            .count();
    assertTrue(covered >= 27, covered + " of 30");
  }

  @ParameterizedTest
  @CsvSource({
    "2, cluster g",
    "2, weights w",
    "2, cluster g; adjust for x",
    "3, weights w; adjust for x"
  })
  void aReweightingMovesEveryMeanAsItsScoresSay(int arms, String settings) {
    List<double[]> rows = units(90, 0.5, 0.5, 6);
    IntStream.range(0, rows.size()).forEach(i -> rows.get(i)[0] = i % arms);
    Sample sample =
        LoadedModel.of(
                Plans.check(
                    "data { "
                        + settings
                        + " }\nrandomized treatment Z in 0.."
                        + (arms - 1)
                        + "\noutcome Y(Z) in real"),
                DataSource.columns(Plans.table("Z D Y g w x", rows)))
            .sample();
    ArmMeans means = new ArmMeans(sample, true);
    double[] values = new Random(1).doubles(sample.rows()).toArray();
    double[] scores = means.scores(values);
    double[] move = new Random(2).doubles(scores.length).toArray();
    assertEquals(
        Vectors.dot(scores, move),
        Vectors.dot(Vectors.minus(means.reweighted(move), means.shares()), values),
        1e-12);
  }
}
