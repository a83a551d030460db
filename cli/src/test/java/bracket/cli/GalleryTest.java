package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every plan in specs/, in both forms. */
class GalleryTest {
  @TempDir Path folder;

  static List<Path> plans() {
    return Ran.files(Ran.ROOT.resolve("specs"), ".*\\.(bracket|yaml)");
  }

  @ParameterizedTest
  @MethodSource("plans")
  void runsAndGivesTheSameBytesInTheOtherFormOnOneThread(Path plan) {
    Ran ran = Ran.file(plan, folder, "--threads", 2);
    JsonNode results = ran.json().get("results");
    assertFalse(results.isEmpty());
    assertFalse(
        ran.json().at("/plan/prose").asText().isEmpty(),
        "a plan of the gallery says what it is about");
    assertEquals(ran.out(), Ran.read(folder.resolve("out/results.json")));
    assertTrue(
        Ran.read(folder.resolve("out/report.html")).contains(results.get(0).get("name").asText()));

    for (Path data : Ran.files(plan.resolveSibling("data"), ".*\\.csv")) {
      Ran.write(folder.resolve("data").resolve(data.getFileName()), Ran.read(data));
    }
    boolean isYaml = plan.toString().endsWith(".yaml");
    Path other =
        Ran.write(
            folder.resolve(isYaml ? "other.bracket" : "other.yaml"),
            Ran.command("fmt", plan, "--to", isYaml ? "bracket" : "yaml").out());
    assertEquals(ran.out(), Ran.file(other, folder, "--threads", 1).out());
  }

  @ParameterizedTest
  @MethodSource("plans")
  void hasNoWarningAndTheStandardLayout(Path plan) {
    assertEquals("", Ran.command("check", plan).err());
    assertEquals(Ran.read(plan), Ran.command("fmt", plan).out());
    assertEquals(0, Ran.command("explain", plan).exit());
  }
}
