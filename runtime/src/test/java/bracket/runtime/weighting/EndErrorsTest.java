package bracket.runtime.weighting;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ends' influence functions against the derivatives of the whole estimator, scores and all. */
class EndErrorsTest {
  private static final int UNITS = 60;
  private static final double COPIES = 1e5;
  private static final String PLAN =
      """
      edition 2
      data { counts n }
      treatment D in {0, 1}
      mediators M(D) from m
      selection S(D, M) in {0, 1}
      outcome Y(D, M) in real
      covariates X from x
      assume A1: ignorable D given X
      assume A2: ignorable M given D, X
      assume A3: ignorable S given D, M, X
      """;

  private static Finding.Bound bound(String plan, int heavier, double extra) {
    Random random = new Random(8);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < UNITS; i++) {
      double x = random.nextGaussian();
      int d = x / 3 + random.nextGaussian() > 0 ? 1 : 0;
      double m = d / 3.0 + random.nextGaussian();
      rows.add(
          new double[] {
            x,
            d,
            m,
            random.nextDouble() < 0.8 ? 1 : 0,
            x + d + m + random.nextGaussian(),
            COPIES + (i == heavier ? extra : 0)
          });
    }
    return Plans.bound(Plans.run(plan, Plans.table("x D m S Y n", rows)), "b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "logit | 0 | E[Y(1, M(1)) - Y(0, M(0))]",
        "probit | 0.05 | E[Y(1, M(0)) - Y(0, M(0))]",
        "logit | 0.05 | E[Y(1, M(1)) - Y(1, M(0))]",
        "logit | 0.05 | E[Y(1, M(1)) - Y(1, M(0))] using joint"
      })
  void theMarginIsTheInfinitesimalJackknifes(String link, double entropy, String target) {
    String plan = PLAN + "relax A1, A2, A3 by entropy " + entropy + "\nbound b: " + target + "\n";
    String bare = plan + "inference { link " + link + "; intervals none }";
    double step = 0.05 * COPIES;
    double variance = 0;
    for (int i = 0; i < UNITS; i++) {
      variance +=
          COPIES
              * Math.pow(
                  (bound(bare, i, step).upper() - bound(bare, i, -step).upper()) / (2 * step), 2);
    }
    Finding.Bound bound = bound(plan + "inference { link " + link + " }", -1, 0);
    assertEquals(
        entropy == 0 ? 1.96 : 1.645,
        (bound.interval().upper() - bound.upper()) / Math.sqrt(variance),
        target.endsWith("joint") ? 0.08 : 0.01);
    assertEquals(entropy == 0, bound.se() != null);
  }

  @Test
  void aWeightWithoutACeilingGivesTheWholeRange() {
    Interval interval =
        bound(
                PLAN.replace("in real", "in [-9, 9]")
                    + "relax A1 by entropy 5\nbound b: E[Y(1, M(1))]",
                -1,
                0)
            .interval();
    assertEquals(List.of(-9.0, 9.0), List.of(interval.lower(), interval.upper()));
  }

  @Test
  void anEventThatWasNotSeenIsNotImpossible() {
    String plan =
        "edition 2\n"
            + "data { counts n }\n"
            + "treatment D in {0, 1}\n"
            + "outcome Y(D) in {0, 1}\n"
            + "covariates X from x\n"
            + "assume a: ignorable D given X\n"
            + "bound b: P[Y(0) == 1]";
    Interval interval =
        Plans.bound(
                Plans.run(
                    plan,
                    Plans.counts("x D Y", new int[] {2, 2, 2}, 250, 0, 240, 10, 250, 0, 245, 5)),
                "b")
            .interval();
    assertEquals(0, interval.lower());
    // Clopper and Pearson's limit for no events in 500 is 0.00735.
    assertEquals(0.00735, interval.upper(), 0.002);
  }
}
