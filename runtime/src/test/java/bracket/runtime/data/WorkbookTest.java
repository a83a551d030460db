package bracket.runtime.data;

import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.codes;
import static bracket.runtime.data.Read.damage;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.loads;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.predictor;
import static bracket.runtime.data.Read.sorted;
import static bracket.runtime.data.Read.units;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.data.WorkbookWriter.Raw;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workbooks give back what was written into them. */
class WorkbookTest {
  @TempDir Path folder;

  private static Object[] row(Object... cells) {
    return cells;
  }

  private Path file(byte[] bytes) {
    return write(folder.resolve("data.xlsx"), bytes);
  }

  private Path column(Object... cells) {
    Object[][] rows =
        Stream.concat(Stream.of("x"), Arrays.stream(cells))
            .map(cell -> row(1, cell))
            .toArray(Object[][]::new);
    rows[0][0] = "one";
    return file(new WorkbookWriter(false).sheet("Data", rows).bytes());
  }

  @Test
  void randomTablesRoundTrip() {
    Random random = new Random(1);
    String[] labels = {"A & B", "São Paulo", "對照"};
    for (int trial = 0; trial < 30; trial++) {
      List<Object[]> rows = new ArrayList<>();
      if (random.nextBoolean()) {
        rows.addAll(List.of(row("Trial of y"), row("Exported:", 2020), row()));
      }
      rows.add(row(null, " Site", "Y ", "ok"));
      List<List<Double>> expected = new ArrayList<>();
      for (int i = random.nextInt(30); i >= 0; i--) {
        int site = random.nextInt(3);
        double y = random.nextGaussian();
        boolean ok = random.nextBoolean();
        rows.add(row(null, labels[site], random.nextBoolean() ? y : Double.toString(y), ok));
        expected.add(List.of((double) site, y, ok ? 1.0 : 0.0));
        if (random.nextInt(5) == 0) {
          rows.add(random.nextBoolean() ? row() : row(null, " ", null, 1));
        }
      }
      WorkbookWriter book = new WorkbookWriter(random.nextBoolean());
      if (random.nextBoolean()) {
        book.sheet("Codebook", row("name", "meaning"), row("site", "where"), row("y", "how much"));
      }
      Path file = file(book.sheet("Data", rows.toArray(Object[][]::new)).bytes());
      assertEquals(
          sorted(expected),
          units(dataset(file, "", labels("site", labels), number("y"), codes("ok", 0, 1))));
    }
  }

  @Test
  void twoSheetsThatFitNeedTheSetting() {
    Path file =
        file(
            new WorkbookWriter(false)
                .sheet("Pilot", row("x"), row(1))
                .sheet("Main", row("x"), row(2))
                .bytes());
    assertRefused("sheet \"Pilot\"", file, "", number("x"));
    assertEquals(List.of(2.0), values(file, "sheet \"main\"", number("x")));
    assertRefused("did you mean 'Pilot'", file, "sheet \"Pilots\"", number("x"));
  }

  @Test
  void theHeaderCanBeSet() {
    Path file =
        file(
            new WorkbookWriter(true)
                .sheet("S", row("x", "y"), row(), row("y", "x"), row(1, 2))
                .bytes());
    assertEquals(List.of(2.0), values(file, "header 3", number("x")));
  }

  @Test
  void formulasCountAsTheirSavedValues() {
    assertEquals(
        List.of(3.0),
        values(
            column(new Raw("", "<f>1+2</f><v>3</v>"), new Raw("t=\"str\"", "<f>\"\"</f><v></v>")),
            "",
            number("x")));
    assertEquals(
        List.of(1.0), values(column(new Raw("t=\"b\"", "<f>2&gt;1</f><v>1</v>")), "", number("x")));
    assertNoted(
        "Formulas in 'x' have no saved value",
        dataset(column(1, new Raw("", "<f>1+2</f>")), "", number("x")));
    assertRefused("have no saved value", column(new Raw("", "<f>1+2</f><v></v>")), "", number("x"));
  }

  @Test
  void errorCellsAreNotSilentlyMissing() {
    Path file =
        column(1, new Raw("t=\"e\"", "<f>NA()</f><v>#N/A</v>"), new Raw("t=\"e\"", "<v>#N/A</v>"));
    assertRefused("sheet 'Data', row 3: error: '#N/A'", file, "", number("x"));
    assertEquals(List.of(1.0), values(file, "missing \"#N/A\"", number("x")));
  }

  @Test
  void numbersTypedAsTextFollowOnlyOtherText() {
    assertEquals(List.of(1.234, 2.5), values(column("1,234", "2,5"), "", number("x")));
    assertRefused("thousands \",\"", column("1,234", 2.5), "", number("x"));
  }

  @Test
  void datesCompareAsDates() {
    // 43831 is the first of January 2020.
    Path file = column(new Raw("s=\"1\"", "<v>43830</v>"), new Raw("s=\"1\"", "<v>43831.5</v>"));
    assertEquals(List.of(43831.5), values(file, "where x == \"2020-01-01\"", number("x")));
  }

  @Test
  void brokenAndForeignFilesAreNamed() {
    byte[] whole = new WorkbookWriter(false).sheet("S", row("x"), row(1)).bytes();
    for (int length = 1; length < whole.length; length += 37) {
      assertRefused("truncated", file(Arrays.copyOf(whole, length)), "", number("x"));
    }
    assertRefused(
        "OpenDocument", file(WorkbookWriter.zip(Map.of("content.xml", ""))), "", number("x"));
    assertRefused(
        "zip archive", file(WorkbookWriter.zip(Map.of("data.csv", "x\n1"))), "", number("x"));
    assertRefused("a cell is longer", column("a".repeat(1_200_000)), "", number("x"));
    Map<String, String> parts = new WorkbookWriter(false).sheet("S", row("x"), row(1)).parts();
    parts.put("xl/sharedStrings.xml", "<si/>".repeat(14_000_000));
    assertRefused("limit of 64 MB", file(WorkbookWriter.zip(parts)), "", number("x"));
  }

  @Test
  void entitiesReadNoOtherFile() {
    Path other = write(folder, "12345");
    Map<String, String> parts =
        new WorkbookWriter(true).sheet("S", row("x"), row(new Raw("", "<v>&e;</v>"))).parts();
    parts.compute(
        "xl/worksheets/sheet1.xml",
        (name, xml) -> "<!DOCTYPE w [<!ENTITY e SYSTEM \"" + other.toUri() + "\">]>" + xml);
    assertFalse(loads(file(WorkbookWriter.zip(parts)), number("x")));
  }

  @Test
  void damagedPartsGiveOnlyDataErrors() {
    Random random = new Random(2);
    int loaded = 0;
    for (int trial = 0; trial < 150; trial++) {
      Map<String, String> parts =
          new WorkbookWriter(trial % 2 == 0)
              .sheet("S", row("x", "s"), row(1.5, "a"), row(true, "b"))
              .parts();
      String part = List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
      parts.compute(
          part,
          (name, xml) ->
              new String(
                  damage(xml.getBytes(StandardCharsets.UTF_8), random), StandardCharsets.UTF_8));
      loaded += loads(file(WorkbookWriter.zip(parts)), number("x"), predictor("s")) ? 1 : 0;
    }
    assertTrue(loaded > 0 && loaded < 150);
  }
}
