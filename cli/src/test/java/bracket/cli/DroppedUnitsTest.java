package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dropped units are counted in every output, and warned of where the population changes. */
class DroppedUnitsTest {
  private static final String TRIAL =
      """
      inference { intervals none }
      randomized treatment D in {0, 1} from d
      outcome Y(D) in {0, 1} from y
      bound ate: E[Y(1) - Y(0)]
      """;
  private static final String ROWS = "d,y,k,n/0,0,1,100/0,1,1,100/1,0,1,100/1,1,1,100/";
  private static final String LOSSES = ROWS + "0,,1,7/0,,1,3/1,,1,20/,1,1,5/pilot,1,0,1000/1,1,0,2";

  @TempDir Path folder;

  private Ran run(String settings, String model, String rows, Object... flags) {
    return Ran.plan(
        folder,
        "data \"data.csv\" { counts n; " + settings + " }\n" + model,
        rows.replace('/', '\n'),
        flags);
  }

  private static void assertHas(String part, String whole) {
    assertTrue(whole.contains(part), () -> "'" + part + "' is not in: " + whole);
  }

  @Test
  void unitsAreCountedByCauseAndArm() {
    JsonNode data = run("where k == 1", TRIAL, LOSSES, "--export", "tex").json().get("data");
    assertEquals(1037, data.get("units_dropped").asInt());
    assertEquals(
        """
        [{"cause":"does not match 'where'","rows":2,"units":1002},\
        {"cause":"missing d","rows":1,"units":5},{"cause":"missing y","rows":3,"units":30}]\
        """,
        data.get("dropped").toString());
    assertEquals(
        """
        {"name":"D = 0","units_used":200,"units_dropped":10,\
        "dropped":[{"cause":"missing y","rows":2,"units":10}]}\
        """,
        data.at("/arms/0").toString());
    assertEquals(22, data.at("/arms/1/units_dropped").asInt());

    String terminal =
        Ran.command("run", folder.resolve("plan.bracket"), "--out", folder.resolve("again")).out();
    assertHas("3 dropped: missing y (30 units: 10 with D = 0; 20 with D = 1)", terminal);
    assertHas("1 dropped: missing d (5 units)", terminal);
    assertHas("Arm unknown", Ran.read(folder.resolve("out/report.html")));
    String latex = Ran.read(Ran.files(folder.resolve("out"), ".*sample.*\\.tex").get(0));
    assertHas("Read & 10 & 1,437 & 210 & 222 & 1,005", latex);
    assertHas("Used & 4 & 400 & 200 & 200 & 0", latex);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0,,1,60/1,,1,60     | 120 of 520 units (23.1%) were dropped (missing y)
          0,,1,2/1,,1,30      | arms: 2 of 202 (1.0%) with D = 0, 30 of 230 (13.0%) with D = 1
          0,1,,2/1,1,,30      | Missing values drop different shares
          0,1,0,20/1,1,0,200  | 'where' drops different shares
          0,,1,10/1,,1,14     |
          0,1,0,900/1,1,0,910 |
          """)
  void onlyALossThatChangesThePopulationIsWarnedOf(String rows, String warning) {
    Ran ran = run("where k == 1", TRIAL, ROWS + rows);
    assertEquals(warning == null ? 0 : 1, ran.json().get("warnings").size(), ran.err());
    if (warning != null) {
      assertHas(warning, ran.err());
    }
  }

  @Test
  void theLossOfAWholeValueIsWarnedOf() {
    String model =
        """
        inference { intervals none }
        treatment D in {0, 1} from d
        outcome Y(D) in {0, 1} from y
        selection S(Y) in {0, 1} from k
        bound ate: E[Y(1) - Y(0)]
        """;
    assertHas(
        "All 9 units with S = 0 were dropped (missing d)", run("", model, ROWS + ",,0,9").err());
    assertHas(
        "All 9 units with S = 0 were dropped (does not",
        run("where k == 1", model, ROWS + "1,,0,9").err());
    assertHas("change the share that is selected", run("", model, ROWS + ",,0,30/1,,0,5").err());
  }

  @Test
  void estimatesWarnToo() {
    String estimate = "estimate m: mean(y | d == 1)\n";
    assertHas("300 of 700 units", run("", estimate, ROWS + "1,,1,300").err());
  }

  @Test
  void aDroppedRowDoesNotDecideHowTheOthersAreRead() {
    Ran ran = run("where k == 1", TRIAL, ROWS + "\"0,5\",x,0,\"1,5\"/1,1.0,1,2.0");
    assertEquals(402, ran.json().at("/data/units").asInt());
    assertEquals(0, ran.json().at("/data/guesses").size());
  }

  @Test
  void aDroppedCountFollowsTheMarksOfTheRowsBelowIt() {
    Ran ran = run("", TRIAL, "d;y;n/0;;1.500/0;1;2.000.000/1;1;3");
    assertEquals(1500, ran.json().at("/data/units_dropped").asInt());
  }

  @Test
  void verifyChecksTheCountsThatResultsHave() {
    JsonNode results = run("where k == 1", TRIAL, LOSSES).json();
    ObjectNode data = (ObjectNode) results.get("data");
    data.put("units_dropped", 0);
    assertTrue(verify(results).exit() != 0);
    data.remove(List.of("units_dropped", "arms", "warnings"));
    data.get("dropped").forEach(cause -> ((ObjectNode) cause).remove("units"));
    assertEquals(0, verify(results).exit());
  }

  private Ran verify(JsonNode results) {
    return Ran.command(
        "verify",
        folder.resolve("plan.bracket"),
        Ran.write(folder.resolve("edited.json"), results.toString()));
  }
}
