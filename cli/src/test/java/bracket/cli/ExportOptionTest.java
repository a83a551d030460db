package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which files a run writes, and which it leaves alone. */
class ExportOptionTest {
  private static final Path PLAN = Ran.ROOT.resolve("specs/vitamin-a.bracket");

  @TempDir Path folder;

  private List<String> written() {
    Path out = folder.resolve("out");
    return Ran.files(out, ".*").stream()
        .map(file -> out.relativize(file).toString().replace('\\', '/'))
        .toList();
  }

  @Test
  void exportsOnlyWhatIsAskedForAndPointsOutWhatIsLeftOver() {
    assertFalse(Ran.file(PLAN, folder).err().contains("note:"));
    assertEquals(List.of("report.html", "results.json"), written());
    assertFalse(
        Ran.file(PLAN, folder, "--export", "csv,TEX", "--export", "svg").err().contains("note:"));
    List<String> all =
        List.of(
            "figures/bounds.svg",
            "figures/densities.svg",
            "figures/diagram.svg",
            "report.html",
            "results.csv",
            "results.json",
            "tables/arms.tex",
            "tables/bounds.tex",
            "tables/sample.tex");
    assertEquals(all, written());
    assertTrue(
        Ran.file(PLAN, folder, "--export", "tex,svg")
            .err()
            .contains("results.csv; exports of an earlier run may be out of date"));
    assertEquals(all, written());
  }

  @Test
  void refusesAnUnknownFormat() {
    Ran ran = Ran.file(PLAN, folder, "--export", "xlsx");
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains("'xlsx' is not one of csv, tex, svg"), ran.err());
  }

  @Test
  void neverWritesOverTheData() {
    String counts = Ran.read(Ran.ROOT.resolve("specs/data/vitamin-a.csv"));
    Path data = Ran.write(folder.resolve("out/results.csv"), counts);
    Path plan =
        Ran.write(
            folder.resolve("plan.bracket"),
            Ran.read(PLAN).replace("data/vitamin-a.csv", "out/results.csv"));
    for (Ran ran :
        List.of(
            Ran.file(plan, folder, "--export", "csv"),
            Ran.file(PLAN, folder, "--export", "csv", "--data", data))) {
      assertEquals(2, ran.exit());
      assertTrue(ran.err().contains("is the data file"), ran.err());
    }
    assertEquals(counts, Ran.read(data));
    assertFalse(Ran.file(plan, folder).err().contains("note:"));
  }

  @Test
  void namesReachNoOtherFolderAndShareNoFile() {
    String sweeps =
        Stream.of("`../../a`", "`..:..:a`", "b", "B")
            .map(name -> "sweep " + name + ": ate relaxing no_defiers from 0 to 0.1 step 0.1\n")
            .collect(Collectors.joining());
    Ran.plan(
            folder,
            Ran.read(PLAN).replace("data/vitamin-a.csv", "data.csv") + sweeps,
            Ran.read(Ran.ROOT.resolve("specs/data/vitamin-a.csv")),
            "--export",
            "svg")
        .json();
    assertEquals(
        List.of(
            "figures/sweep-.._.._a-2.svg",
            "figures/sweep-.._.._a.svg",
            "figures/sweep-B-2.svg",
            "figures/sweep-b.svg"),
        written().stream().filter(file -> file.contains("sweep")).toList());
  }
}
