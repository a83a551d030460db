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
import static bracket.runtime.data.Read.sorted;
import static bracket.runtime.data.Read.units;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.plan.Hashes;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a table is saved as text, it gives the same units, or a message that names the cause. */
class DelimitedTest {
  private static final String[] SITES = {"Head Start", "São Paulo", "a,b;c|d", "say \"no\"", "x"};

  @TempDir Path folder;

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** In the table below, a slash ends a line. */
  private Path text(String lines) {
    return write(folder, lines.replace("/", "\n").replace("\\t", "\t"));
  }

  @Test
  void severalSummariesUnderATableAreRefused() {
    String body = "id,x/" + "7,1/".repeat(30);
    assertRefused(
        ":32: error: this looks like a row of totals",
        text(body + "Total,30/Mean,1/SD,0/N,30"),
        "",
        number("x"));
    assertDoesNotThrow(() -> dataset(text(body + "Total,1/".repeat(30)), "", number("x")));
  }

  @Test
  void randomDialectsGiveTheSameUnits() {
    ColumnRequest[] requests = {labels("site", SITES), codes("took", 0, 1), number("pay")};
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      List<List<Double>> expected = new ArrayList<>();
      String text = table(random, expected);
      String charset =
          any(random, List.of("UTF-8", "UTF-8", "windows-1252", "UTF-16LE", "UTF-16BE"));
      boolean marked = charset.startsWith("UTF") && random.nextBoolean();
      byte[] bytes = ((marked ? "\uFEFF" : "") + text).getBytes(Charset.forName(charset));
      Path file =
          write(folder.resolve("data.csv"), random.nextInt(5) == 0 ? gzip(bytes, 1) : bytes);
      assertEquals(
          sorted(expected),
          assertDoesNotThrow(() -> units(dataset(file, "", requests)), text),
          text);
    }
  }

  private static String table(Random random, List<List<Double>> units) {
    String delimiter = any(random, List.of(",", ";", "\t", "|", "   ", ", ", " ; "));
    boolean aligned = delimiter.equals("   ");
    boolean quoteAll = random.nextInt(3) == 0;
    boolean rowNames = random.nextInt(4) == 0;
    String end = !aligned && !rowNames && random.nextInt(4) == 0 ? delimiter : "";
    char decimal = random.nextBoolean() ? '.' : ',';
    String thousands = any(random, List.of("", "", "\u00A0", "'", decimal == '.' ? "," : "."));
    Function<List<String>, String> line =
        fields ->
            fields.stream()
                    .map(
                        field ->
                            quoteAll
                                    || field.matches("(?s).*[\"\\n].*|r[0-9]+")
                                    || field.contains(
                                        delimiter.equals("\t") || aligned
                                            ? delimiter.substring(0, 1)
                                            : delimiter.strip())
                                ? '"' + field.replace("\"", "\"\"") + '"'
                                : field)
                    .collect(Collectors.joining(delimiter))
                + end;
    List<String> lines = new ArrayList<>();
    if (delimiter.length() == 1 && random.nextInt(5) == 0) {
      lines.add("sep=" + delimiter);
    }
    if (random.nextInt(3) == 0) {
      lines.addAll(
          List.of(
              any(
                  random,
                  List.of("Étude: pay, by site", "\"Wave 2\" of the trial", "# site took pay")),
              ""));
    }
    lines.add(
        line.apply(List.of(any(random, List.of("site", "Site", "SITE")), "note", "took", "pay")));
    for (int row = random.nextInt(2, 20); row > 0; row--) {
      int site = random.nextInt(SITES.length);
      int took = random.nextInt(2);
      long cents =
          random.nextLong(-300_000_000, 300_000_000) / any(random, List.of(1, 1000, 100_000));
      units.add(List.of((double) site, (double) took, cents / 100.0));
      String pay =
          String.format(Locale.ROOT, "%,.2f", cents / 100.0)
              .replace(",", "_")
              .replace('.', decimal)
              .replace("_", thousands);
      List<String> fields =
          new ArrayList<>(
              List.of(
                  random.nextInt(5) == 0 ? SITES[site].toUpperCase(Locale.ROOT) : SITES[site],
                  any(random, List.of("NA", "two\nlines", "7")),
                  any(
                      random,
                      List.of("" + took, "" + took + decimal + "0", took == 1 ? "TRUE" : "false")),
                  pay));
      if (rowNames) {
        fields.add(0, "r" + row);
      }
      lines.add(line.apply(fields));
      if (random.nextInt(8) == 0) {
        lines.add(any(random, List.of("", "  ", delimiter.repeat(3))));
      }
    }
    String lineEnd = any(random, List.of("\n", "\r\n", "\r"));
    return String.join(lineEnd, lines) + (random.nextBoolean() ? lineEnd : "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          x/1,5/2,25                           =>                     => 1.5 2.25      => decimal comma
          a;x/1;1.234/2;5,5                    =>                     => 5.5 1234      => thousands "."
          a;x/0,5;1.234                        =>                     => 1234          => decimal comma
          a;x/1;1.234/2;0.500                  =>                     => 0.5 1.234     => semicolon
          a\\tx/1\\t1.234/2\\t2.500            =>                     => 1.234 2.5     => decimal "."
          a,x/0.5,"1,234"                      =>                     => 1234          => thousands ","
          a,x/1,"12,34,567.5"                  =>                     => 1234567.5     => thousands ","
          a;x/1;1.234                          => thousands "."       => 1234          => semicolon
          a;x/1;1,234                          => decimal ","         => 1.234         => semicolon
          a;x/1;1,234                          => thousands none      => 1.234         => semicolon
          a,x/1,−２.５/2,1E3/3,+.5             =>                     => -2.5 0.5 1000 =>
          a:x/1:2                              => delimiter ":"       => 2             =>
          x,a/a,x/1,2                          => header 2            => 2             =>
          a,x/1,5,6                            => row_names true      => 6             =>
          "a" "x"/"1" 5 6/"2" 7 8              =>                     => 6 8           => row_names true
          site        x/Head Start  2/Own Home    3 =>                => 2 3           => wide_spaces
          | a | x |/|---|--:|/| 1 | 2 |        =>                     => 2             => delimiter bar
          Outcome:,x/Site:,b/a,b,x/1,2,3/1,2,4 =>                     => 3 4           => header 3
          a\\tb\\tx/\\t\\t "2"/5'11"\\t"c" \\t3 => => 2 3           => delimiter tab
          a,x,/1,2/1,3,,                       =>                     => 2 3           =>
          a,x/1,2/Source: a survey             =>                     => 2             => Notes below
          a,x/Total,2/Partial,3/Total,4        =>                     => 2 3 4         =>
          x,a/1,"big/2,b/3,tall 5"/4,c         =>                     => 1 4           => Lines 2 to 4 were read as one row
          x,a,b/1,"two/lines, here",c          =>                     => 1             =>
          x,X/1,2                              =>                     => 1             =>
          """)
  void readsAndSaysWhatItGuessed(String lines, String settings, String values, String guess) {
    Dataset dataset = dataset(text(lines), settings == null ? "" : settings, number("x"));
    assertEquals(
        Arrays.stream(values.split(" ")).map(v -> List.of(Double.valueOf(v))).toList(),
        units(dataset));
    if (guess == null) {
      assertEquals(List.of(), dataset.summary().guesses());
    } else {
      assertNoted(guess, dataset);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          a;x/1;1.234/2;56          =>             => :2: error: '1.234' in 'x' may have a decimal mark
          a\\tx/1\\t1.200/2\\t56    =>             => thousands "."
          a\\tx/1,2\\t1.234          =>             => may have a decimal mark
          a,x/"0,5",1.200           => weights a   => does not have the decimal and thousands marks
          a,x/1,"1,234"             =>             => thousands ","
          a;x/1;1.5/2;2,5           =>             => :3: error: '2,5' in 'x' does not have
          a;x/1;0.5                 => decimal "," => the plan's settings
          a,x/1,2²                  =>             => '2²' in the column 'x' is not a number
          a,x/1,1 2                 =>             => is not a number
          a,x/1,1e999               =>             => is not a number
          a,x/1,(3.5)               =>             => leading minus
          id,x/1,0,5/2,1,5          =>             => :2: error: this row has 3 fields, but the header has 2
          s x/Head Start 2/Own Home 3 =>           => this row has 3 fields
          a,x/1,2/1                 =>             => :3: error: this row has 1 field
          a,x/1,2/Note: b/1,3       =>             => :3: error: this row has 1 field
          a,x/1,2/"b,3/1,4          =>             => :3: error: a quotation mark
          a,x/b,2/c,3/Total,5       =>             => :4: error: this looks like a row of totals
          a,x/b,2/c,3/Mean,2.5      =>             => :4: error: this looks like a row of totals
          a,x/b,2/ Total (n = 1),2  =>             => :3: error: this looks like a row of totals
          id,a,x/1,b,2/,Total,2     =>             => :3: error: this looks like a row of totals
          x,x/1,2                   =>             => two columns are named 'x'
          1,2/3,4                   =>             => there is no column named 'x'
          a,x                       =>             => no row of data
          / /                       =>             => empty
          a,x/1,2                   => header 9    => line 9 holds no header
          <!DOCTYPE html>           =>             => web page
          [{"x": 1}]                =>             => JSON
          $FL2@(#) IBM SPSS         =>             => SPSS
          **COMPRESSED** **COMPRES  =>             => PROC CPORT
          ASCII SPSS PORT FILE      =>             => SPSS portable
          PAR1\25x                  =>             => bracket.run(plan, data=frame)
          FEA1\0x                   =>             => bracket.run(plan, data=frame)
          ARROW1\0x                 =>             => bracket::run(plan, data = frame)
          """)
  void refusesWithTheCause(String lines, String settings, String mention) {
    assertRefused(mention, text(lines), settings == null ? "" : settings, number("x"));
  }

  @Test
  void evidenceForTheDecimalMarkCountsWhereverItStands() {
    String same = "1;1.250\n".repeat(20_000);
    Dataset late = dataset(write(folder, "a;x\n" + same + "1;2,5\n"), "", number("x"));
    Dataset early = dataset(write(folder, "a;x\n1;2,5\n" + same), "", number("x"));
    assertArrayEquals(new double[] {2.5, 1250}, late.columns()[0]);
    assertArrayEquals(early.columns()[0], late.columns()[0]);
    assertEquals(early.summary().guesses(), late.summary().guesses());
  }

  @Test
  void numbersAreCorrectlyRounded() {
    Random random = new Random(3);
    List<String> written =
        Stream.generate(
                () ->
                    BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(22))
                        .toPlainString())
            .limit(5000)
            .toList();
    assertEquals(
        written.stream().map(Double::valueOf).sorted().toList(),
        values(write(folder, "a,x\n1," + String.join("\n1,", written)), "", number("x")));
  }

  @Test
  void otherCodePagesAreSetInThePlan() {
    // In Shift JIS the second byte of ポ is a bar.
    Path file = write(folder.resolve("d.txt"), "a|群\n1|ポ\n".getBytes(Charset.forName("Shift_JIS")));
    assertEquals(List.of(0.0), values(file, "encoding shift_jis", labels("群", "ポ")));
    assertRefused("setting: encoding", file, "", labels("群", "ポ"));
    assertRefused("not in UTF-8", file, "encoding \"utf-8\"", number("a"));
  }

  @Test
  void standardInputCanBeReadTwice() {
    InputStream before = System.in;
    byte[] bytes = gzip("x\n4\n".getBytes(StandardCharsets.UTF_8), 1);
    try {
      System.setIn(new ByteArrayInputStream(bytes));
      assertEquals(List.of(4.0), values(Path.of("-"), "", number("x")));
      assertEquals(
          HexFormat.of().formatHex(Hashes.begin().digest(bytes)),
          dataset(folder.resolve("-"), "", number("x")).summary().sha256());
    } finally {
      System.setIn(before);
    }
  }

  @Test
  void limitsAreNamed() {
    assertRefused(
        ":3: error: a field here is longer",
        write(folder, "a,x\n1,2\n\"" + "b\n".repeat(1_500_000)),
        "",
        number("x"));
    assertRefused(
        "a field here is longer",
        write(folder, "a,x\n" + "b".repeat(1_000_001) + ",1"),
        "",
        number("x"));
    assertRefused(
        "limit of 120000 columns",
        write(folder, "x" + ",".repeat(120_000) + "\n1"),
        "",
        number("x"));
    assertRefused("first line is longer", write(folder, "x".repeat(3_000_000)), "", number("x"));
    byte[] packed = gzip("x\n".repeat(1 << 21).getBytes(StandardCharsets.UTF_8), 257);
    assertRefused("unpacks to more", write(folder.resolve("d.csv.gz"), packed), "", number("x"));
    assertRefused(
        "truncated",
        write(folder.resolve("d.csv.gz"), Arrays.copyOf(packed, 500)),
        "",
        number("x"));
    assertRefused("is a folder", folder, "", number("x"));
    assertRefused("no such data file", folder.resolve("absent.csv"), "", number("x"));
  }

  @Test
  void damageGivesOnlyDataErrors() {
    Random random = new Random(4);
    ColumnRequest[] requests = {predictor("site"), number("pay")};
    int loaded = 0;
    for (int trial = 0; trial < 400; trial++) {
      byte[] bytes =
          table(random, new ArrayList<>())
              .getBytes(trial % 4 == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
      loaded +=
          loads(
                  write(
                      folder.resolve("d.csv"),
                      damage(trial % 7 == 0 ? gzip(bytes, 1) : bytes, random)),
                  requests)
              ? 1
              : 0;
    }
    assertTrue(loaded > 0 && loaded < 400);
  }
}
