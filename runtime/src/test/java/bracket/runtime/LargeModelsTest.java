package bracket.runtime;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models past the reach of listing, against values that are known otherwise. */
class LargeModelsTest {
  private static final String QUIET = "data { counts n }; inference { intervals none }; ";
  private static final int K = 6;
  private static final String SIX =
      QUIET + "instrument Z in 0..5; treatment D(Z) in 0..5; outcome Y(D) in 0..5; ";

  /** The same units in every arm, each of which takes its arm's treatment or a favourite. */
  private static double[] encouraged(long seed) {
    Random random = new Random(seed);
    double[] counts = new double[K * K * K];
    for (int unit = 0; unit < 3000; unit++) {
      int favourite = random.nextInt(K);
      int[] outcomes = random.ints(K, 0, K).toArray();
      for (int z = 0; z < K; z++) {
        int d = random.nextBoolean() ? z : favourite;
        counts[(z * K + d) * K + outcomes[d]]++;
      }
    }
    return counts;
  }

  private static Results run(String plan, double[] counts) {
    return Plans.run(SIX + plan, Plans.counts("Z D Y", new int[] {K, K, K}, counts));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void withoutDefiersAMeanHasManskisBoundsInItsOwnArm(long seed) {
    double[] counts = encouraged(seed);
    Results results =
        run(
            "assume a: forall j in D, z in Z: D(j) != j implies D(z) != j; bound mean: E[Y(2)];"
                + " bound takers: E[Y(2) | D(2) == 2]",
            counts);
    double sum =
        IntStream.range(0, K).mapToDouble(y -> y * counts[(2 * K + 2) * K + y]).sum() / 3000;
    double takers =
        IntStream.range(0, K).mapToDouble(y -> counts[(2 * K + 2) * K + y]).sum() / 3000;
    Plans.assertBounds(sum, sum + (K - 1) * (1 - takers), results, "mean");
    Plans.assertBounds(sum / takers, sum / takers, results, "takers");
  }

  @Test
  void aRatioWhoseDenominatorIsOnlyBoundedIsFound() {
    double[] counts = encouraged(4);
    Results results =
        run(
            "assume a: forall j in D, z in Z: D(j) != j implies D(z) != j;"
                + " bound ratio: E[Y(1)] / E[Y(0)]; bound one: E[Y(1)]; bound zero: E[Y(0)]",
            counts);
    Finding.Bound one = Plans.bound(results, "one");
    Finding.Bound zero = Plans.bound(results, "zero");
    // The two means rest on different unseen values, so they reach their ends together.
    Plans.assertBounds(
        requireNonNull(one.lower()) / requireNonNull(zero.upper()),
        requireNonNull(one.upper()) / requireNonNull(zero.lower()),
        results,
        "ratio");
  }

  @Test
  void sixValuesAreConfirmedInFractions() {
    Result result = Plans.result(run("bound effect: E[Y(1) - Y(0)]", encouraged(5)), "effect");
    assertTrue(result.detail(ExactCertificate.class).isPresent(), result.toString());
  }

  @Test
  void twoThousandCellsAreSolved() {
    int values = 1000;
    double[] counts = new Random(6).ints(2 * values, 1, 50).asDoubleStream().toArray();
    double control = Arrays.stream(counts, 0, values).sum();
    double treated = Arrays.stream(counts, values, 2 * values).sum();
    double sums = 0;
    for (int y = 0; y < values; y++) {
      sums += y * (counts[values + y] / treated - counts[y] / control);
    }
    Results results =
        Plans.run(
            QUIET
                + "randomized treatment D in {0, 1}; outcome Y(D) in 0..999;"
                + " bound effect: E[Y(1) - Y(0)]; estimate twice: 2 * effect",
            Plans.counts("D Y", new int[] {2, values}, counts));
    Plans.assertBounds(sums, sums, results, "effect");
    assertTrue(
        String.valueOf(Plans.result(results, "twice").message())
            .endsWith("take at most 1400 occupied cells"));
  }

  /** Most who take the treatment anyway are outside 1 to 8 in one arm, and none in the other. */
  @Test
  void violatorsOfManyComparisonsWithNumbersStillMatchAcrossArms() {
    List<double[]> rows =
        List.of(
            new double[] {0, 0, 5, 60},
            new double[] {0, 1, 0, 15},
            new double[] {0, 1, 10, 15},
            new double[] {0, 1, 5, 10},
            new double[] {1, 0, 5, 20},
            new double[] {1, 1, 5, 80});
    Results results =
        Plans.run(
            "edition 2; "
                + QUIET
                + "instrument Z in {0, 1}; treatment D(Z) in {0, 1}; outcome Y(D) in [0, 10];"
                + " assume m: D(1) >= D(0); assume a: 1 <= Y(1) <= 8 and 1 <= Y(0) <= 8;"
                + " relax a by 0.4; bound effect: E[Y(1) - Y(0)]",
            Plans.table("Z D Y n", rows));
    assertEquals(Status.REFUTED, Plans.result(results, "effect").status());
  }

  /** One value a bin, so that the same plan can also list them. */
  @ParameterizedTest
  @ValueSource(strings = {"E[Y(1, M(0)) - Y(0, M(0))]", "P[Y(1, M(1)) >= Y(0, M(0))]"})
  void aRelaxedOrderOfTenRealOutcomesIsSolved(String target) {
    List<double[]> rows = new ArrayList<>();
    Random random = new Random(7);
    for (int cell = 0; cell < 2 * 5 * 5; cell++) {
      int d = cell / 25;
      int y = cell % 5;
      rows.add(new double[] {d, cell / 5 % 5, y, 10 + random.nextInt(5) + 2 * d * y});
    }
    String plan =
        "edition 2; "
            + QUIET
            + "randomized treatment D in {0, 1}; mediator M(D) in 0..4; outcome Y(D, M) in %s;"
            + " assume rising: forall d in D, e in D, m in M, n in M: d >= e and m >= n implies"
            + " Y(d, m) >= Y(e, n); relax rising by 0.2; bound it: "
            + target;
    Finding.Bound listed =
        Plans.bound(Plans.run(plan.formatted("0..4"), Plans.table("D M Y n", rows)), "it");
    Plans.assertBounds(
        requireNonNull(listed.lower()),
        requireNonNull(listed.upper()),
        Plans.run(plan.formatted("[0, 4] cut at 0.5, 1.5, 2.5, 3.5"), Plans.table("D M Y n", rows)),
        "it");
  }

  @Test
  void aLargeModelIsStillRefutedByDataThatBreakIt() {
    double[] counts = encouraged(3);
    counts[K] += 900;
    assertEquals(
        Status.REFUTED,
        Plans.result(
                run(
                    "assume a: forall j in D, z in Z: D(j) != j implies D(z) != j; bound mean:"
                        + " E[Y(2)]",
                    counts),
                "mean")
            .status());
  }

  @Test
  void aRelaxedAssumptionThatTiesTwentyOutcomesIsSolved() {
    double[] counts = new double[2 * 2 * 5 * 5];
    Arrays.fill(counts, 10);
    Results results =
        Plans.run(
            QUIET
                + "randomized treatment D in {0, 1}; mediator G(D) in {0, 1}; mediator M(D) in"
                + " 0..4; outcome Y(D, G, M) in 0..4; assume rising: forall d in D, e in D, g in G,"
                + " h in G, m in M, n in M: d >= e and g >= h and m >= n implies Y(d, g, m) >= Y(e,"
                + " h, n); relax rising by 0.05; bound direct: E[Y(1, G(0), M(0)) - Y(0, G(0),"
                + " M(0))]",
            Plans.counts("D G M Y", new int[] {2, 2, 5, 5}, counts));
    // Only the violators can be harmed, each by the whole range.
    assertEquals(-0.05 * 4, Plans.bound(results, "direct").lower(), 1e-9);
  }
}
