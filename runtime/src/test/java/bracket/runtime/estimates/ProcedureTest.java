package bracket.runtime.estimates;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.estimates.Cone;
import bracket.compiler.estimates.SignTest;
import bracket.runtime.numerics.BivariateNormal;
import bracket.runtime.results.SignComparison;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ProcedureTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private static double p(SignTest.Rule rule, double correlation, double t1, double t2) {
    return Objects.requireNonNull(new SignProcedure(rule, 0.05, correlation).test(t1, t2).pValue());
  }

  /** The ends are the normal quantiles; the rest were found by quadrature outside this project. */
  @ParameterizedTest
  @CsvSource({
    "1, 1.64485",
    "0, 1.64485",
    "-0.6, 1.64485",
    "-0.75, 1.64488",
    "-0.8, 1.64878",
    "-0.9, 1.74893",
    "-1, 1.95996"
  })
  void criticalValuesAtFivePercent(double correlation, double expected) {
    assertEquals(expected, CriticalValues.criticalValue(0.05, correlation), 6e-6);
  }

  /** Simpson's rule on the first variable, a route that the product does not take. */
  private static double orthant(double h, double k, double r) {
    int steps = 2000;
    double width = (9 - h) / steps;
    double sum = 0;
    for (int i = 0; i <= steps; i++) {
      double x = h + i * width;
      sum +=
          (i == 0 || i == steps ? 1 : 2 + 2 * (i % 2))
              * NORMAL.density(x)
              * NORMAL.cumulativeProbability((r * x - k) / Math.sqrt(1 - r * r));
    }
    return sum * width / 3;
  }

  @Property(tries = 100, seed = "1")
  void orthantsEqualDirectIntegration(
      @ForAll @DoubleRange(min = -4, max = 4) double h,
      @ForAll @DoubleRange(min = -4, max = 4) double k,
      @ForAll @DoubleRange(min = -0.99, max = 0.99) double r) {
    assertEquals(orthant(h, k, r), BivariateNormal.orthant(h, k, r), 1e-8);
  }

  @Test
  void orthantsAtPerfectCorrelationAreIntervals() {
    assertEquals(NORMAL.cumulativeProbability(-1.001), BivariateNormal.orthant(1, 1.001, 1), 1e-11);
    assertEquals(NORMAL.probability(-0.5, 1), BivariateNormal.orthant(-0.5, -1, -1), 1e-11);
  }

  @ParameterizedTest
  @CsvSource({"0.1, -0.3", "1, -0.7", "1.7, -0.85", "1.9, -0.99", "3, -0.95"})
  void sizeIsTheLargestRejectionProbabilityAlongAnAxis(double c, double correlation) {
    double largest =
        IntStream.rangeClosed(0, 80)
            .mapToDouble(i -> i * i / 800.0)
            .map(m -> orthant(c, c + m, -correlation) + orthant(c, c - m, -correlation))
            .max()
            .orElseThrow();
    assertEquals(largest, CriticalValues.size(c, correlation), 1e-4 * largest);
  }

  @Property(tries = 40, seed = "2")
  void pValueAtTheCriticalValueIsAlpha(
      @ForAll @DoubleRange(min = 0.01, max = 0.45) double alpha,
      @ForAll @DoubleRange(min = -1, max = 0.2) double correlation) {
    double c = CriticalValues.criticalValue(alpha, correlation);
    assertEquals(alpha, p(SignTest.Rule.RECOMMENDED, correlation, c, -9), 1e-10);
  }

  /** Proposition 2.2. */
  @Property(tries = 200, seed = "3")
  void withoutCorrelationThePValuesAreOrdered(
      @ForAll @DoubleRange(min = 0.01, max = 5) double a,
      @ForAll @DoubleRange(min = -5, max = -0.01) double b) {
    double heuristic = p(SignTest.Rule.HEURISTIC_BOOTSTRAP, 0, a, b);
    assertTrue(p(SignTest.Rule.RECOMMENDED, 0, a, b) < heuristic);
    assertTrue(heuristic < p(SignTest.Rule.BONFERRONI, 0, a, b));
  }

  /** Theorem 2.1, the power at the origin in Section 3, and Propositions 3.1 and 2.1. */
  @ParameterizedTest
  @CsvSource({
    "RECOMMENDED, 0, 8, 0.05", "RECOMMENDED, 0.7, 8, 0.05", "RECOMMENDED, -0.95, 0, 0.05",
    "RECOMMENDED, 0, 0, 0.005", "BONFERRONI, 0, 8, 0.025", "SIMILAR, 0, 0, 0.05",
    "SIMILAR, 0, 0.8, 0.05", "SIMILAR, 0, -5, 0.05", "HEURISTIC_BOOTSTRAP, -0.99999, 0, 1"
  })
  void simulatedSize(SignTest.Rule rule, double correlation, double mean, double expected) {
    SignProcedure procedure = new SignProcedure(rule, 0.05, correlation);
    Random random = new Random(7);
    int draws = 10_000;
    int rejected = 0;
    for (int i = 0; i < draws; i++) {
      double first = random.nextGaussian();
      double own = Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
      rejected += procedure.rejects(first, mean + correlation * first + own) ? 1 : 0;
    }
    double error = Math.sqrt(expected * (1 - expected) / draws);
    assertEquals(expected, (double) rejected / draws, 3.5 * error + 1e-3);
  }

  @ParameterizedTest
  @EnumSource(SignTest.Rule.class)
  void theRegionDrawnIsWhereTheTestRejects(SignTest.Rule rule) {
    Cone cone = new Cone(2, 1, -1, 2);
    Cone.Spread spread = cone.spread(0.5, 2, -0.4);
    List<List<double[]>> region =
        new SignRegions(
                new SignComparison(
                    "same_sign",
                    new SignComparison.Term("a", 0, 0.5),
                    new SignComparison.Term("b", 0, 2),
                    -0.4,
                    SignTest.Source.GIVEN,
                    cone,
                    List.of(0.0, 0.0),
                    spread.correlation(),
                    0.05,
                    null))
            .rejectionRegion(rule.keyword(), 4, 10);
    SignProcedure procedure = new SignProcedure(rule, 0.05, spread.correlation());
    Random random = new Random(5);
    int rejected = 0;
    int wrong = 0;
    for (int i = 0; i < 6000; i++) {
      double x = 8 * random.nextDouble() - 4;
      double y = 20 * random.nextDouble() - 10;
      double[] at = cone.coordinates(x, y);
      boolean rejects = procedure.rejects(at[0] / spread.first(), at[1] / spread.second());
      rejected += rejects ? 1 : 0;
      wrong += rejects == region.stream().anyMatch(polygon -> holds(polygon, x, y)) ? 0 : 1;
    }
    assertTrue(rejected > 40 && wrong <= 3, rejected + " rejected, " + wrong + " drawn wrongly");
  }

  private static boolean holds(List<double[]> polygon, double x, double y) {
    boolean inside = false;
    for (int i = 0; i < polygon.size(); i++) {
      double[] a = polygon.get(i);
      double[] b = polygon.get((i + 1) % polygon.size());
      inside ^= (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]);
    }
    return inside;
  }

  @Test
  void trimmingZeroesTheLongestHundredthAndSoSurvivesAWildDraw() {
    double[] first =
        IntStream.range(0, 100).mapToDouble(i -> i == 0 ? 1e4 : i % 2 * 2 - 1).toArray();
    double[] second = first.clone();
    second[0] = -1e4;
    Deviations deviations = Deviations.of(first, second);
    assertEquals(-1, deviations.correlation(), 1e-4);
    assertEquals(1, deviations.trim(1, 1).correlation(), 1e-12);
    assertEquals(1, deviations.trim(1, 1).trimmed());
  }
}
