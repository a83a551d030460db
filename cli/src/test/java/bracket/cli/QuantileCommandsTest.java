package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.api.Answer;
import bracket.api.Level;
import bracket.api.Plan;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every command, and the API, on a plan with quantiles and ordered real values. */
class QuantileCommandsTest {
  private static final String PLAN =
      """
      edition 2
      data "data.csv"
      randomized treatment D in {0, 1}
      outcome Y(D) in real
      assume helps: Y(1) >= Y(0)
      stratum low: Y(0) < 20
      bound median: Q(0.5)[Y(1)]
      bound typical: Q(0.5)[Y(1) - Y(0) | low]
      scenario loose { relax helps by 0.05 }
      """;

  @TempDir Path folder;
  private Path plan;

  /** Y runs from 1 to 40 in the control arm, and from 11 to 50 in the other. */
  @BeforeEach
  void write() {
    Ran.write(
        folder.resolve("data.csv"),
        IntStream.rangeClosed(1, 40)
            .mapToObj(y -> "0," + y + "\n1," + (y + 10) + "\n")
            .collect(Collectors.joining("", "D,Y\n", "")));
    plan = Ran.write(folder.resolve("plan.bracket"), PLAN);
  }

  private static void says(String expected, String text) {
    assertTrue(
        text.replaceAll("\\s+", " ").contains(expected), () -> expected + " is not in: " + text);
  }

  @Test
  void yamlRoundTrips() {
    Ran yaml = Ran.command("fmt", "--to", "yaml", plan);
    says("typical: Q(0.5)[Y(1) - Y(0) | low]", yaml.out());
    Path converted = Ran.write(folder.resolve("plan.yaml"), yaml.out());
    assertEquals(0, Ran.command("diff", plan, converted).exit());
    says(
        "bound typical: Q(0.5)[Y(1) - Y(0) | low]",
        Ran.command("fmt", "--to", "bracket", converted).out());
  }

  @Test
  void verifyNoticesAnEditedLevel() {
    assertEquals(30, Ran.file(plan, folder, "--export", "svg").number("median", "/lower"));
    says("<polygon", Ran.read(folder.resolve("out/figures/levels-loose-median.svg")));
    Path results = folder.resolve("out/results.json");
    says("rejected none", Ran.command("verify", plan, results).out());
    Ran.write(results, Ran.read(results).replace("\"level\": 0.15", "\"level\": 0.16"));
    says("a finding was changed", Ran.command("verify", plan, results).out());
  }

  @Test
  void explainSpeaksOfValuesAndNotOfBins() {
    String text = Ran.command("explain", plan).out();
    says("the median of (Y (if D were 1) minus Y (if D were 0))", text);
    says("limits the units that violate it to a share of 0.05", text);
    says("median: a search over programs", text);
    assertFalse(text.contains("its bins"), text);
  }

  @Test
  void theRegistrationDefinesQuantilesAndCitesItsSources() {
    assertEquals(0, Ran.command("register", plan, "--out", folder.resolve("out")).exit());
    String text = Ran.read(folder.resolve("out/registration.md"));
    List.of("the least value at which", "Makarov, G.", "Manski, C. F. (1997)", "Woodruff, R.")
        .forEach(expected -> says(expected, text));
  }

  @Test
  void theApiHasTheBoundsAtEachLevel() {
    Answer median = Plan.load(plan).run().answer("median", "baseline").orElseThrow();
    assertEquals(19, median.levels().size());
    for (Level level : median.levels()) {
      double quantile = 10 + Math.round(40 * level.level());
      assertTrue(level.lower() <= quantile && quantile <= level.upper(), level::toString);
      assertTrue(level.upper() - level.lower() <= 2, level::toString);
    }
    assertEquals("0.5: [30.0000, 30.0000]", median.levels().get(9).toString());
    assertEquals(30, median.number("levels.9.upper").orElseThrow());
  }

  @Test
  void initSuggestsTargetsThatRunWithoutARange() {
    Path started = folder.resolve("started.bracket");
    Ran.write(
        folder.resolve("trial.csv"),
        IntStream.range(0, 80)
            .mapToObj(i -> i % 2 + "," + (i % 10 == 0 ? "" : i + 0.5) + "\n")
            .collect(Collectors.joining("", "d,y\n", "")));
    Ran init =
        Ran.command(
            "init",
            folder.resolve("trial.csv"),
            "--treatment",
            "d",
            "--outcome",
            "y",
            "--design",
            "attrition",
            "--out",
            started);
    assertEquals(0, init.exit(), init.err());
    String text = Ran.read(started);
    for (String target : List.of("P[Y(1) > Y(0)]", "Q(0.5)[Y(1)]")) {
      says(target, text);
      Ran.write(started, text + "bound added: " + target + "\n");
      Ran ran = Ran.file(started, folder);
      assertTrue(ran.number("added", "/lower") <= ran.number("added", "/upper"));
    }
  }
}
