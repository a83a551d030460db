package bracket.runtime.bounds;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.runtime.Plans;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.StratumShare;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;

/** The general engine against Kwon and Roth's (2024) own formulas. */
class MediationTest {
  private static final int LEVELS = 4;
  private static final int OUTCOMES = 3;
  private static final int UNITS = 400;
  private static final String PLAN =
      """
      data { counts n }
      inference { intervals none }
      randomized treatment D in {0, 1}
      mediator M(D) in 0..3
      outcome Y(D, M) in %s
      assume monotone: M(1) >= M(0)
      """;

  /** Counts by arm, mediator and outcome, of a population in which the mediator never falls. */
  private static double[][][] population(long seed) {
    Random random = new Random(seed);
    double[][][] counts = new double[2][LEVELS][OUTCOMES];
    double affected = random.nextDouble();
    for (int unit = 0; unit < UNITS; unit++) {
      int level = random.nextInt(LEVELS);
      int y = random.nextInt(OUTCOMES);
      counts[0][level][y]++;
      counts[1][random.nextInt(8) == 0 ? level + random.nextInt(LEVELS - level) : level][
          random.nextDouble() < affected * affected ? OUTCOMES - 1 : y]++;
    }
    return counts;
  }

  private static Results run(String plan, double[][][] counts) {
    return Plans.run(
        plan,
        Plans.counts(
            "D M Y",
            new int[] {2, LEVELS, OUTCOMES},
            Arrays.stream(counts)
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .toArray()));
  }

  private static double mass(double[][] arm, int from, int to) {
    return Arrays.stream(arm, from, to).flatMapToDouble(Arrays::stream).sum() / UNITS;
  }

  private static double excess(double[][][] counts, int k) {
    return IntStream.range(0, OUTCOMES)
            .mapToDouble(y -> Math.max(0, counts[1][k][y] - counts[0][k][y]))
            .sum()
        / UNITS;
  }

  /** The mean of the lowest, or the highest, part of a cell. */
  private static double trimmed(double[] counts, double share, boolean highest) {
    double left = share * UNITS;
    double sum = 0;
    for (int i = 0; i < OUTCOMES; i++) {
      int y = highest ? OUTCOMES - 1 - i : i;
      sum += y * Math.min(left, counts[y]);
      left -= Math.min(left, counts[y]);
    }
    return sum / (share * UNITS);
  }

  @Property(tries = 25, seed = "6", shrinking = ShrinkingMode.OFF)
  void matchesRemark1AndPropositions31And33(@ForAll long seed) {
    double[][][] counts = population(seed);
    int k = Math.floorMod(seed, LEVELS);
    String stratum =
        "stratum always: M(0) == K and M(1) == K\nbound direct: E[Y(1, K) - Y(0, K) | always]\n"
            .replace("K", String.valueOf(k));
    Results discrete =
        run(
            PLAN.formatted("0..2")
                + stratum
                + "bound affected: P[Y(1, %d) != Y(0, %d) | always]".formatted(k, k),
            counts);
    double least =
        mass(counts[1], k, k + 1) - (mass(counts[1], k, LEVELS) - mass(counts[0], k, LEVELS));
    assertEquals(
        least,
        Plans.result(discrete, "affected").detail(StratumShare.class).orElseThrow().lower(),
        1e-9);
    assertEquals(
        Math.max(0, excess(counts, k) - (mass(counts[1], k, k + 1) - least)) / least,
        Plans.bound(discrete, "affected").lower(),
        1e-9);
    for (Results results :
        List.of(
            discrete,
            run(PLAN.formatted("real") + stratum, counts),
            run(PLAN.formatted("real bins 2") + stratum, counts))) {
      Plans.assertBounds(
          trimmed(counts[1][k], least, false) - trimmed(counts[0][k], least, true),
          trimmed(counts[1][k], least, true) - trimmed(counts[0][k], least, false),
          results,
          "direct");
    }
  }

  @Property(tries = 60, seed = "7", shrinking = ShrinkingMode.OFF)
  void fullMediationFitsExactlyWhenProgram5Does(@ForAll long seed) {
    double[][][] counts = population(seed);
    double defiers = Math.floorMod(seed, 3) * 0.04;
    int slack = LEVELS * LEVELS;
    Function<IntPredicate, double[]> pairs =
        test ->
            IntStream.rangeClosed(0, slack)
                .mapToDouble(i -> i < slack && test.test(i) ? 1 : 0)
                .toArray();
    List<LinearConstraint> rows =
        new ArrayList<>(
            List.of(
                new LinearConstraint(
                    pairs.apply(i -> i / LEVELS > i % LEVELS), Relationship.LEQ, defiers)));
    IntStream.range(0, LEVELS)
        .forEach(
            k -> {
              rows.add(
                  new LinearConstraint(
                      pairs.apply(i -> i / LEVELS == k),
                      Relationship.EQ,
                      mass(counts[0], k, k + 1)));
              rows.add(
                  new LinearConstraint(
                      pairs.apply(i -> i % LEVELS == k),
                      Relationship.EQ,
                      mass(counts[1], k, k + 1)));
              double[] always = pairs.apply(i -> i == k * LEVELS + k);
              always[slack] = -1;
              rows.add(
                  new LinearConstraint(
                      always, Relationship.LEQ, mass(counts[1], k, k + 1) - excess(counts, k)));
            });
    double[] objective = new double[slack + 1];
    objective[slack] = 1;
    double least =
        new SimplexSolver()
            .optimize(
                new LinearObjectiveFunction(objective, 0),
                new LinearConstraintSet(rows),
                new NonNegativeConstraint(true))
            .getValue();
    Results results =
        run(
            PLAN.formatted("0..2")
                + "relax monotone by "
                + defiers
                + "\nassume only: full_mediation(M)\nbound it: P[M(1) > M(0)]",
            counts);
    assertEquals(least > 1e-9 ? Status.REFUTED : Status.OK, Plans.result(results, "it").status());
  }
}
