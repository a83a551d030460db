package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates from the data, against closed forms and against each other. */
class EstimatesTest {
  private static final String TRIAL =
      """
      instrument Z in {0, 1} from z
      treatment D(Z) in {0, 1} from d
      assume no_defiers: D(1) >= D(0)
      bound late: E[Y(1) - Y(0) | D(1) > D(0)]
      inference { intervals none; draws 400 }
      """;
  private static final String WALD =
      "estimate wald: (mean(Y | Z == 1) - mean(Y | Z == 0)) / (mean(D | Z == 1) - mean(D | Z =="
          + " 0))\n";
  private static final String HEADER = "z,d,y,r,w,c,x\n";

  @TempDir Path folder;

  private Ran run(String settings, String plan, String data, Object... flags) {
    return Ran.plan(folder, "data \"data.csv\" { " + settings + " }\n" + plan, data, flags);
  }

  /** A simulated trial in 100 clusters, with a binary outcome y and a real one r. */
  private static List<String> trial() {
    Random random = new Random(3);
    List<String> rows = new ArrayList<>();
    for (int unit = 0; unit < 1200; unit++) {
      int cluster = unit % 100;
      int z = cluster % 2;
      int type = random.nextInt(10);
      int d = type < 2 ? 1 : type < 4 ? 0 : z;
      double r = d + cluster % 7 / 3.0 + random.nextGaussian();
      rows.add(
          Stream.of(z, d, r > 1.5 ? 1 : 0, r, 1 + random.nextInt(3), cluster, cluster % 7)
              .map(String::valueOf)
              .collect(Collectors.joining(",", "", "\n")));
    }
    return rows;
  }

  @Test
  void meansHaveTheTextbookErrorsAndCorrelation() {
    Ran ran =
        run(
            "",
            """
            estimate a: mean(x)
            estimate b: mean(y)
            estimate c: log(a) * 2
            test t: same_sign(a, b)
            """,
            "x,y\n1,-2\n2,-1\n3,-4\n4,-3\n5,-5\n");
    assertEquals(Math.sqrt(2.5 / 5), ran.number("a", "/se"), 1e-14);
    assertEquals(2 * Math.sqrt(2.5 / 5) / 3, ran.number("c", "/se"), 1e-14);
    assertEquals(-0.8, ran.number("t", "/signs/correlation"), 1e-14);
    assertEquals(1.64878, ran.number("t", "/critical_value"), 1e-5);
    assertTrue(ran.result("t").get("notes").toString().contains("Only 5 units"));
  }

  @Test
  void influencesAreWeightedAndSummedWithinClusters() {
    Ran ran =
        run("weights w; cluster c", "estimate a: mean(x)", "x,w,c\n1,1,p\n3,1,p\n4,2,q\n9,1,r\n");
    assertEquals(4.2, ran.number("a", "/value"), 1e-14);
    assertEquals(
        Math.sqrt(1.5 * (4.4 * 4.4 + 0.4 * 0.4 + 4.8 * 4.8)) / 5, ran.number("a", "/se"), 1e-14);
    assertTrue(ran.json().get("warnings").toString().contains("only 3 clusters"));
  }

  @Test
  void labelsSelectionAndMissingValues() {
    Ran ran =
        run(
            "",
            """
            treatment D in {low, mid, "very high"} from dose
            selection S(D) in {0, 1} from pay > 0
            outcome Y(D) in real from log(pay)
            estimate seen: mean(exp(Y) | D >= mid)
            estimate share: mean(S | (D, site) in {(low, n), ("very high", s)})
            estimate hours: mean(hours | S == 1)
            """,
            """
            dose,pay,hours,site
            low,0,,n
            low,1,10,n
            mid,2,20,s
            mid,0,,s
            very high,4,30,s
            very high,8,,s
            """);
    assertEquals(3, ran.number("seen", "/value"), 1e-12);
    assertEquals(2.0 / 3, ran.number("share", "/value"), 1e-12);
    assertEquals(20, ran.number("hours", "/value"), 1e-12);
    assertEquals(
        "[{\"cause\":\"missing hours\",\"rows\":1}]", ran.json().at("/data/dropped").toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "{0, 1} from y @ where z < 2",
        "{0, 1} from y @ weights w; cluster c",
        "real from r @ weights w"
      })
  void aPointIdentifiedBoundHasTheErrorOfItsFormula(String outcome, String settings) {
    Ran ran =
        run(
            settings,
            TRIAL
                + WALD
                + "outcome Y(D) in "
                + outcome
                + """

                bound treated: E[Y | D == 1]
                estimate effect: late
                estimate by_bound: treated
                estimate by_mean: mean(Y | D == 1)
                estimate other: mean(Y | Z == 1)
                test from_bound: same_sign(late, other)
                test from_means: same_sign(wald, other)
                """,
            HEADER + String.join("", trial()));
    for (String field : List.of("/value", "/se")) {
      assertEquals(ran.number("wald", field), ran.number("effect", field), 1e-6);
      assertEquals(ran.number("by_mean", field), ran.number("by_bound", field), 1e-6);
    }
    assertEquals(
        ran.number("from_means", "/signs/correlation"),
        ran.number("from_bound", "/signs/correlation"),
        1e-5);
  }

  @Test
  void bootstrapsAgreeWithInfluencesWhateverTheThreadsRowOrderOrCounts() {
    String plan =
        TRIAL
            + """
            outcome Y(D) in {0, 1} from y
            estimate other: mean(Y | Z == 0)
            test plain: same_sign(late, other)
            test drawn: same_sign(late, other, correlation: bootstrap)
            test trimmed: same_sign(late, other, correlation: trimmed_bootstrap)
            """;
    List<String> rows = trial();
    Ran ran = run("cluster c; counts w", plan, HEADER + String.join("", rows), "--threads", 3);
    double correlation = ran.number("plain", "/signs/correlation");
    assertTrue(correlation < -0.5);
    assertEquals(correlation, ran.number("drawn", "/signs/correlation"), 0.08);
    assertEquals(correlation, ran.number("trimmed", "/signs/correlation"), 0.08);
    assertEquals(4, ran.number("trimmed", "/signs/bootstrap/trimmed"));
    double se = ran.number("other", "/se");
    assertEquals(se, Math.sqrt(ran.number("drawn", "/signs/bootstrap/covariance/1/1")), 0.12 * se);

    Collections.shuffle(rows, new Random(1));
    String expanded =
        rows.stream()
            .map(row -> row.repeat(Integer.parseInt(row.split(",", -1)[4])))
            .collect(Collectors.joining());
    assertEquals(
        ran.json().get("results"),
        run("cluster c", plan, HEADER + expanded, "--threads", 1).json().get("results"));
  }

  @Test
  void aLabelSpeltAnotherWayIsNeverMissedQuietly() {
    Ran ran =
        run("", "treatment D in {none, \"1\"}\nestimate a: mean(D == 1)", "D\nnone\n1\n1.0\n1.0\n");
    assertTrue(
        ran.err().contains("does not hold its values") || ran.number("a", "/value") == 0.75,
        ran.out());
  }

  @Test
  void adjustmentReachesTheStandardError() {
    String plan =
        """
        randomized treatment Z in {0, 1} from z
        outcome Y(Z) in {0, 1} from y
        bound effect: E[Y(1) - Y(0)]
        estimate e: effect
        inference { intervals none; draws 200 }
        """;
    String data = HEADER + String.join("", trial());
    double plain = run("cluster c", plan, data).number("e", "/se");
    Ran adjusted = run("cluster c; adjust for factor(x)", plan, data);
    assertEquals(adjusted.number("effect", "/lower"), adjusted.number("e", "/value"), 1e-12);
    // The covariate is all that clusters share, so what is left is the error of 1,200 units.
    assertEquals(0.026, adjusted.number("e", "/se"), 0.006);
    assertTrue(plain > 0.04);
  }

  private static List<String> statuses(Ran ran) throws IOException {
    List<String> lines = new ArrayList<>();
    for (JsonNode r : new ObjectMapper().readTree(ran.out()).get("results")) {
      if (!r.get("kind").asText().equals("bound")) {
        lines.add(
            Stream.of("name", "scenario", "status")
                .map(field -> r.get(field).asText())
                .collect(Collectors.joining(" ")));
      }
    }
    return lines;
  }

  @Test
  void aScenarioReachesOnlyWhatRestsOnABound() throws IOException {
    Ran ran =
        run(
            "",
            TRIAL
                + WALD
                + """
                outcome Y(D) in {0, 1} from y
                estimate uptake: mean(D)
                estimate effect: late
                test observed: same_sign(wald, uptake)
                test causal: same_sign(effect, uptake)
                scenario loose { relax no_defiers by 0.05 }
                """,
            HEADER + String.join("", trial()));
    assertEquals(1, ran.exit());
    assertEquals(
        List.of(
            "causal baseline ok",
            "effect loose failed",
            "observed loose ok",
            "causal loose failed"),
        statuses(ran).subList(4, 8));
    assertTrue(ran.out().contains("the bound 'late' is not a point"));
  }

  /** The share harmed is at least 0.1 in these data, which is just what the plan allows. */
  @Test
  void aBoundThatIsAPointByCoincidenceHasNoError() {
    Ran ran =
        run(
            "counts n",
            """
            randomized treatment Z in {0, 1}
            outcome Y(Z) in {0, 1}
            assume rare: P[Y(1) < Y(0)] <= 0.1
            bound harmed: P[Y(1) < Y(0)]
            estimate e: harmed
            inference { intervals none }
            """,
            "Z,Y,n\n0,0,50\n0,1,50\n1,0,60\n1,1,40\n");
    assertEquals(1, ran.exit());
    assertTrue(ran.out().contains("has no standard error"), ran.out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          mean(x | x > 9) @ no unit meets the condition
          mean(x | x == 1) @ rests on a single unit
          1 / (mean(x) - 2) @ divides by zero
          abs(mean(x) - 2) @ no finite derivative
          mean(x / 10) + mean(1 - x / 10) @ the standard error is zero
          """)
  void whatCannotBeComputedFailsAlone(String estimate, String message) throws IOException {
    Ran ran =
        run(
            "",
            "estimate a: mean(x)\nestimate b: " + estimate + "\ntest t: same_sign(a, b)",
            "x\n1\n2\n3\n");
    assertEquals(1, ran.exit());
    assertTrue(ran.out().contains(message), ran.out());
    assertTrue(statuses(ran).containsAll(List.of("a baseline ok", "t baseline failed")));
  }

  @Test
  void aPopulationTableSettlesTheNull() {
    String plan =
        """
        randomized treatment Z in {0, 1}
        outcome Y(Z) in {0, 1}
        estimate a: mean(Y | Z == 1) - mean(Y | Z == 0)
        estimate b: mean(Y | Z == 1) - 0.9
        test t: same_sign(a, b)
        """;
    String table = "Z,Y,p\n0,0,0.7\n0,1,0.3\n1,0,0.4\n1,1,0.6\n";
    Ran ran = run("probabilities p", plan, table);
    assertEquals(0.3, ran.number("a", "/value"), 1e-12);
    assertTrue(ran.result("t").get("reject").asBoolean());
    assertFalse(ran.result("a").has("se") || ran.result("t").has("p_value"));
    assertTrue(
        run("probabilities p", plan + "estimate c: mean(Y)", table).out().contains("mixes arms"));
  }
}
