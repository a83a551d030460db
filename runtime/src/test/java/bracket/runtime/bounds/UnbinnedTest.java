package bracket.runtime.bounds;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.OuterBounds;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Orders and quantiles of real outcomes with many distinct values, against closed forms. */
class UnbinnedTest {
  private static final String TRIAL = "randomized treatment D in {0, 1}\noutcome Y(D) in real\n";
  private static final String QUICK = "edition 2\ninference { intervals none }\n";

  private static double[] normal(long seed, int size, double mean, double spread) {
    Random random = new Random(seed);
    return DoubleStream.generate(() -> mean + spread * random.nextGaussian())
        .limit(size)
        .sorted()
        .toArray();
  }

  private static Map<String, List<Double>> arms(double[] control, double[] treated) {
    return Plans.table(
        "D Y",
        Stream.concat(
                Arrays.stream(control).mapToObj(y -> new double[] {0, y}),
                Arrays.stream(treated).mapToObj(y -> new double[] {1, y}))
            .toList());
  }

  private static double below(double[] values, double number, boolean orAt) {
    return Arrays.stream(values).filter(y -> y < number || (orAt && y == number)).count()
        / (double) values.length;
  }

  private static Interval interval(Results results) {
    return requireNonNull(((Finding.Bound) Plans.result(results, "q").finding()).interval());
  }

  private static Optional<OuterBounds> outer(Results results) {
    return Plans.result(results, "q").details().stream()
        .filter(OuterBounds.class::isInstance)
        .map(OuterBounds.class::cast)
        .findFirst();
  }

  /** Scales are powers of two, so that ties survive them. */
  @ParameterizedTest
  @CsvSource({
    "0, 1, 0",
    "0, 1, 8",
    "0, 9.31322574615478515625e-10, 8",
    "1e9, 1, 8",
    "0, 1099511627776, 0"
  })
  void theShareHelpedHasMakarovsBoundsAtAnyScale(double offset, double scale, int steps) {
    DoubleUnaryOperator recorded =
        y -> offset + scale * (steps == 0 ? y : Math.rint(y * steps) / steps);
    double[] control = Arrays.stream(normal(1, 900, 0, 2)).map(recorded).toArray();
    double[] treated = Arrays.stream(normal(2, 700, 0.3, 1)).map(recorded).toArray();
    Results results = Plans.run(QUICK + TRIAL + "bound q: P[Y(1) > Y(0)]", arms(control, treated));
    Plans.assertBounds(
        Arrays.stream(control)
            .map(t -> below(control, t, true) - below(treated, t, true))
            .max()
            .orElseThrow(),
        1
            + Arrays.stream(treated)
                .map(t -> below(control, t, false) - below(treated, t, true))
                .min()
                .orElseThrow(),
        results,
        "q");
    assertEquals(true, Plans.bound(results, "q").sharp());
  }

  @Test
  void numbersThatDifferOnlyByRoundingAreEqual() {
    Results results =
        Plans.run(
            QUICK
                + TRIAL
                + "bound q: P[Y(1) - Y(0) >= 0.2]\n"
                + "bound stored: P[Y(0) <= 0.1]\n"
                + "bound gap: Q(0.5)[Y(1)] - Q(0.5)[Y(0)]",
            arms(new double[] {0.1, 0.1, 0.1, 0.1f}, new double[] {0.3}));
    Plans.assertBounds(0.75, 0.75, results, "q");
    Plans.assertBounds(1, 1, results, "stored");
    assertEquals(0.2, Plans.bound(results, "gap").lower());
  }

  @Test
  void monotoneResponseHasManskisBoundsOnTenDoses() {
    Random random = new Random(3);
    List<double[]> rows =
        IntStream.range(0, 500)
            .mapToObj(i -> new double[] {i % 10, random.nextDouble(2, 8)})
            .toList();
    String plan =
        QUICK
            + "treatment D in 0..9\n"
            + "outcome Y(D) in %s\n"
            + "assume r: forall a in D, b in D: a <= b implies Y(a) <= Y(b)\n"
            + "bound q: E[Y(6) - Y(3)]";
    Plans.assertBounds(
        0,
        rows.stream()
            .mapToDouble(row -> (row[0] >= 6 ? row[1] : 10) - (row[0] <= 3 ? row[1] : 1))
            .average()
            .orElseThrow(),
        Plans.run(plan.formatted("[1, 10]"), Plans.table("D Y", rows)),
        "q");
    Plans.assertBounds(
        0,
        Double.POSITIVE_INFINITY,
        Plans.run(plan.formatted("real"), Plans.table("D Y", rows)),
        "q");
  }

  @Test
  void aBoundedEffectNeedsNoRange() {
    Plans.assertBounds(
        -1,
        3,
        Plans.run(
            QUICK
                + "treatment D in {0, 1}\n"
                + "outcome Y(D) in real\n"
                + "assume r: -1 <= Y(1) - Y(0) <= 3\n"
                + "bound q: E[Y(1) - Y(0)]",
            arms(normal(4, 20, 0, 1), normal(5, 30, 0, 1))),
        "q");
  }

  /** The least mean distance is that of pairing by rank. */
  @Test
  void anOuterBoundHoldsTheSharpOneWithinItsGap() {
    double[] control = normal(6, 600, 0, 1.3);
    double[] treated = normal(7, 600, 0, 1);
    double sharp =
        IntStream.range(0, 600)
            .mapToDouble(i -> Math.abs(treated[i] - control[i]))
            .average()
            .orElseThrow();
    Results results =
        Plans.run(QUICK + TRIAL + "bound q: E[abs(Y(1) - Y(0))]", arms(control, treated));
    double lower = requireNonNull(Plans.bound(results, "q").lower());
    assertEquals(false, Plans.bound(results, "q").sharp());
    assertTrue(
        lower <= sharp
            && sharp <= requireNonNull(outer(results).orElseThrow().attainedLower()) + 1e-9,
        lower + " " + sharp + outer(results));
    assertTrue(outer(results).orElseThrow().gap() < 0.25 * sharp, outer(results).toString());
  }

  @Test
  void theAlwaysSeenHaveTheQuantilesOfTheTrimmedSamples() {
    double[] treated = normal(8, 400, 0, 1);
    List<double[]> rows =
        new ArrayList<>(
            List.of(
                new double[] {0, 1, 0, 300},
                new double[] {0, 0, Double.NaN, 200},
                new double[] {1, 0, Double.NaN, 100}));
    Arrays.stream(treated).forEach(y -> rows.add(new double[] {1, 1, y, 1}));
    Results results =
        Plans.run(
            QUICK
                + "data { counts n }\nselection S(D) in {0, 1}\n"
                + TRIAL
                + "assume m: S(1) >= S(0)\nbound q: Q(0.25)[Y(1) | S(0) == 1]",
            Plans.table("D S Y n", rows));
    Plans.assertBounds(treated[74], treated[174], results, "q");
  }

  /** Of 1,000 values, the order statistics within 1.96 standard errors of the middle rank. */
  @Test
  void aMediansIntervalIsThatOfTheSignTest() {
    double[] treated = normal(9, 1000, 0, 1);
    Interval interval =
        interval(
            Plans.run(
                "edition 2\n" + TRIAL + "bound q: Q(0.5)[Y(1)]",
                arms(normal(10, 50, 0, 1), treated)));
    assertEquals(0.469, below(treated, requireNonNull(interval.lower()), true), 0.0025);
    assertEquals(0.531, below(treated, requireNonNull(interval.upper()), true), 0.0025);
  }

  @Test
  void aQuantilesTestRejectsJustOutsideItsInterval() {
    Map<String, List<Double>> data = arms(normal(11, 300, 0, 1), normal(12, 300, 0.2, 1));
    String plan = "edition 2\n" + TRIAL + "bound q: Q(0.5)[Y(1)] - Q(0.5)[Y(0)]\n";
    double end = requireNonNull(interval(Plans.run(plan, data)).upper());
    Results results =
        Plans.run(
            plan + "test outside: q == " + (end + 1e-6) + "\ntest inside: q == " + (end - 1e-6),
            data);
    assertEquals(true, Plans.test(results, "outside").reject());
    assertEquals(false, Plans.test(results, "inside").reject());
  }

  @Test
  void aSampleThatBreaksMonotoneResponseByChanceGetsAnInterval() {
    Results results =
        Plans.run(
            "edition 2\n" + TRIAL + "assume r: Y(1) >= Y(0)\nbound q: E[Y(1) - Y(0)]",
            arms(normal(13, 200, 0, 1), normal(14, 200, 0.05, 1)));
    assertEquals(Status.REFUTED, Plans.result(results, "q").status());
    assertTrue(
        requireNonNull(interval(results).lower()) >= 0
            && requireNonNull(interval(results).lower()) <= 0.05
            && requireNonNull(interval(results).upper()) > 0.05,
        interval(results).toString());
  }

  @Test
  void editionTwoComparesValuesAndKeepsKwonAndRothsResults() {
    Random random = new Random(15);
    Map<String, List<Double>> data =
        Plans.table(
            "D M Y",
            IntStream.range(0, 800)
                .mapToObj(
                    i ->
                        new double[] {
                          i % 2,
                          random.nextDouble() < 0.3 + 0.1 * (i % 2) ? 1 : 0,
                          random.nextGaussian() + 0.6 * (i % 2)
                        })
                .toList());
    String plan =
        """
        inference { corrected false }
        randomized treatment D in {0, 1}
        mediator M(D) in {0, 1}
        outcome Y(D, M) in real bins 3
        assume m: M(1) >= M(0)
        test only: full_mediation(M)
        bound affected: P[Y(1, 0) != Y(0, 0) | M(1) == 0]
        bound up: P[Y(1, 0) > Y(0, 0) | M(1) == 0]
        bound moved: P[bin(Y(1, 0)) > bin(Y(0, 0)) | M(1) == 0]
        """;
    Results first = Plans.run(plan, data);
    Results second = Plans.run("edition 2\n" + plan, data);
    assertEquals(Plans.test(first, "only"), Plans.test(second, "only"));
    assertEquals(Plans.bound(first, "affected").lower(), Plans.bound(second, "affected").lower());
    assertEquals(false, Plans.bound(second, "affected").sharp());
    assertEquals(Plans.bound(first, "up"), Plans.bound(second, "moved"));
    assertTrue(
        requireNonNull(Plans.bound(second, "up").upper())
            > requireNonNull(Plans.bound(first, "up").upper()) + 0.1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "bound q: P[Y(1) == Y(0)] @ nothing is binned unasked",
        "test q: Y(1) >= Y(0) @ nothing is binned unasked",
        "bound q: P[Y(1) > 1.1 * Y(0)] @ take logarithms",
        "outcome W(D) in real; bound q: P[Y(1) > W(0)] @ two real outcomes",
        "bound q: P[bin(Y(1)) == 1] @ that has bins",
        "bound q: Q(1)[Y(1)] @ above 0 and below 1",
        "bound q: Q[Y(1)] @ needs its level",
        "bound q: Q(0.5)[Y(1) + Y(0)] @ the difference of two",
        "bound q: Q(0.5)[Y(1)] / Q(0.5)[Y(0)] @ combined only with numbers",
        "test q: Q(0.5)[Y(1)] == E[Y(1)] @ combined only with numbers",
        "bound q: Q(0.5)[Y(1)] using subsampling @ does not fit a quantile",
        "bound q: P[Y(1) > Y(0)] using cox_shi @ that has no bins",
        "assume a: Q(0.5)[Y(1)] <= 10 @ state it as a share",
        "assume a: Y(1) > Y(0); assume b: Y(0) >= 3 and Y(1) <= 3 @ contradict each other",
        "assume a: Y(1) > Y(0) + 1; assume b: Y(1) >= Y(0) @ it follows from 'a'",
        "population { 1: Y(1) > Y(0) } @ only in bins"
      })
  void theCheckerSaysWhatItCannotTake(String statement, String expected) {
    Diagnostics diagnostics = new Diagnostics();
    Plans.check(
        TRIAL.replace("real", "[0, 9]") + "bound first: E[Y(1)]\n" + statement, diagnostics);
    String all = diagnostics.all().stream().map(Diagnostic::render).collect(Collectors.joining());
    assertTrue(all.contains(expected), all);
  }
}
