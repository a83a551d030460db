package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Design analyses, against closed forms and Kwon and Roth's published simulation. */
class SimulateTest {
  private static final String TRIAL =
      """
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      bound ate: E[Y(1) - Y(0)]
      population {
        0.4: Y(0) == 1 and Y(1) == 1
        0.2: Y(0) < Y(1)
        0.4: Y(0) == 0 and Y(1) == 0
      }
      """;

  private static final String JOB_SEARCH =
      """
      data { counts n }
      randomized treatment D in {0, 1}
      mediator M(D) in {0, 1}
      outcome Y(D, M) in {0, 1}
      assume monotone: M(1) >= M(0)
      test sharp: full_mediation(M)
      """;

  /** Bursztyn, Gonzalez and Yanagizawa-Drott (2020), in Kwon and Roth's sample. */
  private static final String JOB_COUNTS =
      "D,M,Y,n\n0,0,0,103\n0,0,1,7\n0,1,0,33\n0,1,1,2\n1,0,0,71\n1,0,1,16\n1,1,0,42\n1,1,1,10\n";

  @TempDir Path folder;

  private Ran command(String plan, Object... flags) {
    Path file = Ran.write(folder.resolve("plan.bracket"), plan);
    return Ran.command(Stream.concat(Stream.of("simulate", file), Arrays.stream(flags)).toArray());
  }

  private Ran simulate(String plan, Object... flags) {
    return command(
        plan,
        Stream.concat(Stream.of("--json", "--out", folder.resolve("out")), Arrays.stream(flags))
            .toArray());
  }

  private Path pilot(String text) {
    return Ran.write(folder.resolve("pilot.csv"), text);
  }

  private static void assertNear(double expected, JsonNode average, double allowance) {
    assertEquals(
        expected, average.get("mean").asDouble(), 3 * average.get("se").asDouble() + allowance);
  }

  /** The spread of the estimates over the replications. */
  private static double deviation(JsonNode design, String field) {
    return design.at("/curves/0/points/0/" + field + "/se").asDouble()
        * Math.sqrt(design.get("replications").asInt());
  }

  @Test
  void aTwoArmTrialHasTheTextbookPowerWidthAndCoverage() {
    JsonNode curve =
        simulate(TRIAL, "--sizes", "100,300", "--replications", 400).json().at("/curves/0");
    assertEquals(0.2, curve.at("/truth/value").asDouble(), 1e-12);
    // The standard error is sqrt(0.96 / n), so the power is Phi(0.2 / se - 1.96): 0.8 at n = 188.
    double[] power = {0.532, 0.942};
    for (int i = 0; i < 2; i++) {
      JsonNode point = curve.get("points").get(i);
      assertNear(0.2, point.get("lower"), 0);
      assertNear(power[i], point.get("power"), 0.02);
      assertNear(0.95, point.get("coverage"), 0.01);
      assertNear(
          3.92 * Math.sqrt(0.96 / point.get("size").asInt()), point.get("interval_width"), 0.003);
    }
    assertEquals(300, curve.get("smallest_size").asInt());
    assertEquals(188, curve.get("interpolated_size").asInt(), 30);
  }

  @Test
  void reproducesKwonAndRothsTableOne() {
    JsonNode curves =
        simulate(JOB_SEARCH, "--pilot", pilot(JOB_COUNTS), "--mixing", "0,0.5,1")
            .json()
            .get("curves");
    double[] published = {0.032, 0.190, 0.632};
    for (int i = 0; i < 3; i++) {
      JsonNode point = curves.get(i).at("/points/0");
      assertEquals(284, point.get("size").asInt());
      // Their rates are of 500 replications, too.
      double error =
          Math.hypot(
              point.at("/power/se").asDouble(), Math.sqrt(published[i] * (1 - published[i]) / 500));
      assertEquals(published[i], point.at("/power/mean").asDouble(), 3 * error);
      assertEquals(i == 0, curves.get(i).at("/truth/null_fits").asBoolean());
    }
  }

  @Test
  void givesTheSameBytesForAnyThreadsAndRowOrder() {
    String plan =
        JOB_SEARCH.replace("(M)", "(M) using fsst")
            + "bound total: E[Y(1, M(1)) - Y(0, M(0))]\ninference { draws 20 }";
    List<String> rows = new ArrayList<>(JOB_COUNTS.lines().toList());
    Collections.reverse(rows.subList(1, rows.size()));
    JsonNode one =
        simulate(plan, "--pilot", pilot(JOB_COUNTS), "--replications", 12, "--threads", 1).json();
    String page = Ran.read(folder.resolve("out/design.html"));
    assertEquals(
        one,
        simulate(plan, "--pilot", pilot(JOB_COUNTS), "--replications", 12, "--threads", 3).json());
    assertEquals(page, Ran.read(folder.resolve("out/design.html")));
    assertEquals(
        one.get("curves"),
        simulate(plan, "--pilot", pilot(String.join("\n", rows)), "--replications", 12)
            .json()
            .get("curves"));
  }

  @Test
  void trueValuesAreMeansOverTheTypes() {
    JsonNode design =
        simulate(
                """
                inference { intervals none }
                instrument Z in {0, 1}
                treatment D(Z) in 0..2
                outcome Y(D) in {0, 0.1, 0.3}
                assume monotone: D(1) >= D(0)
                relax monotone by 0.5
                bound gain: E[max(Y(2) - Y(0), 0) * D(1) | D(1) != D(0)]
                population { 0.75: D(1) >= D(0) and Y(2) >= Y(1); 0.25: D(0) == 2 }
                """,
                "--sizes",
                50,
                "--replications",
                1)
            .json();
    double[] outcome = {0, 0.1, 0.3};
    double[][] sums = new double[2][3];
    for (int type = 0; type < 243; type++) {
      int d0 = type % 3;
      int d1 = type / 3 % 3;
      double gain = Math.max(outcome[type / 81] - outcome[type / 9 % 3], 0) * d1;
      boolean[] within = {d1 >= d0 && type / 81 >= type / 27 % 3, d0 == 2};
      for (int line = 0; line < 2; line++) {
        sums[line][0] += within[line] ? 1 : 0;
        sums[line][1] += within[line] && d1 != d0 ? 1 : 0;
        sums[line][2] += within[line] && d1 != d0 ? gain : 0;
      }
    }
    IntToDoubleFunction mean = k -> 0.75 * sums[0][k] / sums[0][0] + 0.25 * sums[1][k] / sums[1][0];
    JsonNode truth = design.at("/curves/0/truth");
    double value = mean.applyAsDouble(2) / mean.applyAsDouble(1);
    assertEquals(value, truth.get("value").asDouble(), 1e-10);
    assertTrue(truth.get("lower").asDouble() <= value && value <= truth.get("upper").asDouble());
    assertEquals(
        "A share 0.1667 of this population violates 'monotone'.", design.at("/notes/0").asText());
  }

  @Test
  void clustersHaveKishsDesignEffect() {
    String plan = TRIAL + "data { cluster village }\ninference { intervals none }\n";
    JsonNode design =
        simulate(plan + "simulation { cluster_size 11; icc 0.3; sizes 40; allocation 1, 3 }")
            .json();
    double independent = 0.24 / 110 + 0.24 / 330;
    assertEquals("clusters", design.get("unit").asText());
    assertEquals(1, deviation(design, "lower") / Math.sqrt(independent * (1 + 10 * 0.3)), 0.1);
  }

  @Test
  void aPilotsClustersAreDrawnWhole() {
    // Each cluster's ten units are alike, and half of each arm's clusters have Y = 1.
    Path pilot =
        pilot(
            IntStream.range(0, 200)
                .mapToObj(i -> i / 10 + "," + i / 100 + "," + i / 10 % 2)
                .collect(Collectors.joining("\n", "village,D,Y\n", "\n")));
    String plan =
        "data { cluster village }\ninference { intervals none }\n"
            + TRIAL.split("population", -1)[0];
    assertEquals(
        1, deviation(simulate(plan, "--pilot", pilot, "--sizes", 100).json(), "lower") / 0.1, 0.1);
    JsonNode byRows =
        simulate(
                "data { cluster village }\nestimate m: mean(Y)",
                "--pilot",
                pilot,
                "--sizes",
                100,
                "--replications",
                200)
            .json();
    assertEquals(1, deviation(byRows, "value") / 0.05, 0.15);
    assertNear(0.95, byRows.at("/curves/0/points/0/coverage"), 0.01);
  }

  @Test
  void fakeDataReadBackThroughThePlansExpressions() {
    String plan =
        """
        data { where age >= 18 and site in {north, south}; weights 1 / chance; adjust for height }
        inference { intervals none }
        randomized treatment D in {0, 1} from 1 - control
        mediator M(D) in 0..2 from (hours > 10) + (hours > 30)
        selection S(D) in {0, 1} from wage > 0
        outcome Y(D, M) in [1, 5] from log(wage) cut at 3
        bound pay: E[Y(1, M(1)) - Y(0, M(0)) | S(0) == 1]
        bound hours: E[M(1) - M(0)]
        population {
          0.8: S(0) == 1 and S(1) == 1 and M(1) == 2 and Y(1, 2) > 3 and M(0) < 2
          0.2: S(0) == 0 and S(1) == 0 and M(0) == M(1)
        }
        """;
    JsonNode design = simulate(plan, "--sizes", 100, "--replications", 2).json();
    // The upper bin's mean is 4, and that of both bins 3.
    assertEquals(1, design.at("/curves/0/truth/value").asDouble(), 1e-10);
    Path fake = folder.resolve("fake.csv");
    Ran wrote = command(plan, "--sizes", 4000, "--fake-data", fake);
    assertEquals(0, wrote.exit(), wrote.err());
    Ran ran = Ran.file(folder.resolve("plan.bracket"), folder, "--data", fake);
    assertEquals(4000, ran.json().at("/data/rows_used").asInt());
    assertEquals(1.2, ran.number("hours", "/lower"), 0.08);
    assertTrue(ran.number("pay", "/lower") < 1.15 && ran.number("pay", "/upper") > 0.85);
    String written = Ran.read(fake);
    assertEquals(2, command(plan, "--fake-data", fake).exit());
    assertEquals(written, Ran.read(fake));
  }

  @Test
  void fakeDataHaveThePlansFormat() {
    String plan =
        TRIAL + "data { delimiter bar; decimal \",\"; header 3; row_names true; where x == 0.5 }";
    Path fake = folder.resolve("fake.txt");
    assertEquals(0, command(plan, "--sizes", 50, "--fake-data", fake).exit());
    assertEquals(
        50,
        Ran.file(folder.resolve("plan.bracket"), folder, "--data", fake)
            .json()
            .at("/data/rows_used")
            .asInt());
  }

  @Test
  void goesIntoTheRegistrationOnRequest() {
    Path plan =
        Ran.write(
            folder.resolve("plan.bracket"), TRIAL + "simulation { sizes 50, 100; replications 5 }");
    for (boolean asked : new boolean[] {false, true}) {
      assertEquals(
          0,
          Ran.command("register", plan, "--out", folder, asked ? "--simulate" : "--threads=1")
              .exit());
      assertEquals(asked, Ran.read(folder.resolve("registration.html")).contains("<svg"));
      assertEquals(
          asked, Ran.read(folder.resolve("registration.md")).contains("The true value is 0.2000."));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '"',
      textBlock =
          """
          0.2: Y(0) < Y(1) @ 0.3: Y(0) < Y(1) @ --seed=1 @ :4:1: error: the population's shares sum to 1.1
          Y(0) < Y(1) @ Y == 1 @ --seed=1 @ :6:8: error: a realised value
          Y(0) < Y(1) @ Y(0) > 1 @ --seed=1 @ no response type meets
          Y(D) in {0, 1} @ Y(D) in {0, 1}//simulation { size 5 } @ --seed=1 @ did you mean 'sizes'
          Y(D) in {0, 1} @ Y(D) in {0, 1}//simulation { allocation 1 } @ --seed=1 @ each of the 2 arms
          Y(D) in {0, 1} @ Y(D) in {0, 1}//data { cluster v } @ --seed=1 @ needs 'cluster_size' and 'icc'
          ate @ ate @ --sizes=3 @ fewer than 2 in some arm
          ate @ ate @ --sizes=-5 @ each of --sizes
          ate @ ate @ --mixing=0.5 @ mixing applies to a pilot
          ate @ ate @ --only=ates @ did you mean 'ate'
          """)
  void refusesWithTheReason(String from, String to, String flag, String reason) {
    Ran ran = simulate(TRIAL.replace(from, to.replace("//", "\n")), flag);
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains(reason), ran.err());
  }

  @Test
  void neverTakesTheStudysOwnDataForAPilot() {
    pilot(JOB_COUNTS);
    Ran ran = simulate(JOB_SEARCH.replace("data {", "data \"pilot.csv\" {"));
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains("--pilot FILE"), ran.err());
  }
}
