package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.api.BracketException;
import bracket.api.Plan;
import bracket.compiler.plan.Hashes;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on a plan with several samples. */
class SamplesCommandsTest {
  private static final String VARIABLES =
      "treatment D in {0, 1}\noutcome Y(D) in {0, 1}\nbound both: P[Y(1) > Y(0)]\n";
  private static final String TRIAL = "data trial \"trial.csv\" { counts n; randomizes D }\n";
  private static final String SURVEY = "data survey \"survey.csv\" { counts n; delimiter \";\" }\n";

  @TempDir Path folder;

  private Path plan(String text) {
    Ran.write(folder.resolve("trial.csv"), "D,Y,n\n0,0,986\n0,1,14\n1,0,984\n1,1,16\n1,,7\n");
    Ran.write(folder.resolve("survey.csv"), "D;Y;n\n0;0;972\n0;1;28\n1;0;998\n1;1;2\n");
    return Ran.write(folder.resolve("plan.bracket"), "edition 2\n" + text + VARIABLES);
  }

  private Path otherTrial() {
    return Ran.write(folder.resolve("a=b.csv"), "D,Y,n\n0,0,986\n0,1,14\n1,0,900\n1,1,100\n");
  }

  @Test
  void eachSampleHasItsAccountAndHash() {
    JsonNode data = Ran.file(plan(TRIAL + SURVEY), folder).json().get("data");
    assertEquals(
        Hashes.of(Ran.read(folder.resolve("trial.csv"))), data.at("/samples/1/sha256").asText());
    assertEquals(7, data.at("/samples/1/arms/1/units_dropped").asInt());
    assertEquals(4000, data.get("units").asInt());
    String report = Ran.read(folder.resolve("out/report.html"));
    assertTrue(
        report.contains("SHA-256 of survey")
            && report.contains("rows used in trial")
            && report.contains("D is seen only in survey"));
  }

  @Test
  void theArmsUnitsAndMeansAreShown() {
    JsonNode arms =
        Ran.file(plan(TRIAL + SURVEY + "label Y \"death\" {1: \"<died>\"}\n"), folder)
            .json()
            .at("/by_arm/arms");
    assertEquals(
        "[{\"name\":\"survey\",\"units\":2000,\"means\":[0.5,0.015]},{\"name\":\"D = 0 in"
            + " trial\",\"units\":1000,\"means\":[null,0.014]},{\"name\":\"D = 1 in"
            + " trial\",\"units\":1000,\"means\":[null,0.016]}]",
        arms.toString());
    assertTrue(Ran.read(folder.resolve("out/report.html")).contains("Units and means by arm"));
  }

  @Test
  void neitherTheOrderOfSamplesNorTheFormMatters() {
    JsonNode first = Ran.file(plan(TRIAL + SURVEY), folder).json();
    Path yaml =
        Ran.write(
            folder.resolve("plan.yaml"),
            Ran.command("fmt", plan(SURVEY + TRIAL), "--to", "yaml").out());
    JsonNode second = Ran.file(yaml, folder).json();
    assertEquals(first.get("results"), second.get("results"));
    assertEquals(first.at("/plan/fingerprint"), second.at("/plan/fingerprint"));
    assertNotEquals(
        first.at("/plan/fingerprint"),
        Ran.file(plan(TRIAL.replace("; randomizes D", "") + SURVEY), folder)
            .json()
            .at("/plan/fingerprint"));
  }

  @Test
  void theFlagAndTheJavaPackageReplaceOneSample() {
    Path plan = plan(TRIAL + SURVEY);
    assertEquals(
        0.086,
        Ran.file(plan, folder, "--data", "trial=" + otherTrial()).number("both", "/lower"),
        1e-12);
    assertEquals(
        0.086,
        Plan.load(plan)
            .runWithFiles(Map.of("trial", otherTrial()))
            .answers()
            .get(0)
            .number("lower")
            .orElseThrow(),
        1e-12);
    Map<String, List<Integer>> columns =
        Map.of("D", List.of(0, 0, 1, 1), "Y", List.of(0, 1, 0, 1), "n", List.of(986, 14, 900, 100));
    assertEquals(
        0.086,
        Plan.load(plan)
            .runWithColumns(Map.of("trial", columns))
            .answers()
            .get(0)
            .number("lower")
            .orElseThrow(),
        1e-12);
    assertThrows(BracketException.class, () -> Plan.load(plan).run(columns));
  }

  @Test
  void aFileOfAnUnnamedSampleMayHoldAnEqualsSign() {
    assertEquals(
        0.086,
        Ran.file(plan("data { counts n; randomizes D }\n"), folder, "--data", otherTrial())
            .number("both", "/lower"),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          other.csv => so other data must name theirs
          trail=other.csv => did you mean 'trial'?
          trial= => names no file
          """)
  void aFlagThatFitsNoSampleIsRefused(String flag, String message) {
    Ran ran = Ran.file(plan(TRIAL + SURVEY), folder, "--data", flag);
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains(message), ran.err());
  }

  @Test
  void verifyNamesTheSampleThatChanged() {
    Path plan = plan(TRIAL + SURVEY);
    Ran.file(plan, folder).json();
    Path results = folder.resolve("out/results.json");
    assertTrue(Ran.command("verify", plan, results).out().contains("both: [1/500, 2/125]"));
    Ran changed = Ran.command("verify", plan, results, "--data", "trial=" + otherTrial());
    assertEquals(1, changed.exit());
    assertTrue(
        changed.out().contains("data trial: these results come from other data"), changed.out());
  }

  @Test
  void deriveGivesTianAndPearlsFormulas() {
    String derived = Ran.command("derive", plan(TRIAL + SURVEY)).out();
    assertTrue(
        derived.contains("lower = max of 4 terms")
            && derived.contains("p(0,0|survey,*) + p(1,1|survey,*)\n"),
        derived);
    assertFalse(derived.contains(" = 0\n"), derived);
  }
}
