package bracket.runtime.data;

import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.assertWarned;
import static bracket.runtime.data.Read.codes;
import static bracket.runtime.data.Read.damage;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.gzip;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.loads;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.predictor;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.DataSpec;
import bracket.runtime.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SPSS and SAS files give the values that R's haven wrote into them, or reads from them. */
class HavenTest {
  @TempDir static Path folder;
  private static final List<String> MADE =
      new ArrayList<>(List.of("made-iris.sav", "made-iris.sas7bdat"));

  @BeforeAll
  static void runHaven() throws IOException, InterruptedException {
    if (!hasHaven()) {
      assertNotEquals("true", System.getenv("CI"), "R's haven must be installed in CI");
      System.err.println("SKIPPED: this test needs Rscript and the package haven");
      Assumptions.abort("haven is not installed");
    }
    double[] x =
        IntStream.range(0, 60).mapToDouble(i -> i == 7 ? Double.NaN : i * 5.5 - 9).toArray();
    for (boolean big : new boolean[] {false, true}) {
      for (int form = 0; form < 3; form++) {
        make(big + "-" + form + ".sav", SpssWriter.write(big, form, x.length, x));
        for (int word : new int[] {4, 8}) {
          String compression = List.of("none", "SASYZCRL", "SASYZCR2").get(form);
          make(
              big + "-" + word + compression + ".sas7bdat",
              new SasWriter(word, big, compression).write(x));
        }
      }
    }
    try (InputStream script = HavenTest.class.getResourceAsStream("haven.R")) {
      Files.copy(script, folder.resolve("haven.R"));
    }
    assertEquals(0, rscript("haven.R"), Files.readString(folder.resolve("log")));
  }

  private static boolean hasHaven() throws InterruptedException {
    try {
      return rscript("-e", "stopifnot(nzchar(system.file(package = 'haven')))") == 0;
    } catch (IOException e) {
      return false;
    }
  }

  private static int rscript(String... arguments) throws IOException, InterruptedException {
    ProcessBuilder command = new ProcessBuilder("Rscript");
    command.command().addAll(List.of(arguments));
    command.directory(folder.toFile()).redirectErrorStream(true);
    return command.redirectOutput(folder.resolve("log").toFile()).start().waitFor();
  }

  private static void make(String name, byte[] bytes) {
    write(folder.resolve("made-" + name), bytes);
    MADE.add("made-" + name);
  }

  static List<String> made() {
    return MADE;
  }

  static List<String> endings() {
    return List.of("-plain.sav", "-bytecode.sav", ".zsav", ".sas7bdat", "-5.xpt", "-8.xpt");
  }

  private static void assertHolds(String listing, String file) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(listing));
    try (Table table = DataSource.file(folder.resolve(file)).open(DataSpec.NONE)) {
      assertEquals(lines.get(0), String.join("\t", table.columns()));
      for (String line : lines.subList(1, lines.size())) {
        assertTrue(table.next());
        String[] cells = line.split("\t", -1);
        for (int c = 0; c < cells.length; c++) {
          if (cells[c].matches("NaN|-?0x.*")) {
            assertEquals(Double.parseDouble(cells[c]) + 0.0, table.number(c), table.place());
          } else {
            assertEquals(cells[c], table.text(c), table.place());
          }
        }
      }
      assertFalse(table.next());
    }
  }

  @ParameterizedTest
  @MethodSource("endings")
  void everyValueComesBackExactly(String ending) throws IOException {
    assertHolds("random.tsv", "random" + ending);
    if (!ending.equals("-5.xpt")) {
      assertHolds("long.tsv", "long" + ending);
    }
  }

  @ParameterizedTest
  @MethodSource("made")
  void otherProgramsFilesAreReadAsHavenReadsThem(String file) throws IOException {
    assertHolds(file + ".tsv", file);
  }

  @ParameterizedTest
  @MethodSource("endings")
  void datesCompareAsDates(String ending) {
    Path file = folder.resolve("dates" + ending);
    assertEquals(List.of(2.0), values(file, "where day >= \"2020-01-01\"", number("id")));
    assertEquals(List.of(1.0), values(file, "where day == \"2019-12-31\"", number("id")));
    assertEquals(List.of(2.0), values(file, "where time == \"2020-01-01\"", number("id")));
    assertEquals(List.of(1.0), values(file, "where time == \"1959-12-31\"", number("id")));
    assertWarned("holds dates", dataset(file, "where day > 2020", number("id")));
  }

  @ParameterizedTest
  @MethodSource("endings")
  void paddingIsNoRowAndNamesDoNotMatter(String ending) throws IOException {
    byte[] packed = gzip(Files.readAllBytes(folder.resolve("short" + ending)), 1);
    Path file = write(folder.resolve("packed"), packed);
    assertEquals(List.of(1.0, 2.0, 3.0), values(file, "", number("x")));
    assertRefused("no row of data", folder.resolve("empty" + ending), "", number("x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"special.sas7bdat", "special.xpt"})
  void specialMissingValuesAreMissing(String file) {
    assertEquals(List.of(0.0, 1.0), values(folder.resolve(file), "", number("x")));
  }

  @ParameterizedTest
  @MethodSource("endings")
  void numbersStoredAsTextAreNotCalledLabels(String ending) {
    assertRefused("holds numbers as text", folder.resolve("typed" + ending), "", number("x"));
    assertRefused("holds numbers as text", folder.resolve("typed" + ending), "", number("y"));
  }

  private static List<Double> ids(String condition) {
    return values(folder.resolve("survey.sav"), "where " + condition, number("id"));
  }

  @Test
  void userMissingValuesAreMissingAndReported() {
    assertEquals(List.of(5.0, 6.0), ids("missing(arm)"));
    assertEquals(List.of(1.0, 5.0, 6.0), ids("missing(income)"));
    assertEquals(List.of(2.0, 3.0, 4.0), ids("missing(age)"));
    assertEquals(List.of(4.0, 6.0), ids("missing(sex)"));
    assertEquals(List.of(4.0, 5.0), ids("missing(region)"));
    Path file = folder.resolve("survey.sav");
    assertNoted("the lowest value to -1, 999.", dataset(file, "", number("income")));
    assertNoted("missing: 'none', 'refused'.", dataset(file, "", predictor("region")));
    assertEquals(List.of(), dataset(file, "", number("id")).summary().guesses());
  }

  @Test
  void numbersServeByCodeOrByLabel() {
    Path file = folder.resolve("survey.sav");
    assertEquals(List.of(0.0, 1.0, 1.0), values(file, "missing 8", codes("arm", 1, 2)));
    assertEquals(
        List.of(0.0, 0.0, 1.0),
        values(file, "missing \"Moved\"", labels("arm", "Head Start", "Control")));
    assertEquals(List.of(2.0, 3.0), ids("arm == \"Head Start\""));
    assertRefused("observation 4: error: '8' (labelled 'Moved')", file, "", codes("arm", 1, 2));
  }

  @Test
  void stringsServeByCodeOrByLabel() {
    Path file = folder.resolve("survey.sav");
    List<Double> levels = List.of(0.0, 1.0, 1.0);
    assertEquals(levels, values(file, "missing \"U\"", labels("sex", "Male", "female")));
    assertEquals(levels, values(file, "missing \"Unknown\"", labels("sex", "M", "F")));
    assertRefused("'U' (labelled 'Unknown')", file, "", labels("sex", "Male", "Female"));
    assertEquals(List.of(2.0, 3.0), ids("sex == \"Female\""));
    assertEquals(List.of(1.0, 5.0), ids("sex != \"F\""));
    assertEquals(List.of(1.0, 2.0, 5.0), ids("sex == sex_code"));
    assertEquals(List.of(1.0, 3.0, 6.0), ids("region == \"North America\""));
    assertEquals(List.of(2.0), ids("region in {Europe}"));
    assertEquals(List.of(2.0, 6.0), ids("answer == \"No\""));
    assertEquals(List.of(2.0, 6.0), ids("answer == 2"));
    assertWarned("9 (labelled 'Refused')", dataset(file, "", number("answer")));
  }

  @ParameterizedTest
  @ValueSource(strings = {".rds", "-xz.rds", "-text.rds", ".RData", "-bzip2.rda"})
  void filesOfRAreSentToThePackages(String ending) {
    assertRefused(
        "bracket::run(plan, data = frame)", folder.resolve("frame" + ending), "", number("x"));
  }

  @ParameterizedTest
  @MethodSource("endings")
  void truncationIsNamed(String ending) throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve("dates" + ending));
    for (int length = whole.length - 9; length > 0; length -= 1 + whole.length / 25) {
      Path file = write(folder.resolve("cut" + ending), Arrays.copyOf(whole, length));
      // A transport file that ends with its headers is a whole one without rows.
      if (!ending.endsWith("xpt") || length != whole.length - 80) {
        assertRefused("truncated", file, "", number("id"));
      }
    }
  }

  @Test
  void shortIbmNumbersAreTheDecimalsThatWereTyped() throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("short-5.xpt")));
    // The variable's length becomes 4, and its six values -118.625, 0, 0.1, 1, . and .B.
    bytes.putShort(644, (short) 4).position(bytes.limit() - 80);
    IntStream.of(0xC276A000, 0, 0x40199999, 0x41100000, 0x2E000000, 0x42000000)
        .forEach(bytes::putInt);
    assertEquals(
        List.of(-118.625, 0.0, 0.1, 1.0),
        values(write(folder.resolve("four.xpt"), bytes.array()), "", number("x")));
  }

  @Test
  void aTransportFileMustHoldOneWholeDataSet() throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve("random-8.xpt"));
    Path file = write(folder.resolve("odd.xpt"), Arrays.copyOf(whole, whole.length - 80));
    assertRefused("inside observation 1500", file, "", number("real"));
    String one = Files.readString(folder.resolve("short-8.xpt"), StandardCharsets.ISO_8859_1);
    Files.writeString(file, one + one.substring(240), StandardCharsets.ISO_8859_1);
    assertRefused("more than one data set", file, "", number("x"));
    String counted = one.replaceFirst("(OBSV8 .{22})0{30}", "$1%15d%15s".formatted(11, ""));
    Files.writeString(file, counted, StandardCharsets.ISO_8859_1);
    assertRefused("too soon for its 11 rows", file, "", number("x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"survey.sav", "dates.zsav", "dates-8.xpt"})
  void damageGivesOnlyDataErrors(String name) throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve(name));
    Random random = new Random(1);
    ColumnRequest[] requests = {number("id"), predictor(name.contains("dates") ? "day" : "region")};
    long loaded =
        IntStream.range(0, 80)
            .filter(i -> loads(write(folder.resolve("damaged"), damage(whole, random)), requests))
            .count();
    assertTrue(loaded > 0 && loaded < 80);
  }
}
