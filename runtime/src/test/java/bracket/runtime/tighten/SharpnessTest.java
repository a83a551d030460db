package bracket.runtime.tighten;

import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.results.Tightened;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * In a huge sample with one discrete column, the tightened bounds must approach from outside the
 * sharp ones that a {@code covariate} gives, which come from other programs and are tested by
 * enumeration.
 */
class SharpnessTest {
  private static final String TAKE_UP = "instrument Z in {0, 1}; treatment D(Z) in {0, 1}; ";
  private static final String TRIAL = "randomized treatment Z in {0, 1}; ";

  /**
   * Units of random types that keep D(1) >= D(0), each seen in both arms. Y depends on Z only
   * through D.
   */
  private static Map<String, List<Double>> population(long seed, boolean isConfounded) {
    Random random = new Random(seed);
    List<double[]> rows = new ArrayList<>();
    for (int g = 0; g < 4; g++) {
      double chance = isConfounded ? 0.2 * (g + 1) : 0.5;
      for (int type = 0; type < 27; type++) {
        double units = 1e5 + Math.rint(1e7 * Math.pow(random.nextDouble(), 8));
        int[] outcomes = {type / 3 % 3, type / 9};
        for (int z = 0; z < 2; z++) {
          int d = type % 3 + z >= 2 ? 1 : 0;
          rows.add(
              new double[] {
                g, z, d, outcomes[d], chance, Math.rint(10 * units * (z == 1 ? chance : 1 - chance))
              });
        }
      }
    }
    return Plans.table("G Z D Y p n", rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          outcome Y(D) in 0..2 => E[Y(1) - Y(0)]
          outcome Y(D) in 0..2 => P[Y(1) > Y(0)]
          outcome Y(D) in 0..2; assume m: D(1) >= D(0) => P[Y(1) > Y(0) | D(1) > D(0)]
          outcome Y(D) in 0..2; assume m: D(1) >= D(0) => P[Y(1) > Y(0)] / P[Y(0) < 2]
          outcome Y(D) in 0..2; assume m: D(1) >= D(0); relax m by 0.03 => E[Y(1) - Y(0) | D(1) > D(0)]
          outcome Y(D) in 0..2; assume m: D(1) >= D(0); assume r: P[Y(1) < Y(0)] <= 0.4 => P[Y(1) > Y(0)]
          outcome Y(D) in [0, 2]; assume m: D(1) >= D(0) => E[Y(1) - Y(0) | D(1) > D(0)]
          outcome Y(D) in 0..2; assume m: D(1) >= D(0) or D(1) <= D(0) => P[Y(1) > Y(0)]
          """)
  void withAnInstrument(String model, String target) {
    compare(TAKE_UP + model, target, "", 1);
    compare(TAKE_UP + model, target, "propensity p", 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          selection S(Z) in {0, 1} from D; outcome Y(Z) in real; assume m: S(1) >= S(0) => E[Y(1) - Y(0) | S(0) == 1]
          mediator D(Z) in {0, 1}; outcome Y(Z, D) in 0..2; assume m: D(1) >= D(0) => E[Y(1, 0) - Y(0, 0) | D(1) == 0]
          outcome Y(Z) in 0..2 => P[Y(1) > Y(0) | Z == 1]
          outcome Y(Z) in 0..2 => P[Y(1) > Y(0) | Y(0) == 0] - P[Y(1) < Y(0) | Y(0) == 2]
          """)
  void inATrial(String model, String target) {
    compare(TRIAL + model, target, "", 3);
    compare(TRIAL + model, target, "propensity estimated", 4);
  }

  private static void compare(String model, String target, String propensity, long seed) {
    Map<String, List<Double>> data = population(seed, !propensity.isEmpty());
    String rest = model + "; bound b: " + target + "\ninference { intervals none";
    Finding.Bound sharp =
        Plans.bound(
            Plans.run("edition 2; data { counts n }; covariate G in 0..3; " + rest + " }", data),
            "b");
    Results run =
        Plans.run(
            "edition 2; data { counts n; tighten by factor(G); "
                + propensity
                + " }; "
                + rest
                + "; splits 1 }",
            data);
    Finding.Bound found = Plans.bound(run, "b");
    assertTrue(
        Plans.result(run, "b").detail(Tightened.class).orElseThrow().used(),
        Plans.result(run, "b").notes().toString());
    for (double slack :
        new double[] {sharp.lower() - found.lower(), found.upper() - sharp.upper()}) {
      assertTrue(slack > -0.001 && slack < 0.012, sharp + " against " + found);
    }
  }
}
