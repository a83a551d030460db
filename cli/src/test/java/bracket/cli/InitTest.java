package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Starter plans run as they are written, and give the numbers that the data imply. */
class InitTest {
  @TempDir Path folder;

  /**
   * Simulated: two arms of 200, in which every column follows a fixed pattern of the row's number.
   */
  private Path trial() {
    StringBuilder text = new StringBuilder("Arm;took it;mood;seen;wage;age;region;village\n");
    for (int i = 0; i < 400; i++) {
      boolean treated = i % 2 == 1;
      int unit = i / 2;
      boolean took = unit % 10 < (treated ? 7 : 2);
      boolean seen = unit % 20 < (treated ? 18 : 15);
      text.append(
          String.join(
              ";",
              treated ? "Cash" : "Control",
              took ? "yes" : "no",
              took && unit % 5 < 2 ? "happy" : "flat",
              seen ? "2" : "1",
              seen ? (10 + unit % 37 + (treated ? 3 : 0)) + ",5" : "",
              "" + (20 + i * 7 % 31),
              "north south west".split(" ")[i % 3],
              "" + unit % 50 + "\n"));
    }
    return Ran.write(folder.resolve("data/trial.csv"), text.toString());
  }

  private Ran run(String name, String... flags) {
    Path plan = folder.resolve("plans").resolve(name);
    Ran made =
        Ran.command(
            Stream.concat(Stream.of("init", trial(), "--out", plan), Arrays.stream(flags))
                .toArray());
    assertEquals(0, made.exit(), made.err());
    assertEquals("", Ran.command("check", plan).err(), Ran.read(plan));
    assertEquals(0, Ran.command("fmt", "--check", plan).exit(), Ran.read(plan));
    Ran.write(
        plan,
        Ran.read(plan)
            + (name.endsWith("yaml")
                ? "inference: {intervals: none}"
                : "inference { intervals none }"));
    return Ran.file(plan, folder);
  }

  private Ran init(String rows) {
    Path data = Ran.write(folder.resolve("small.csv"), "id,z,d,y\n" + rows);
    return Ran.command("init", data, "--instrument", "z", "--treatment", "d", "--outcome", "y");
  }

  @Test
  void labelsAreOrderedByWhatTheySay() {
    String plan =
        init("1,Intervention,10 mg,5-10\n2,Standard care,5 mg,<5\n3,Intervention,none,>10\n").out();
    assertTrue(plan.contains("{\"Standard care\", \"Intervention\"}"), plan);
    assertTrue(plan.contains("{\"none\", \"5 mg\", \"10 mg\"}"), plan);
    assertTrue(plan.contains("{\"<5\", \"5-10\", \">10\"}"), plan);
  }

  @Test
  void aLabelThatSoundsMissingIsPointedOut() {
    String plan = init("1,0,0,No\n2,1,1,Yes\n3,1,0,N/A\n").out();
    assertTrue(plan.contains("--missing \"N/A\""), plan);
  }

  @Test
  void aRowOfTotalsGivesNoValueToADomain() {
    Ran ran = init("1,0,0,1\n2,1,1,1\n3,1,1,0\nSum,2,2,2\n");
    assertEquals(3, ran.exit());
    assertTrue(
        ran.err().contains("small.csv:5: error: this looks like a row of totals"), ran.err());
  }

  @Test
  void theOutcomeIsNoCovariate() {
    Ran ran =
        Ran.command(
            "init",
            trial(),
            "--design",
            "weighting",
            "--treatment",
            "arm",
            "--outcome",
            "wage",
            "--covariates",
            "age,wage");
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains("'wage' is the outcome"), ran.err());
  }

  @Test
  void adviceOnARangeIsInThePlansOwnForm() {
    Path plan = folder.resolve("range.yaml");
    Ran.command(
        "init",
        trial(),
        "--design",
        "attrition",
        "--treatment",
        "arm",
        "--outcome",
        "wage",
        "--out",
        plan);
    assertTrue(Ran.read(plan).contains("'range: [0, 100]'"), Ran.read(plan));
  }

  @ParameterizedTest
  @ValueSource(strings = {"plan.bracket", "plan.yaml"})
  void anInstrumentGivesTheWaldRatio(String name) {
    Ran ran = run(name, "--instrument", "arm", "--treatment", "took it", "--outcome", "mood");
    // Takers are 70% and 20%; the happy, 40% and 20%.
    assertEquals((0.4 - 0.2) / (0.7 - 0.2), ran.number("late", "/lower"), 1e-9);
    assertEquals(0.4, ran.number("late", "/upper"), 1e-9);
  }

  @Test
  void aMechanismIsTested() {
    Ran ran =
        run(
            "plan.bracket",
            "--treatment",
            "Arm",
            "--mediator",
            "took it",
            "--outcome",
            "wage",
            "--cluster",
            "village");
    assertEquals(50, ran.json().at("/data/clusters").asInt());
    assertEquals("ok", ran.result("mediated").get("status").asText());
    assertEquals("ok", ran.result("affected").get("status").asText());
  }

  @Test
  void attritionIsSeenInAColumnOrInTheOutcome() {
    Ran named = run("a.bracket", "--treatment", "Arm", "--selection", "seen", "--outcome", "wage");
    Ran implied =
        run("b.bracket", "--design", "attrition", "--treatment", "Arm", "--outcome", "wage");
    assertEquals(400, implied.json().at("/data/rows_used").asInt());
    assertEquals(named.number("effect", "/lower"), implied.number("effect", "/lower"));
    // Everyone's effect is 3.
    assertTrue(named.number("effect", "/lower") < 3 && 3 < named.number("effect", "/upper"));
  }

  @Test
  void weightingWorksWithAndWithoutMediators() {
    Ran plain =
        run(
            "a.bracket",
            "--design",
            "weighting",
            "--treatment",
            "Arm",
            "--outcome",
            "mood",
            "--covariates",
            "age,region");
    assertEquals(0.2, plain.number("total", "/lower"), 0.02);
    Ran full =
        run(
            "b.bracket",
            "--design",
            "weighting",
            "--treatment",
            "Arm",
            "--outcome",
            "wage",
            "--covariates",
            "age",
            "--mediators",
            "mood");
    assertEquals(
        full.number("total", "/lower"),
        full.number("direct", "/lower") + full.number("indirect", "/lower"),
        1e-9);
  }

  @Test
  void severalArmsAndMediatorsAreChecked() {
    Ran made =
        Ran.command(
            "init",
            trial(),
            "--treatment",
            "region",
            "--mediators",
            "seen,took it",
            "--outcome",
            "mood");
    assertEquals(
        "", Ran.command("check", Ran.write(folder.resolve("p.bracket"), made.out())).err());
    assertTrue(made.out().contains("full_mediation(M1, M2)"), made.out());
  }

  @Test
  void likelyCodesArePointedOutAndCanBeGiven() {
    Path data = Ran.write(folder.resolve("d.csv"), "z,d,y\n0,0,1\n1,1,0\n1,0,-99\n");
    List<Object> command =
        List.of("init", data, "--instrument", "z", "--treatment", "d", "--outcome", "y");
    assertTrue(Ran.command(command.toArray()).out().contains("# If -99 marks a missing value"));
    String plan =
        Ran.command(
                Stream.concat(command.stream(), Stream.of("--missing=-99", "--read", "delimiter=,"))
                    .toArray())
            .out();
    assertTrue(plan.contains("missing -99") && plan.contains("in {0, 1} from y"), plan);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --outcome wage                                              | 2 | has: Arm, took it, mood
          --treatment Arm --outcome wage                              | 2 | choose a design
          --treatment Arm --outcome wage --design mechanism           | 2 | needs --mediator
          --treatment Arm --outcome wage --instrument seen --selection seen | 2 | no use for --selection
          --treatment Arm --outcome wage --mediator seen --read decimal=x | 2 | 'decimal' is
          --treatment Arm --outcome wage --mediator age               | 3 | more than 10 values
          --treatment Arm --outcome wages --mediator seen             | 3 | did you mean 'wage'
          """)
  void mistakesAreNamed(String flags, int exit, String mention) {
    Ran ran =
        Ran.command(
            Stream.concat(Stream.of("init", trial()), Arrays.stream(flags.split(" "))).toArray());
    assertEquals(exit, ran.exit(), ran.err());
    assertTrue(ran.err().contains(mention), ran.err());
  }

  @Test
  void noPlanIsOverwritten() {
    Path plan = Ran.write(folder.resolve("plan.bracket"), "# mine");
    assertEquals(
        2,
        Ran.command(
                "init",
                trial(),
                "--treatment",
                "Arm",
                "--mediator",
                "seen",
                "--outcome",
                "mood",
                "--out",
                plan)
            .exit());
    assertEquals("# mine", Ran.read(plan));
  }
}
