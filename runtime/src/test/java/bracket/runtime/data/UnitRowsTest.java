package bracket.runtime.data;

import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.assertWarned;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Headings, notes and totals are no units, and rows that only resemble them are. */
class UnitRowsTest {
  private static final String IMPORT =
      "\"{\"\"ImportId\"\":\"\"a\"\"}\",\"{\"\"ImportId\"\":\"\"y\"\"}\"";

  @TempDir Path folder;

  private Path text(String lines) {
    return write(folder, lines.replace("/", "\n").replace("IMPORT", IMPORT));
  }

  /** A comparison accepts any text, so only the count of rows shows what was read. */
  private Dataset read(String lines) {
    return dataset(text(lines), "", number("arm == \"t\""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          arm,y/Which arm?,Why?/IMPORT/c,1/t,2                        => 2 => Rows 2 and 3
          arm,y/IMPORT/c,1/t,2                                        => 2 => Row 2
          arm,y/Group,How warm do you feel/c,1/t,2                    => 2 => Row 2
          arm,y/Group,Will you vote?/c,Yes/t,No/t,Yes                 => 3 => Row 2
          arm,y/Response,Open-Ended Response/c,1/t,2                  => 2 => Row 2
          id,arm,y/,Response,Tea/1,c,Tea/2,t,                          => 2 => Row 2
          arm,y,z/Group,(kg),(years)/c,1,3/t,2,4                      => 2 => Row 2
          Start,arm/Start Date,arm/2020-01-01,c/2020-01-02,t          => 2 => Row 2
          arm,y/c,1/arm,y/t,2                                         => 2 => repeated in row 3, which
          arm,y/arm,y/c,1/ARM ,"Y"/t,2                                => 2 => and 1 more
          arm,y/c,1/\uFEFFarm,y/t,2                                   => 2 => repeated
          arm,y/Group,Why?/IMPORT/c,1/arm,y/Group,Why?/IMPORT/t,2     => 2 => repeated
          arm,y/Group,Why?/c,1/c,3/t,3/arm,y/Group,Why?/t,2           => 4 => repeated
          arm,y/c,1/t,2/Source: a survey,                             => 2 => only a note
          arm,y/c,1/Note:,two were late/t,2                           => 2 => only a note
          arm,y/c,1/t,2/,/Collected in spring,/Draft copy,            => 2 => only a note
          y,arm/1,c/2,t/Collected in spring,                          => 2 => only a note
          """)
  void headingsAndNotesAreSkippedAndReported(String lines, int rows, String note) {
    Dataset dataset = read(lines);
    assertEquals(rows, dataset.summary().rowsRead());
    assertNoted(note, dataset);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arm,y/c,Refused/c,1/t,2",
        "arm,y/p,oops/c,1/t,2",
        "arm,y,z/p,Refused,Don't know/c,1,1/t,2,2",
        "arm,y,z/p,<5,3 kg/c,1,1/t,2,2",
        "arm,y/t,Why me?/c,Fine/t,Good",
        "arm,y/c,1/t,2/t,",
        "arm,y/c,1/t,2/usual care,",
        "arm,y/c,1/,/usual care,/t,2",
        "arm,y/c,1/arm,2/t,2",
        "arm,y/Total,2/Partial,3/t,4",
        "arm,y/t,2/Total,3/Total,4",
        "arm,y/t,2/Subtotal,3/Total,4/Subtotal,1/Total,9",
        "arm,y/t,1/t,3/All,2",
        "arm,y/t,1/t,3/Total knee replacement,2",
        "id,arm,y/1,t,5/2,t,3/3,Mean,7"
      })
  void oddUnitsStayUnits(String lines) {
    assertEquals(
        lines.replace("/,/", "/").split("/", -1).length - 1, read(lines).summary().rowsRead());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          arm,y/c,1/t,3/Total,4                                     => 4
          arm,y/c,1/t,3/TOTAL:,99/Source: a survey,                 => 4
          arm,y/c,1/t,3/Total,99/Mean,7                             => 4
          arm,y/Total,9/c,1/t,3/t,5                                 => 2
          arm,y/c,1/c,3/Total,4/t,5/t,7/Total,12                    => 4
          arm,y/c,1/c,3/Total,4/t,5/t,7/Total,12/Total,16           => 4
          arm,y/c,1/c,3/Subtotal,4/t,5/t,7                          => 4
          arm,y/c,1/c,4/Mean,2.5/t,5/t,7/Mean,6                     => 4
          arm,y/c,1/c,3/c Total,9/t,5/t,7/t Total,9                 => 4
          arm,y/c,1/c,3/Total for c,4/t,5/t,7                       => 4
          arm,y/c,1/t,3/t,3/All,7                                   => 5
          arm,y/c,1/t,3/合計,9                                      => 4
          arm,y/c,1/t,3/Итого,9                                     => 4
          arm,site,y/c,a,1/c,b,3/c,Total,4/t,a,5/t,b,7/t,Total,12   => 4
          s,arm,y/a,c,1/b,c,3/a,t,5/b,t,7/Total,c,4/Total,t,12      => 6
          id,arm,y/1,c,1/2,c,3/Sum,c,9/3,t,5/4,t,7                  => 4
          a,b,c,d,e,arm,y/1,1,1,1,1,c,1/1,1,1,1,1,t,3/,,,,Total,t,9 => 4
          """)
  void totalsAreRefusedWhicheverColumnsAreRead(String lines, int line) {
    for (String column : List.of("y", "arm == \"t\"")) {
      assertRefused(
          ":" + line + ": error: this looks like a row of totals", text(lines), "", number(column));
    }
  }

  @Test
  void aPlanMayLeaveOutATotalOrNameItAsACategory() {
    Path file = text("arm,y/c,1/t,3/Total,4");
    assertEquals(List.of(1.0, 3.0), values(file, "where arm != \"Total\"", number("y")));
    assertEquals(
        0, dataset(file, "where arm != \"Total\"; counts y", number("y")).summary().unitsDropped());
    assertEquals(List.of(0.0, 1.0, 2.0), values(file, "", labels("arm", "c", "t", "Total")));
  }

  @Test
  void aTotalWithoutAWordIsWarnedOf() {
    String rows = "d,y/0,1/0,3/1,5/1,7/";
    assertWarned("In the last row, 'y' is the sum", dataset(text(rows + "2,16"), "", number("y")));
    assertEquals(List.of(), dataset(text(rows + "1,17"), "", number("y")).summary().warnings());
  }

  @Test
  void aDoubtfulSecondRowOfHeadingsIsPointedToTheSetting() {
    assertRefused("with: header 2", text("arm,y/Group,Score/c,1/t,2"), "", number("y"));
  }

  @Test
  void aHeaderInAnotherOrderIsRefused() {
    assertRefused(
        ":3: error: this row repeats the header",
        text("d,y/0,1/y,d/1,0"),
        "",
        number("d == \"1\""));
  }

  @Test
  void aNoteThatDataFollowIsReadAtItsOwnPlace() {
    assertRefused(":3: error: 'see the log' in", text("x,y/1,2/see the log,/3,4"), "", number("x"));
  }

  @Test
  void aCategoryNamedTotalIsReadAndRealSubtotalsAreNot() {
    Random random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      String word = List.of("Total", "Mean", "Subtotal", "All").get(trial % 4);
      List<String> rows = new ArrayList<>();
      int size = 12 + random.nextInt(trial % 10 == 0 ? 400 : 40);
      for (int row = 0; row < size; row++) {
        rows.add(
            (row % 3 == 0 ? word : "Other") + "," + random.nextInt(2) + "," + random.nextInt(6));
      }
      Collections.shuffle(rows, random);
      if (random.nextBoolean()) {
        Collections.sort(rows);
      }
      String honest = "kind,d,y/" + String.join("/", rows);
      assertEquals(
          size, assertDoesNotThrow(() -> values(text(honest), "", number("y")), honest).size());

      StringBuilder summed = new StringBuilder("kind,y");
      for (int group = random.nextInt(2, 80); group > 0; group--) {
        int sum = 0;
        for (int row = random.nextInt(2, 6); row > 0; row--) {
          int y = random.nextInt(1, 9);
          sum += y;
          summed.append("/g").append(group).append(',').append(y);
        }
        summed.append("/Total,").append(sum);
      }
      assertRefused("row of totals", text(summed.toString()), "", number("y"));
    }
  }
}
