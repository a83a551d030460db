package bracket.compiler.check;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.CheckedPlans;
import bracket.compiler.estimates.Arithmetic;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Target;
import bracket.compiler.weighting.Contrast;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the checker makes of scenarios, sensitivity analyses, contrasts and estimates. */
class LoweringTest {
  private static final String ASSUMED =
      """
      assume a: D(1) >= D(0)
      assume b: Y(1) >= Y(0)
      relax a by 0.1
      bound ate: E[Y(1) - Y(0)]
      """;
  private static final String WEIGHTING =
      """
      treatment D in {0, 1}
      mediators M(D) from school
      outcome Y(D, M) in real
      covariates X from age
      assume A1: ignorable D given X
      assume A2: ignorable M given D, X
      """;

  private static Analysis<Target, List<Assumption>> analysis(String statements) {
    return CheckedPlans.instrument(ASSUMED + statements).model().analysis();
  }

  private static String held(List<Assumption> assumptions) {
    return assumptions.stream()
        .map(a -> a.name() + " " + a.hold() + " " + a.share())
        .sorted()
        .collect(Collectors.joining(", "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          relax a by 0.3 | a RELAXED 0.3, b STRICT 0.0
          relax a by 0 | a STRICT 0.0, b STRICT 0.0
          relax b by 0.2 | a RELAXED 0.1, b RELAXED 0.2
          relax a, b by minimum | a MINIMUM 0.0, b MINIMUM 0.0
          drop a | b STRICT 0.0
          drop b; assume c: D(0) == 0 | a RELAXED 0.1, c STRICT 0.0
          """)
  void aScenarioChangesOnlyItsOwnAssumptions(String lines, String expected) {
    Analysis<Target, List<Assumption>> analysis = analysis("scenario s { " + lines + " }");
    assertEquals(expected, held(analysis.scenario("s").orElseThrow().assumptions()));
    assertEquals("a RELAXED 0.1, b STRICT 0.0", held(analysis.baseline()));
  }

  @Test
  void aSweepStepsInDecimalsAndReachesItsEnd() {
    Analysis.Sweep<Target> sweep =
        analysis("sweep curve: ate relaxing a, b from 0 to 0.3 step 0.1").sweeps().get(0);
    assertEquals(List.of(0.0, 0.1, 0.2, 0.3), sweep.points());
    assertEquals(List.of("a", "b"), sweep.relaxing());
    assertEquals("ate", sweep.subject().name());
  }

  @ParameterizedTest
  @CsvSource({"ate > 0.1, 0.15", "ate < 0.9, 0.4", "ate > 0.3, -0.05"})
  void aBreakdownWatchesTheNearerEnd(String conclusion, double margin) {
    assertEquals(
        margin,
        analysis("breakdown lost: " + conclusion + " relaxing b")
            .breakdowns()
            .get(0)
            .margin(0.25, 0.5),
        1e-12);
  }

  @Test
  void aRealisedConditionDiffersByArm() {
    Target target =
        analysis("bound att: E[Y(1) - Y(0) | D == 1]").bound("att").orElseThrow().target();
    double[] arms = {0.25, 0.75};
    for (int[] type : CheckedPlans.allTypes(2, 2, 2, 2)) {
      double treated = 0.25 * type[0] + 0.75 * type[1];
      assertEquals(treated, target.denominator().mixed(arms).plain().evaluate(type), 1e-12);
      assertEquals(
          treated * (type[3] - type[2]),
          target.numerator().mixed(arms).plain().evaluate(type),
          1e-12);
    }
  }

  /** The multiples are of Y(0, M(0)), Y(0, M(1)), Y(1, M(1)) and Y(1, M(0)). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          E[Y(1, M(1)) - Y(0, M(0))] | -1 | 0 | 1 | 0
          E[Y(1, M(0)) - Y(0, M(0))] | -1 | 0 | 0 | 1
          E[Y(1, M(1)) - Y(1, M(0))] | 0 | 0 | 1 | -1
          2 * E[Y(0, M(1))] - E[Y(0, M(0))] / 2 | -0.5 | 2 | 0 | 0
          """)
  void aWeightingTargetIsAContrastOfFourMeans(
      String target, double a, double b, double c, double d) {
    Contrast contrast =
        CheckedPlans.check(WEIGHTING + "bound it: " + target)
            .weighting()
            .analysis()
            .bounds()
            .get(0)
            .target();
    assertArrayEquals(
        new double[] {a, b, c, d},
        contrast.multiples().stream().limit(4).mapToDouble(x -> x).toArray(),
        1e-12);
    assertEquals(0, contrast.constant(), 1e-12);
  }

  @Property(tries = 30, seed = "1", shrinking = ShrinkingMode.OFF)
  void anEstimateHasItsValueAndDerivatives(@ForAll long seed) {
    Estimates estimates =
        CheckedPlans.check(
                """
                estimate gap: mean(a) - mean(b)
                estimate it: gap * gap / mean(b) + log(mean(a)) * exp(mean(b)) - sqrt(mean(a)) + abs(gap)
                """)
            .estimates();
    Arithmetic arithmetic = estimates.arithmetic();
    int step =
        estimates.computed().stream()
            .filter(e -> e.name().equals("it"))
            .findFirst()
            .orElseThrow()
            .step();
    int[] inputs = arithmetic.inputs(step);
    assertEquals(2, inputs.length, "a mean that is written twice is computed once");
    Random random = new Random(seed);
    double a = random.nextDouble(0.5, 2);
    double b = random.nextDouble(0.5, 2);
    DoubleBinaryOperator f =
        (x, y) ->
            (x - y) * (x - y) / y + Math.log(x) * Math.exp(y) - Math.sqrt(x) + Math.abs(x - y);

    double[] values = arithmetic.values(at -> at == inputs[0] ? a : b, step);
    double[] slopes = arithmetic.derivatives(step, values);

    double h = 1e-6;
    assertEquals(f.applyAsDouble(a, b), values[step], 1e-12);
    assertEquals(
        (f.applyAsDouble(a + h, b) - f.applyAsDouble(a - h, b)) / (2 * h), slopes[inputs[0]], 1e-6);
    assertEquals(
        (f.applyAsDouble(a, b + h) - f.applyAsDouble(a, b - h)) / (2 * h), slopes[inputs[1]], 1e-6);
  }
}
