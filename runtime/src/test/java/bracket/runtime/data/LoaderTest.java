package bracket.runtime.data;

import static bracket.runtime.data.Read.assertMentions;
import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.assertWarned;
import static bracket.runtime.data.Read.codes;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.in;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.predictor;
import static bracket.runtime.data.Read.units;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.numerics.Floats;
import bracket.runtime.results.DataSummary;
import bracket.runtime.table.DataError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The data block's meaning, and the account of rows. */
class LoaderTest {
  private static final String PEOPLE =
      """
      id,site,age,share,ok,day
      1,Lyon,30,0.100000001490116,TRUE,2020-01-31
      2,lyon ,NA,0.2,FALSE,2020-02-01 10:30
      3,Paris,45,0.3,1,2020-03-01
      4,,60,-99,0.0,
      5,010,.a,0.5,1,2019-12-31
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          age > 40                            => 3 4
          not age > 40                        => 1
          age != 30                           => 3 4
          age > 40 or id == 2                 => 2 3 4
          not (age > 40 and id == 1)          => 1 2 3 4 5
          age > 40 implies ok                 => 1 3 5
          missing(age) or missing(share)      => 2 4 5
          30 < age <= 45                      => 3
          site == "LYON"                      => 1 2
          site != "Lyon"                      => 3 5
          site in {Paris, 10}                 => 3 5
          site not in {"10", Lyon}            => 3 5
          id in 2..3                          => 2 3
          ok == TRUE                          => 1 3 5
          ok == "1" and id == ok              => 1
          share <= 0.1                        => 1
          share + 0.1 == 0.3                  => 2
          abs(-age) / 2 - sqrt(9) * 5 == 0    => 1
          exp(log(id)) == 3                   => 3
          day >= "2020-02-01"                 => 2 3
          """)
  void whereKeepsTheRowsThatMatch(String condition, String ids) {
    assertEquals(
        Arrays.stream(ids.split(" ")).map(Double::valueOf).toList(),
        values(write(folder, PEOPLE), "missing -99; where " + condition, number("id")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          where age != "old"          => 'age' holds only numbers
          where site != 3             => 'Lyon' in the column 'site' is not a number
          where site > "L"            => cannot be ordered
          where site != ""            => write missing(site)
          where site == Lyon          => a label goes in quotes
          where age > "2020-01-01"    => year-month-day
          where age                   => has the value 30, not 0 or 1
          where log(ok) == 0          => :3: error: 'log' has no value for 0
          where site == "Nice"        => compares 'site' with "Nice"
          counts share                => is not a whole number
          weights share               => :5: error: the weight -99 in 'share' is negative
          """)
  void doubtfulRequestsAreRefused(String settings, String mention) {
    assertRefused(mention, write(folder, PEOPLE), settings, number("id"));
  }

  @Test
  void whatMatchesNothingIsReported() {
    Path file = write(folder, PEOPLE);
    assertNoted(
        "'site' with \"Pariss\", which no row",
        dataset(file, "where site in {Lyon, Pariss}", number("id")));
    assertNoted("'id' with 7, which no row", dataset(file, "where id != 7", number("id")));
    assertEquals(
        List.of(), dataset(file, "where site in {Lyon, Paris}", number("id")).summary().guesses());
    assertWarned(
        "'Sao-Paulo' was not taken for",
        dataset(
            write(folder, "id,site\n1,São Paulo\n2,Sao-Paulo"),
            "where site == \"São Paulo\"",
            number("id")));
  }

  @Test
  void aComparisonTellsOfTextThatSoundsMissing() {
    Path file = write(folder, "id,alive\n1,Yes\n2,No\n3,N/A\n");
    assertWarned(
        "In 'alive', 'N/A' was read as a value",
        dataset(file, "where alive != \"Yes\"", number("id")));
    for (String settings :
        List.of("where alive != \"Yes\"; missing \"N/A\"", "where alive != \"n/a\"")) {
      assertEquals(List.of(), dataset(file, settings, number("id")).summary().warnings());
    }
  }

  @Test
  void longIdentifiersAreComparedExactly() {
    Path file = write(folder, "id,x\n900000000000001,1\n900000000000002,2\n");
    assertEquals(List.of(2.0), values(file, "where id != 900000000000001", number("x")));
  }

  @Test
  void everyRowIsAccountedFor() {
    Path file =
        write(
            folder,
            "k,x,w,c,n\n"
                + "1,1,2,9,99\n"
                + "0,1,1,a,1\n"
                + ",1,1,a,1\n"
                + "1,99,1,a,1\n"
                + "1,Refused,,a,1\n"
                + "1,1,,a,1\n"
                + "1,1,0,a,1\n"
                + "1,1,1,,1\n"
                + "1,2,1,b,3\n");
    DataSummary summary =
        dataset(
                file,
                "where k == 1; missing 99, refused; weights w; cluster c; counts n",
                number("x"))
            .summary();
    assertEquals(
        Map.of(
            "does not match 'where'",
            1L,
            "missing a value for 'where'",
            1L,
            "missing x",
            2L,
            "missing w",
            1L,
            "zero weight",
            1L,
            "missing c",
            1L),
        summary.dropped().stream()
            .collect(Collectors.toMap(DataSummary.Dropped::cause, DataSummary.Dropped::rows)));
    assertEquals(
        List.of(9L, 2L, 102L, 2),
        List.of(summary.rowsRead(), summary.rowsUsed(), summary.units(), summary.clusters()));
  }

  @Test
  void anOutcomeIsReadOnlyWhereSelected() {
    ColumnRequest outcome =
        new ColumnRequest(
            "Y",
            number("log(pay)").measure(),
            ColumnRequest.Kind.NUMBER,
            null,
            List.of(Gate.of(0)));
    assertEquals(
        List.of(List.of(0.0, Double.NaN), List.of(0.0, Double.NaN), List.of(1.0, 0.0)),
        units(dataset(write(folder, "pay\n0\n1\n0\n"), "", codes("pay > 0", 0, 1), outcome)));
  }

  @Test
  void labelsMatchExactlyBeforeLoosely() {
    assertEquals(
        List.of(0.0, 1.0, 1.0), values(write(folder, "g\na\nA\nA\n"), "", labels("g", "a", "A")));
    assertEquals(
        List.of(0.0, 1.0), values(write(folder, "g\n010\n10\n"), "", labels("g", "010", "10")));
    assertEquals(
        List.of(0.0, 1.0), values(write(folder, "g\nNA\nEU\n"), "", labels("g", "NA", "EU")));
    assertEquals(
        List.of(0.0, 1.0),
        values(
            write(folder, "g\nI\u0307ZMI\u0307R\nDon’t\u00A0know\n"),
            "",
            labels("g", "izmir", "don't know")));
    assertRefused(
        "is it 'Treated'?", write(folder, "g\nTreated.\n"), "", labels("g", "Control", "Treated"));
  }

  @Test
  void aValueAtACutFallsInTheBinBelow() {
    Domain.Real domain = new Domain.Real(0, 0.3, 0, new double[] {0.1});
    assertEquals(
        List.of(0.1, 0.3),
        values(write(folder, "y\n0.100000001490116\n0.300000011920929\n"), "", in("y", domain)));
    assertRefused("which is in [0, 0.3]", write(folder, "y\n0.31\n"), "", in("y", domain));
  }

  @Test
  void categoriesAreThoseOfTheRowsUsed() {
    Path file = write(folder, "g,k,x\nb,10,1\nB,9.0,1\nc,9,1\na,1,\n");
    Dataset dataset = dataset(file, "", predictor("g"), predictor("factor(k)"), number("x"));
    assertEquals(List.of(List.of("B", "c"), List.of("9", "10"), List.of()), dataset.categories());
    assertNoted("'b' was read as 'B'", dataset);
    assertRefused("such as 'n/a'", write(folder, "g\nn/a\n1\n"), "", predictor("g"));
  }

  @Test
  void clustersAreToldApartAsText() {
    Dataset dataset =
        dataset(
            write(
                folder,
                "c,x\n"
                    + "1.1,0\n"
                    + "1.10,0\n"
                    + "2,0\n"
                    + "2.0,0\n"
                    + "02,0\n"
                    + "12345678901234567891,0\n"
                    + "12345678901234567892,0\n"),
            "cluster c",
            number("x"));
    assertEquals(6, dataset.clusterCount());
    assertNoted("'02' and '2' were kept apart", dataset);
  }

  @Test
  void orderCountsAndClusterNamesChangeNothing() {
    Random random = new Random(5);
    ColumnRequest[] requests = {predictor("g"), number("x")};
    for (int trial = 0; trial < 40; trial++) {
      List<String> single = new ArrayList<>();
      List<String> counted = new ArrayList<>();
      int range = trial < 5 ? 5000 : 3;
      for (int row = random.nextInt(1, trial < 5 ? 3000 : 40); row > 0; row--) {
        int cluster = random.nextInt(6);
        int times = random.nextInt(1, 4);
        String rest =
            ","
                + "uvw".charAt(random.nextInt(3))
                + ","
                + random.nextInt(range)
                + ","
                + random.nextInt(1, 3);
        single.addAll(Collections.nCopies(times, "c" + cluster + rest));
        counted.add((9 - cluster) + rest + "," + times);
      }
      Collections.shuffle(single, random);
      Dataset a =
          dataset(
              write(folder, "c,g,x,w\n" + String.join("\n", single)),
              "cluster c; weights w",
              requests);
      Dataset b =
          dataset(
              write(folder, "c,g,x,w,n\n" + String.join("\n", counted)),
              "cluster c; weights w; counts n",
              requests);
      assertEquals(new HashSet<>(single).size(), a.rows());
      assertEquals(single.size(), Arrays.stream(a.counts()).sum());
      assertArrayEquals(
          new Object[] {a.columns(), a.counts(), a.weights(), a.clusters(), a.categories()},
          new Object[] {b.columns(), b.counts(), b.weights(), b.clusters(), b.categories()});
    }
  }

  @Test
  void onlyDistinctValuesTakeMemory() {
    Path file =
        write(
            folder,
            IntStream.range(0, 20_000)
                .mapToObj(i -> i + "," + i % 2)
                .collect(Collectors.joining("\n", "id,x\n", "")));
    assertEquals(
        2, Loader.load(DataSource.file(file), DataSpec.NONE, List.of(number("x")), 1000).rows());
    assertMentions(
        "distinct values",
        assertThrows(
                DataError.class,
                () ->
                    Loader.load(
                        DataSource.file(file), DataSpec.NONE, List.of(number("id")), 100_000))
            .getMessage());
    assertRefused("more than 10000 categories", file, "", predictor("factor(id)"));
  }

  @Test
  void columnsInMemoryReadLikeAFile() {
    DataSource source =
        DataSource.columns(Map.of("x", Arrays.asList(0.1f, true, null, Double.NaN, " 2 ", 3L)));
    assertArrayEquals(
        new double[] {0.1, 1, 2, 3},
        Loader.load(source, DataSpec.NONE, List.of(number("x"))).columns()[0]);
  }

  @Test
  void wideningAFloatKeepsItsPlaceAmongFloats() {
    Random random = new Random(6);
    for (int i = 0; i < 20_000; i++) {
      float any = (float) (random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30)));
      assertEquals(any, (float) Floats.widen(any));
      String typed = random.nextInt(1_000_000) + "e-" + random.nextInt(12);
      assertEquals(Double.parseDouble(typed), Floats.widen(Float.parseFloat(typed)), typed);
    }
  }
}
