package bracket.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.Arrays;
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
