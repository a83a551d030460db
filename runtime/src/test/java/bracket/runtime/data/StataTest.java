package bracket.runtime.data;

import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.codes;
import static bracket.runtime.data.Read.damage;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.gzip;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.loads;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.predictor;
import static bracket.runtime.data.Read.units;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.DataSpec;
import bracket.runtime.data.StataWriter.Column;
import bracket.runtime.table.Table;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stata files give back what was written into them. */
class StataTest {
  @TempDir Path folder;

  private Path file(int release, boolean big, Column... columns) {
    return write(folder.resolve("data.dta"), StataWriter.write(release, big, columns));
  }

  private static Column arm(Object... codes) {
    return new Column(
        "arm",
        "byte",
        List.of(codes),
        Map.of(1, "Contrôle", 2, "Head Start", 9, "Refused", 2147483622, "Lost"),
        "%8.0g");
  }

  static Column[] mixed(int release) {
    return new Column[] {
      arm(1, 2, 2),
      new Column("note", release < 117 ? "str4" : "strL", List.of("a", "b", "a")),
      new Column("y", "double", List.of(0.5, ".", 2))
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {113, 114, 115, 117, 118, 119, 120, 121})
  void randomTablesRoundTrip(int release) {
    Random random = new Random(release);
    List<String> words = List.of("", "São Paulo", "twelve chars", "x");
    for (int trial = 0; trial < 12; trial++) {
      int rows = trial == 0 ? 3000 : 1 + random.nextInt(40);
      Function<Supplier<Object>, List<Object>> numeric =
          draw ->
              Stream.generate(
                      () -> {
                        int gap = random.nextInt(100);
                        return gap > 26 ? draw.get() : gap == 26 ? "." : "." + (char) ('a' + gap);
                      })
                  .limit(rows)
                  .toList();
      Supplier<List<String>> texts = () -> random.ints(rows, 0, 4).mapToObj(words::get).toList();
      List<Column> columns =
          new ArrayList<>(
              List.of(
                  new Column("b", "byte", numeric.apply(() -> random.nextInt(-127, 101))),
                  new Column("i", "int", numeric.apply(() -> random.nextInt(-32767, 32741))),
                  new Column(
                      "l", "long", numeric.apply(() -> random.nextInt(-2147483647, 2147483621))),
                  new Column(
                      "f", "float", numeric.apply(() -> random.nextInt(-999999, 999999) / 1000.0)),
                  new Column("größe", "double", numeric.apply(() -> random.nextGaussian() * 1e300)),
                  new Column("s", "str12", texts.get()),
                  new Column("t", release < 117 ? "str244" : "strL", texts.get()),
                  new Column("u", release < 117 ? "str20" : "strL", texts.get())));
      Collections.shuffle(columns, random);
      try (Table table =
          DataSource.file(file(release, trial % 2 == 0, columns.toArray(Column[]::new)))
              .open(DataSpec.NONE)) {
        assertEquals(columns.stream().map(Column::name).toList(), table.columns());
        for (int row = 0; row < rows; row++) {
          assertTrue(table.next());
          for (int c = 0; c < columns.size(); c++) {
            Object value = columns.get(c).values().get(row);
            if (columns.get(c).type().startsWith("str")) {
              assertEquals(value, table.text(c));
            } else {
              assertEquals(
                  value instanceof Number n ? n.doubleValue() : Double.NaN, table.number(c));
            }
          }
        }
        assertFalse(table.next());
      }
    }
  }

  @Test
  void theLargestValuesAreNotMissing() {
    Path file =
        file(
            118,
            false,
            new Column("b", "byte", List.of(100)),
            new Column("i", "int", List.of(32740)),
            new Column("l", "long", List.of(2147483620)));
    assertEquals(
        List.of(List.of(100.0, 32740.0, 2147483620.0)),
        units(dataset(file, "", number("b"), number("i"), number("l"))));
  }

  @ParameterizedTest
  @CsvSource({"113, true", "115, false", "117, true", "118, false", "119, true"})
  void codesAndLabelsServeAlike(int release, boolean big) {
    Path file = file(release, big, arm(1, 2, 2, 9, ".a"));
    assertEquals(List.of(0.0, 1.0, 1.0), values(file, "missing 9", codes("arm", 1, 2)));
    assertEquals(
        List.of(0.0, 0.0, 1.0),
        values(file, "missing \"refused\"", labels("arm", "head start", "Contrôle")));
    assertEquals(List.of(2.0, 2.0), values(file, "where arm == \"Head Start\"", number("arm")));
    assertEquals(List.of(1.0, 2.0, 2.0), values(file, "where arm < \"Refused\"", number("arm")));
    assertEquals(List.of(1.0, 9.0), values(file, "where arm in {Contrôle, 9}", number("arm")));
    assertRefused("did you mean 'Refused'", file, "where arm != \"Refuse\"", number("arm"));
    assertRefused("observation 4: error: '9' (labelled 'Refused')", file, "", codes("arm", 1, 2));
  }

  @Test
  void encodedNumeralsAreNotTakenForTheirCodes() {
    Path file =
        file(
            118, false, new Column("d", "long", List.of(1, 1, 2), Map.of(1, "0", 2, "1"), "%8.0g"));
    assertEquals(List.of(0.0, 0.0, 1.0), values(file, "", codes("d", 0, 1)));
    assertNoted("The labels of 'd' were used", dataset(file, "", codes("d", 0, 1)));
    assertNoted("the code 1 has the label '0'", dataset(file, "", codes("d", 0, 1, 2)));
    assertNoted("the code 1 has the label '0'", dataset(file, "where d == 1", number("d")));
  }

  @Test
  void floatsMatchTheDecimalsThatWereTyped() {
    Path file = file(114, true, new Column("x", "float", List.of(0.1, 0.3, 12345.67, -9.9)));
    assertEquals(List.of(0.1), values(file, "where x <= 0.1; missing -9.9", number("x")));
    assertEquals(1, values(file, "where x == 12345.67", number("x")).size());
    assertEquals(
        List.of(0.0, 1.0, 2.0, 3.0), values(file, "", codes("x", -9.9, 0.1, 0.3, 12345.67)));
  }

  @Test
  void datesCompareAsDates() {
    // 21915 is the first of January 2020.
    Path file =
        file(117, false, new Column("day", "int", List.of(21914, 21915, "."), Map.of(), "%td"));
    assertEquals(List.of(21915.0), values(file, "where day >= \"2020-01-01\"", number("day")));
  }

  @Test
  void longStringsGzipAndOtherEncodingsAreRead() {
    String essay = "word ".repeat(20_000) + "end";
    byte[] bytes =
        StataWriter.write(118, true, new Column("s", "strL", List.of(essay, "b", essay)));
    assertEquals(
        List.of(0.0, 0.0, 1.0),
        values(write(folder.resolve("d.dta.gz"), gzip(bytes, 1)), "", labels("s", essay, "b")));
    // These two bytes are "да" in Windows-1251.
    Path file = file(115, false, new Column("s", "str2", List.of("äà")));
    assertEquals(List.of(0.0), values(file, "encoding \"windows-1251\"", labels("s", "да")));
  }

  @ParameterizedTest
  @ValueSource(ints = {114, 118})
  void everyTruncationIsNamed(int release) {
    byte[] whole = StataWriter.write(release, false, mixed(release));
    // Before release 117, a file may end where its labels would start.
    int labels =
        release < 117
            ? new String(whole, StandardCharsets.ISO_8859_1).lastIndexOf("arm_l") - 4
            : -1;
    for (int length = 1;
        length < whole.length;
        length += length < 20 || length > whole.length - 120 ? 1 : 13) {
      if (length != labels) {
        assertRefused(
            "truncated",
            write(folder.resolve("cut.dta"), Arrays.copyOf(whole, length)),
            "",
            number("y"));
      }
    }
  }

  @Test
  void otherReleasesAndOtherFilesAreNamed() {
    assertRefused("release 110", file(110, false, arm(1)), "", number("arm"));
    assertRefused("release 122", file(122, false, arm(1)), "", number("arm"));
    assertRefused(
        "not a Stata file",
        write(folder.resolve("a.dta"), "a,b\n1,2\n".getBytes(StandardCharsets.UTF_8)),
        "",
        number("a"));
  }

  @ParameterizedTest
  @ValueSource(ints = {113, 117, 119})
  void damageGivesOnlyDataErrors(int release) {
    Random random = new Random(release);
    byte[] whole = StataWriter.write(release, true, mixed(release));
    ColumnRequest[] requests = {
      labels("arm", "Contrôle", "Head Start"), predictor("note"), number("y")
    };
    long loaded =
        IntStream.range(0, 200)
            .filter(i -> loads(write(folder.resolve("d.dta"), damage(whole, random)), requests))
            .count();
    assertTrue(loaded > 0 && loaded < 200);
  }
}
