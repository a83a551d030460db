package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Exit codes, streams and files of {@code run} and {@code explain}. */
class RunTest {
  private static final String PLAN =
      """
      data "data.csv" { counts n }
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      bound ate: E[Y(1) - Y(0)]
      """;
  private static final String DATA =
      "Z,D,Y,n\n0,0,0,158\n0,0,1,14\n1,0,0,52\n1,0,1,12\n1,1,0,23\n1,1,1,78\n";

  @TempDir Path folder;

  @Test
  void anErrorLeavesEarlierOutputWhole() {
    String earlier = Ran.plan(folder, PLAN, DATA).out();
    assertEquals(2, Ran.plan(folder, PLAN + "bound", DATA).exit());
    assertEquals(3, Ran.plan(folder, PLAN, DATA + "1,1,7,1\n").exit());
    assertEquals(earlier, Ran.read(folder.resolve("out/results.json")));
    assertEquals(2, Ran.files(folder.resolve("out"), ".*").size());
  }

  @Test
  void usageErrorsExitWithTwoAndSayWhy() {
    Ran.plan(folder, PLAN, DATA);
    Path plan = folder.resolve("plan.bracket");
    Map.of(
            "registration lock, not a plan",
            Ran.command("run", folder.resolve("plan.lock")),
            "no such file",
            Ran.command("run", folder.resolve("absent.bracket")),
            "--threads",
            Ran.command("run", plan, "--threads", 0),
            "is a file, not a folder",
            Ran.command("run", plan, "--out", plan),
            "Unknown option",
            Ran.command("run", plan, "--fast"))
        .forEach(
            (message, ran) -> {
              assertEquals(2, ran.exit());
              assertTrue(ran.err().contains(message), ran.err());
            });
  }

  @Test
  void aFailedResultExitsWithOneAndTheOthersAreStillWritten() {
    Ran ran =
        Ran.plan(folder, PLAN.replace("counts n", "counts n; cluster Z") + "test fit: model", DATA);
    assertEquals(1, ran.exit());
    Ran written = new Ran(0, Ran.read(folder.resolve("out/results.json")), "");
    assertEquals("failed", written.result("fit").get("status").asText());
    assertEquals(0.3913, written.number("ate", "/lower"), 1e-4);
    assertTrue(
        written
            .result("ate")
            .at("/interval_failed/reason")
            .asText()
            .contains("fewer than two clusters"));
  }

  @Test
  void aModelBeyondReachIsRefusedWithItsSize() {
    String rows =
        IntStream.range(0, 2197)
            .mapToObj(c -> c / 169 + "," + c / 13 % 13 + "," + c % 13 + ",1\n")
            .collect(Collectors.joining());
    Ran ran = Ran.plan(folder, PLAN.replace("{0, 1}", "0..12"), "Z,D,Y,n\n" + rows);
    assertEquals(1, ran.exit());
    assertTrue(
        ran.err().contains("9.17e28 response types") && ran.err().contains("use fewer values"),
        ran.err());
  }

  @Test
  void explainCountsTypesWithoutListingThem() {
    Ran ran =
        Ran.command(
            "explain",
            Ran.write(
                folder.resolve("plan.bracket"),
                PLAN.replace("{0, 1}", "0..6")
                    + "assume a: forall j in D, z in Z: D(j) != j implies D(z) != j"));
    // There are 6,322 idempotent maps of seven points, each with any of 7^7 outcome types.
    assertTrue(ran.out().contains("5,206,438,846 of 678,223,072,849 response types"), ran.out());
  }

  @Test
  void aGuessAboutTheFileIsSaidBesideTheJson() {
    Ran ran = Ran.plan(folder, PLAN, DATA.replace(',', ';'));
    assertTrue(
        ran.err().contains("note: " + ran.json().at("/data/guesses/0").asText("no guess")),
        ran.err());
  }
}
