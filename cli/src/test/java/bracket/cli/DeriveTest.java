package bracket.cli;

import static bracket.cli.Derived.derive;
import static bracket.cli.Derived.each;
import static bracket.cli.Derived.plan;
import static bracket.cli.Derived.value;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.pipeline.PlanFile;
import bracket.reports.formulas.Formulas;
import bracket.runtime.exact.Derivations;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Closed forms against published ones. Two forms are the same if they agree on random points. */
class DeriveTest {
  private static final String ATE = "bound ate: E[Y(1) - Y(0)]";
  private static final Pattern PART = Pattern.compile("([+-]?)(?:p(\\d)(\\d)\\.(\\d)|(\\d))");

  @TempDir Path folder;

  /** Forms are written as in the papers, with pYD.Z for a cell. */
  private static void assertSameForms(
      Stream<JsonNode> found, int d, int[] counts, String... published) {
    double[] p = Derived.probabilities(counts.length / (2 * d), counts);
    double[] expected = new double[published.length];
    for (int i = 0; i < published.length; i++) {
      for (Matcher part = PART.matcher(published[i].replace(" ", "")); part.find(); ) {
        IntUnaryOperator digit = digits(part);
        expected[i] +=
            (part.group(1).equals("-") ? -1 : 1)
                * (part.group(5) != null
                    ? digit.applyAsInt(5)
                    : p[(digit.applyAsInt(4) * d + digit.applyAsInt(3)) * 2 + digit.applyAsInt(2)]);
      }
    }
    Arrays.sort(expected);
    assertArrayEquals(expected, found.mapToDouble(f -> value(f, p)).sorted().toArray(), 1e-12);
  }

  private static IntUnaryOperator digits(Matcher part) {
    return group -> Integer.parseInt(part.group(group));
  }

  private static int[] anyCounts(int cells) {
    return new Random(6).ints(cells, 1, 1_000_000).toArray();
  }

  private static long cellsUsed(JsonNode form) {
    return each(form.get("coefficients")).filter(c -> !c.asText().equals("0")).count();
  }

  private static Stream<JsonNode> testable(JsonNode derived) {
    return each(derived.get("inequalities")).filter(form -> cellsUsed(form) > 1);
  }

  @Test
  void givesBalkeAndPearlsTermsAndInequalities() {
    JsonNode derived = derive(folder, plan(2, 2, 2, ATE), "--json").json();
    assertEquals("{\"Z\":0,\"D\":1,\"Y\":0}", derived.at("/cells/2").toString());
    assertSameForms(
        each(derived.at("/bounds/0/lower")),
        2,
        anyCounts(8),
        "p00.0 + p11.1 - 1",
        "p00.1 + p11.0 - 1",
        "p11.0 - p11.1 - p10.1 - p01.0 - p10.0",
        "p11.1 - p11.0 - p10.0 - p01.1 - p10.1",
        "-p01.1 - p10.1",
        "-p01.0 - p10.0",
        "p00.1 - p01.1 - p10.1 - p01.0 - p00.0",
        "p00.0 - p01.0 - p10.0 - p01.1 - p00.1");
    assertSameForms(
        each(derived.at("/bounds/0/upper")),
        2,
        anyCounts(8),
        "1 - p01.1 - p10.0",
        "1 - p01.0 - p10.1",
        "-p01.0 + p01.1 + p00.1 + p11.0 + p00.0",
        "-p01.1 + p11.1 + p00.1 + p01.0 + p00.0",
        "p11.1 + p00.1",
        "p11.0 + p00.0",
        "-p10.1 + p11.1 + p00.1 + p11.0 + p10.0",
        "-p10.0 + p11.0 + p00.0 + p11.1 + p10.1");
    assertSameForms(
        testable(derived),
        2,
        anyCounts(8),
        "1 - p00.0 - p10.1",
        "1 - p01.0 - p11.1",
        "1 - p10.0 - p00.1",
        "1 - p11.0 - p01.1");
    assertEquals(12, derived.get("inequalities").size());
    assertEquals(0, derived.get("equalities").size());
    assertEquals(
        List.of(2L, 2L, 2L, 2L, 4L, 4L, 4L, 4L),
        each(derived.at("/bounds/0/lower")).map(DeriveTest::cellsUsed).toList());
  }

  @Test
  void givesBaiEtAlsEquation24() {
    String statements =
        """
        assume one_sided: D(0) == 0 and D(1) in {0, 1} and D(2) in {0, 2}
        stratum full: D(1) == 1 and D(2) == 2
        bound share: P[full]
        bound effect: E[Y(1) - Y(0) | full]
        """;
    JsonNode derived = derive(folder, plan(3, 3, 2, statements), "--json").json();
    int[] counts = anyCounts(18);
    IntStream.of(2, 3, 4, 5, 10, 11, 14, 15).forEach(cell -> counts[cell] = 0);
    for (JsonNode share : List.of(derived.at("/bounds/0"), derived.at("/bounds/1/share"))) {
      assertSameForms(
          each(share.get("lower")),
          3,
          counts,
          "0",
          "p01.1 + p11.1 - p00.2 - p10.2",
          "p10.0 - p10.1 - p10.2",
          "1 - p00.1 - p00.2 - p10.0");
      assertSameForms(
          each(share.get("upper")),
          3,
          counts,
          "p01.1 + p11.1",
          "p02.2 + p12.2",
          "1 - p00.1 - p10.2",
          "1 - p10.1 - p00.2");
    }
    assertEquals("two_step", derived.at("/bounds/1/form").asText());
    assertEquals(8, derived.get("equalities").size());
  }

  @Test
  void givesKwonAndRothsEquation2() {
    String plan =
        """
        randomized treatment D in {0, 1}
        mediator M(D) in {0, 1}
        outcome Y(D, M) in real bins 3
        assume monotone: M(1) >= M(0)
        assume sharp_null: full_mediation(M)
        """;
    Set<String> expected = new HashSet<>();
    for (int bin = 1; bin <= 3; bin++) {
      expected.add("p(0,%d|0) - p(0,%d|1) >= 0".formatted(bin, bin));
      expected.add("p(1,%d|1) - p(1,%d|0) >= 0".formatted(bin, bin));
    }
    assertEquals(
        expected,
        derive(folder, plan)
            .out()
            .lines()
            .filter(line -> line.endsWith("= 0"))
            .map(String::strip)
            .collect(Collectors.toSet()));
  }

  /** The numbers of terms that causaloptim 1.0.1 gives. */
  @ParameterizedTest
  @CsvSource({"3,2,2,39", "4,2,2,112", "2,3,2,10", "2,2,3,20", "3,3,2,165"})
  void hasNoMoreTermsThanCausaloptim(int z, int d, int y, int terms) {
    String target = "bound it: P[Y(1) == %d] - P[Y(0) == %d]".formatted(y - 1, y - 1);
    JsonNode bound = derive(folder, plan(z, d, y, target), "--json").json().at("/bounds/0");
    assertEquals(terms, bound.get("lower").size());
    assertEquals(terms, bound.get("upper").size());
  }

  @Test
  void complierEffectIsTheWaldRatio() {
    String statements = "assume m: D(1) >= D(0)\nbound late: E[Y(1) - Y(0) | D(1) > D(0)]";
    JsonNode late = derive(folder, plan(2, 2, 2, statements), "--json").json().at("/bounds/0");
    String itt = "p10.1 + p11.1 - p10.0 - p11.0";
    assertSameForms(each(late.at("/numerator/lower")), 2, anyCounts(8), itt);
    assertSameForms(each(late.at("/numerator/upper")), 2, anyCounts(8), itt);
    assertSameForms(
        each(late.get("denominator")), 2, anyCounts(8), "p01.1 + p11.1 - p01.0 - p11.0");
    assertEquals(0, late.get("lower").size());
  }

  @Test
  void followsDecimalsExactly() {
    String plan = "randomized treatment D in {0, 1}\noutcome Y(D) in {0, 0.1}\n";
    String text =
        derive(folder, plan + "bound b: E[Y(1) + 0.2] / 3\nbound c: E[0.123456789012 * Y(1)]")
            .out();
    assertTrue(text.contains("value = 1/15 + 1/30 p(0.1|1)"), text);
    assertTrue(text.contains("value = 30864197253/2500000000000 p(0.1|1)"), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"0..2; E[sqrt(Y(1))]; square root", "[0, 1]; E[Y(1)]; real outcome"})
  void saysWhyThereIsNoClosedForm(String domain, String target, String why) {
    String plan = "treatment D in {0, 1}\noutcome Y(D) in " + domain + "\nbound b: " + target;
    JsonNode bound = derive(folder, plan, "--json").json().at("/bounds/0");
    assertEquals("unavailable", bound.get("status").asText());
    assertTrue(bound.get("message").asText().contains(why));
  }

  @Test
  void stopsAtTheBudgetAndKeepsTheRest() {
    String statements = ATE + "\nscenario easy { assume a: forall z in Z: D(z) == z }";
    Ran ran = derive(folder, plan(3, 3, 3, statements), "--json", "--budget", "0.0005");
    assertEquals(1, ran.exit());
    assertTrue(ran.err().contains("--budget"));
    JsonNode derived = new Ran(0, ran.out(), "").json();
    assertEquals("stopped", derived.get("status").asText());
    assertFalse(derived.has("inequalities"));
    assertEquals("ok", derived.at("/scenarios/0/bounds/0/status").asText());
  }

  @Test
  void refusesWhatItCannotDo() {
    assertEquals(2, derive(folder, plan(2, 2, 2, ATE), "--budget", "NaN").exit());
    assertEquals(2, derive(folder, plan(2, 2, 2, ATE), "--json", "--format", "r").exit());
    Ran ran =
        derive(
            folder,
            "estimate a: 1 se 1\nestimate b: 1 se 1\ntest t: same_sign(a, b, correlation: 0)");
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains("nothing to derive"), ran.err());
  }

  @Test
  void usersTextStaysText() {
    String label = "\"<b>$x_1 & 5% \\\\input\"";
    String plan =
        "data \"data.csv\"\ninference { intervals none }\ninstrument Z in {0, 1}\n"
            + ("treatment D(Z) in {no, " + label + "}\noutcome Y(D) in {0, 1}\n")
            + ("bound b: E[Y(" + label + ")]");
    String latex = derive(folder, plan, "--format", "latex").out();
    assertTrue(
        latex.contains("\\textless{}b\\textgreater{}\\$x\\_1 \\& 5\\% \\textbackslash{}"), latex);
    assertFalse(latex.contains("\\input"));
    Ran.plan(folder, plan, "Z,D,Y\n0,no,1\n1,no,1\n").json();
    String report = Ran.read(folder.resolve("out/report.html"));
    String mathml =
        Formulas.mathml(Derivations.of(PlanFile.read(folder.resolve("plan.bracket")).plan()));
    for (String html : List.of(report, mathml)) {
      assertTrue(html.contains("<mtext>&lt;b&gt;$x_1 &amp; 5%"));
      assertFalse(html.contains("<b>$x") || html.contains("<script"));
    }
  }

  @Test
  void reportPutsTheViolatedInequalityFirstAndMarksTheActiveTerm() {
    String statements = "assume m: D(1) >= D(0)\n" + ATE + "\nscenario free { drop m }";
    int[] counts = {40, 30, 20, 10, 10, 35, 25, 30};
    Ran ran = Ran.plan(folder, plan(2, 2, 2, statements), Derived.csv(2, 2, counts));
    JsonNode slacks = ran.json().at("/implications/scenarios/0/inequalities");
    assertEquals(
        List.of("-0.05 true", "0.05 false", "0.2 false", "0.3 false"),
        each(slacks).map(s -> s.get("slack") + " " + s.get("violated")).toList());
    JsonNode terms = ran.result("ate", "free").at("/closed_form/lower/terms");
    assertEquals(8, terms.size());
    for (JsonNode term : terms) {
      double value = value(term.get("form"), Derived.probabilities(2, counts));
      assertEquals(value, term.get("value").asDouble(), 1e-12);
      assertEquals(
          Math.abs(value - ran.result("ate", "free").get("lower").asDouble()) < 1e-12,
          term.get("active").asBoolean());
    }
    String report = Ran.read(folder.resolve("out/report.html"));
    assertTrue(report.contains("<td>-0.0500</td><td><b>violated</b></td><td><math><msub>"));
    assertTrue(report.contains("<b>active</b>"));
  }
}
