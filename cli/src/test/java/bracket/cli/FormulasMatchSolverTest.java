package bracket.cli;

import static bracket.cli.Derived.each;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On random distributions, the written functions and the exact fractions equal the solver. */
class FormulasMatchSolverTest {
  private static final List<String> SCENARIOS =
      List.of("baseline", "loose", "free", "least", "safe", "known", "zero");
  private static final List<String> BOUNDS = List.of("ate", "late", "ratio", "treated", "odd");
  private static final String STATEMENTS =
      """
      assume monotone: forall a in Z, b in Z: a >= b implies D(a) >= D(b)
      bound ate: E[Y(1) - Y(0)]
      bound late: E[Y(1) - Y(0) | D(1) > D(0)]
      bound ratio: E[Y(1)] / E[Y(0)]
      bound treated: E[Y - Y(0) | D >= 1]
      bound odd: E[70.1 * max(Y(0), Y(1)) - D(1) / 3 | Y(0) == 0] + 0.25
      scenario loose { relax monotone by 0.05 }
      scenario free { drop monotone }
      scenario least { relax monotone by minimum }
      scenario safe { relax monotone by 0.1; assume rare: 100 * P[Y(1) < Y(0)] <= 20 }
      scenario known { drop monotone; assume half: P[D(1) > D(0)] == 0.4 }
      scenario zero { relax monotone by 0 }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2,2,2,10,python", "3,2,2,2,python", "2,3,2,2,python", "2,2,3,2,python", "2,2,2,4,r"})
  void functionsGiveTheSolversBounds(int z, int d, int y, int draws, String language) {
    boolean isR = language.equals("r");
    Path interpreter = Outside.require(isR ? "Rscript" : "python3");
    String plan = Derived.plan(z, d, y, STATEMENTS);
    StringBuilder script =
        new StringBuilder(Derived.derive(folder, plan, "--format", language).out());
    JsonNode derived = Derived.derive(folder, plan, "--json").json();
    Random random = new Random(31L * z + 7 * d + y + draws);
    List<JsonNode> expected = new ArrayList<>();
    for (int draw = 0; draw < draws; draw++) {
      int[] counts = Derived.population(z, d, y, random);
      double[] p = Derived.probabilities(z, counts);
      Ran ran = Ran.plan(folder, plan, Derived.csv(d, y, counts));
      JsonNode results = ran.json().get("results");
      for (int i = 0; i < results.size(); i++) {
        JsonNode result = results.get(i);
        int scenario = i / BOUNDS.size();
        JsonNode implications =
            scenario == 0 ? derived : derived.at("/scenarios/" + (scenario - 1));
        boolean refuted = result.get("status").asText().equals("refuted");
        assertEquals(refuted, !allows(implications, p), result::toString);
        if (!refuted) {
          assertExact(result);
          expected.add(result);
          String arguments =
              vector(p, isR)
                  + (BOUNDS.get(i % BOUNDS.size()).equals("treated")
                      ? ", " + vector(Derived.armShares(z, counts), isR)
                      : "");
          String function =
              "bound_"
                  + BOUNDS.get(i % BOUNDS.size())
                  + (scenario == 0 ? "" : "_" + SCENARIOS.get(scenario));
          script.append(
              (isR ? "cat(sprintf('%%.17g', %s(%s)), '\\n')\n" : "print(*%s(%s))\n")
                  .formatted(function, arguments));
        }
      }
      Ran verified = Ran.command("verify", folder.resolve("plan.bracket"), folder.resolve("out"));
      assertEquals(0, verified.exit(), verified.out());
    }
    Ran ran =
        Outside.run(folder, interpreter, Ran.write(folder.resolve("script"), script.toString()));
    assertEquals(0, ran.exit(), ran.err());
    List<String> lines = ran.out().toLowerCase(Locale.ROOT).lines().toList();
    assertEquals(expected.size(), lines.size());
    assertTrue(lines.size() > 15 * draws);
    for (int i = 0; i < lines.size(); i++) {
      assertEnds(expected.get(i), lines.get(i).strip().split(" ", -1));
    }
  }

  private static boolean allows(JsonNode implications, double[] p) {
    return each(implications.get("inequalities")).allMatch(f -> Derived.value(f, p) >= -1e-12)
        && each(implications.get("equalities"))
            .allMatch(f -> Math.abs(Derived.value(f, p)) <= 1e-12);
  }

  private static void assertExact(JsonNode result) {
    if (result.path("lower").isNumber() && result.path("upper").isNumber()) {
      assertTrue(result.get("exact").asBoolean(), result::toString);
      for (String end : List.of("lower", "upper")) {
        assertEquals(
            result.get(end).asDouble(),
            Derived.number(result.at("/certificate/" + end + "/value")),
            1e-8);
      }
    }
  }

  private static void assertEnds(JsonNode result, String[] ends) {
    for (int side = 0; side < 2; side++) {
      JsonNode end = result.path(side == 0 ? "lower" : "upper");
      if (end.isNumber()) {
        assertEquals(end.asDouble(), Double.parseDouble(ends[side]), 1e-8, result::toString);
      } else {
        assertEquals(
            end.isNull() ? (side == 0 ? "-inf" : "inf") : "nan", ends[side], result::toString);
      }
    }
  }

  private static String vector(double[] values, boolean isR) {
    String list = Arrays.toString(values);
    return isR ? "c(" + list.substring(1, list.length() - 1) + ")" : list;
  }
}
