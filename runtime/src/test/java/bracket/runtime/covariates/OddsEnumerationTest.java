package bracket.runtime.covariates;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/**
 * Weighting plans against every corner of the box of weights. The one covariate is a factor, so
 * that the fitted scores are shares in its cells.
 */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class OddsEnumerationTest {
  private static final String MODEL =
      """
      edition 2
      data { counts n; weights w }
      inference { intervals none }
      treatment D in {0, 1}
      outcome Y(D) in real
      covariates X from factor(x)
      assume A: ignorable D given X
      """;

  /**
   * A function of the means: {@code [d][0]} and {@code [d][1]} in each arm, {@code [d][2]} in all.
   */
  private record Target(String text, ToDoubleFunction<double[][]> value) {}

  private static final List<Target> TARGETS =
      List.of(
          new Target("E[Y(1) - Y(0)]", m -> m[1][2] - m[0][2]),
          new Target("E[Y(1) - Y(0) | D == 1]", m -> m[1][1] - m[0][1]),
          new Target("E[Y(1) - Y(0) | D != 1]", m -> m[1][0] - m[0][0]),
          new Target("E[Y(1)] / E[Y(0)]", m -> m[1][2] / m[0][2]),
          new Target("1 - E[Y(1)] / E[Y(0)]", m -> 1 - m[1][2] / m[0][2]),
          new Target("E[Y(1) - Y(0)] / E[Y(1)]", m -> 1 - m[0][2] / m[1][2]),
          new Target("E[Y(1) - 3] / E[Y(0) + Y(1)]", m -> (m[1][2] - 3) / (m[0][2] + m[1][2])),
          new Target("E[Y(1) | D == 1] / E[Y(0) | D == 1]", m -> m[1][1] / m[0][1]),
          new Target("E[Y(0) | D == 1] - E[Y(0) | D == 0]", m -> m[0][1] - m[0][0]),
          new Target(
              "E[Y(1) - Y(0) | D == 1] - E[Y(1) - Y(0) | D == 0]",
              m -> m[1][1] - m[0][1] - m[1][0] + m[0][0]));

  @Property(tries = 60, seed = "1")
  void boundsEqualTheBestCorner(@ForAll long seed) {
    Random random = new Random(seed);
    List<double[]> rows = rows(random);
    double factor = List.of(1.0, 1.25, 3.0, 50.0).get(random.nextInt(4));
    Target target = TARGETS.get(random.nextInt(TARGETS.size()));
    String plan = MODEL + "relax A by odds " + factor + "\nbound it: " + target.text;
    Finding.Bound bound = Plans.bound(Plans.run(plan, Plans.table("x D Y n w", rows)), "it");
    DoubleSummaryStatistics range = range(rows, factor, target);
    assertEquals(range.getMin(), bound.lower(), 1e-6, plan);
    assertEquals(range.getMax(), bound.upper(), 1e-6, plan);
  }

  @Property(tries = 6, seed = "2")
  void aBreakdownFindsTheFactorThatGivesItsThreshold(@ForAll long seed) {
    Random random = new Random(seed);
    List<double[]> rows = rows(random);
    double factor = 1 + 5 * random.nextDouble();
    Target target = TARGETS.get(random.nextInt(TARGETS.size()));
    boolean above = random.nextBoolean();
    DoubleSummaryStatistics range = range(rows, factor, target);
    String plan =
        MODEL
            + "relax A by odds 2\nbound it: %s\nbreakdown lost: it %s relaxing A by odds\n"
                .formatted(target.text, above ? "> " + range.getMin() : "< " + range.getMax());
    Results results = Plans.run(plan, Plans.table("x D Y n w", rows));
    Finding.Breakdown found = (Finding.Breakdown) Plans.result(results, "lost").finding();
    assertTrue(found.value() != null, plan + Plans.result(results, "lost"));
    assertEquals(factor, found.value(), 1e-3, plan);
  }

  private static List<double[]> rows(Random random) {
    List<double[]> rows = new ArrayList<>();
    for (int x = 0; x < 3; x++) {
      for (int d = 0; d < 2; d++) {
        for (int i = 1 + random.nextInt(2); i > 0; i--) {
          rows.add(
              new double[] {
                x, d, 1 + 4 * random.nextDouble(), 5 + random.nextInt(20), 0.5 + random.nextDouble()
              });
        }
      }
    }
    return rows;
  }

  private static DoubleSummaryStatistics range(List<double[]> rows, double factor, Target target) {
    List<double[]> treated = corners(rows, 1, factor);
    return corners(rows, 0, factor).stream()
        .flatMap(zero -> treated.stream().map(one -> new double[][] {zero, one}))
        .collect(Collectors.summarizingDouble(target.value));
  }

  /** The three means of one potential outcome, at each corner of its arm's weights. */
  private static List<double[]> corners(List<double[]> rows, int d, double factor) {
    List<double[]> arm = rows.stream().filter(row -> row[1] == d).toList();
    List<double[]> corners = new ArrayList<>();
    for (int corner = 0; corner < 1 << arm.size(); corner++) {
      double[] sums = new double[3];
      double[] totals = new double[3];
      for (int i = 0; i < arm.size(); i++) {
        double[] unit = arm.get(i);
        double against =
            mass(rows, row -> row[0] == unit[0] && row[1] != d)
                / mass(arm, row -> row[0] == unit[0])
                * ((corner >> i & 1) == 1 ? factor : 1 / factor);
        for (int among = 0; among < 3; among++) {
          double weight = unit[3] * unit[4] * (among == d ? 1 : among == 2 ? 1 + against : against);
          sums[among] += weight * unit[2];
          totals[among] += weight;
        }
      }
      corners.add(new double[] {sums[0] / totals[0], sums[1] / totals[1], sums[2] / totals[2]});
    }
    return corners;
  }

  private static double mass(List<double[]> rows, Predicate<double[]> which) {
    return rows.stream().filter(which).mapToDouble(row -> row[3] * row[4]).sum();
  }
}
