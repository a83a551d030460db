package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sign tests of reported estimates, and what a plan of estimates may not say. */
class SignTestsTest {
  private static final String REPORTED = "estimate a: 1 se 0.3\nestimate b: 3.5 se 0.4\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "mammography, homogeneous, 0.0215", "mammography, by_bonferroni, 0.043",
    "mammography, by_bootstrap, 0.023", "trade-and-voting, employment, 0.015",
    "trade-and-voting, index, 0.013"
  })
  void theGalleryGivesThePapersPValues(String plan, String test, double published) {
    Ran ran = Ran.file(Ran.ROOT.resolve("specs/" + plan + "-signs.bracket"), folder);
    assertEquals(published, ran.number(test, "/p_value"), 5e-5);
    assertFalse(ran.json().has("data"));
  }

  /** Section 4's example has the coordinates (2a - b) / 3 and (2b - a) / 3. */
  @Test
  void aConeIsTheTestOfItsCoordinatesAndOppositeSignsItsMirror() {
    Ran ran =
        Ran.plan(
            folder,
            REPORTED
                + """
                estimate u: -1.5 se sqrt(4 * 0.09 + 0.16)
                estimate v: 6 se sqrt(0.09 + 4 * 0.16)
                estimate w: -6 se sqrt(0.09 + 4 * 0.16)
                test cone: same_sign(a, b, correlation: 0, cone: ((2, 1), (1, 2)))
                test turned: same_sign(a, b, correlation: 0, cone: ((-0.5, -1), (-6, -3)))
                test plain: same_sign(u, v, correlation: -0.5 / sqrt(0.52 * 0.73))
                test mirror: opposite_sign(u, w, correlation: 0.5 / sqrt(0.52 * 0.73))
                test agreeing: same_sign(a, b, correlation: -1)
                """,
            "");
    for (String test : List.of("cone", "turned", "mirror")) {
      for (String field : List.of("/p_value", "/critical_value", "/statistic")) {
        assertEquals(ran.number("plain", field), ran.number(test, field), 1e-10);
      }
    }
    assertTrue(ran.number("cone", "/critical_value") > 1.65);
    assertEquals(1, ran.number("agreeing", "/p_value"));
  }

  @ParameterizedTest
  @CsvSource({
    "bonferroni, conservative",
    "heuristic_bootstrap, only for uncorrelated",
    "similar, not recommended"
  })
  void otherMethodsCarryTheirCaveatAndHaveAFigure(String method, String caveat) {
    JsonNode test =
        Ran.plan(
                folder,
                REPORTED + "test `<t>`: opposite_sign(a, b, correlation: 0) using " + method,
                "")
            .result("<t>");
    assertTrue(test.get("reject").asBoolean());
    assertTrue(test.get("notes").toString().contains(caveat));
    String page = Ran.read(folder.resolve("out/report.html"));
    assertTrue(page.contains("<polygon") && page.contains("The estimates lie inside"));
    assertFalse(page.contains("<t>"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '~',
      textBlock =
          """
          test t: same_sign(a, b) @ needs the estimators' 'correlation'
          test t: same_sign(a, m) @ needs the estimators' 'correlation'
          test t: same_sign(a, b, correlation: 1.1) @ from -1 to 1
          test t: same_sign(a, b, correlation: bootstrap) @ from -1 to 1
          test t: same_sign(m, n, correlation: 0) @ is itself estimated
          test t: same_sign(a, b, corelation: 0) @ did you mean 'correlation'
          test t: same_sign(a, b, m) @ compares two estimates
          test t: same_sign(m, m) @ with itself
          test t: same_sign(m, q) @ no estimate or bound named 'q'
          test t: same_sign(m, n, cone: ((1, 2), (2, 4))) @ span no cone
          test t: same_sign(m, n, cone: (1, 2)) @ two vectors
          test t: opposite_sign(m, n, cone: ((1, 2), (2, 1))) @ goes with 'same_sign'
          test t: same_sign(m, n) using fsst @ no method named 'fsst' for a sign test
          test t: same_sign(a, b, correlation: 0.3) using similar @ correlation is zero
          test t: same_sign(m, n) using similar; inference { level 0.97 } @ evenly into one half
          estimate c: 2 @ needs its standard error
          estimate c: 2 se 0 @ above zero
          estimate c: 1 / 0 se 1 @ no finite value
          estimate c: mean(x) se 1 @ remove 'se'
          estimate c: a - m @ 'a' is reported
          estimate c: c + 1 @ defined by itself
          estimate c: E[x] @ belong in a bound
          estimate c: median(x) @ no function of estimates named 'median'
          estimate c: mean(Y(1)); treatment D in {0, 1}; outcome Y(D) in {0, 1} @ a potential value
          estimate c: mean(x | D == 2); treatment D in {0, 1} @ 2 is not a value of 'D'
          estimate c: mean(D); treatment D in {low, high} @ can only be compared
          data { adjust for x } @ cannot follow the data block's adjustment
          """)
  void mistakesArePlanErrors(String statements, String message) {
    String plan =
        REPORTED + "estimate m: mean(x)\nestimate n: mean(y)\n" + statements.replace("; ", "\n");
    Ran ran = Ran.command("check", Ran.write(folder.resolve("plan.bracket"), plan));
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains(message), ran.err());
  }
}
