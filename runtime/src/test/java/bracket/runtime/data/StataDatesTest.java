package bracket.runtime.data;

import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.assertWarned;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.runtime.data.StataWriter.Column;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stata's units of time, and the aliases of its newest releases. */
class StataDatesTest {
  @TempDir Path folder;

  private Path file(int release, Column... columns) {
    return write(folder.resolve("data.dta"), StataWriter.write(release, false, columns));
  }

  private Path dates(String format, Object... values) {
    return file(118, new Column("t", "double", List.of(values), Map.of(), format));
  }

  /** 2020 starts 21,915 days and 27 leap seconds after 1960 does, and 1972 after 4,383 days. */
  @ParameterizedTest
  @CsvSource({
    "%tc, 1893456000000, 2020-01-01",
    "%-tcCCYY-NN-DD_HH:MM, 1893456000000, 2020-01-01",
    "%tc, 0, 1960-01-01",
    "%tC, 1893456027000, 2020-01-01",
    "%tC, 378691200000, 1972-01-01",
    "%tC, 394416001000, 1972-07-01",
    "%td, 21915, 2020-01-01",
    "%td, 2936549, 9999-12-31",
    "%tc, 253717833600000, 9999-12-31",
    "%dD_m_Y, 21915, 2020-01-01",
    "%tw, 3121, 2020-01-08",
    "%tm, 725, 2020-06-01",
    "%tm, -1, 1959-12-01",
    "%tq, 241, 2020-04-01",
    "%th, 121, 2020-07-01",
    "%ty, 2020, 2020-01-01"
  })
  void aDayStartsWhereStataSaysItDoes(String format, double first, String day) {
    Path file = dates(format, first - 1, first, ".");
    assertEquals(List.of(first), values(file, "where t == \"" + day + "\"", number("t")));
    assertEquals(List.of(first - 1), values(file, "where t < \"" + day + "\"", number("t")));
  }

  @Test
  void aYearIsStillANumber() {
    Path file = dates("%ty", 2019, 2020);
    for (String condition : List.of("t == 2020", "t == \"2020\"", "t > 2019")) {
      assertEquals(List.of(2020.0), values(file, "where " + condition, number("t")));
      assertEquals(
          List.of(), dataset(file, "where " + condition, number("t")).summary().warnings());
    }
  }

  @Test
  void aDateComparedWithAYearIsWarnedOf() {
    assertWarned(
        "'t' holds dates", dataset(dates("%td", 21914, 21915), "where t >= 2020", number("t")));
  }

  @ParameterizedTest
  @ValueSource(ints = {120, 121})
  void anAliasTakesNoRoomAndCannotBeRead(int release) {
    Path file =
        file(
            release,
            new Column("x", "byte", List.of(1, 2)),
            new Column("other", "alias", List.of(0, 0)),
            new Column("y", "double", List.of(0.5, 7)));
    assertEquals(List.of(0.5, 7.0), values(file, "", number("y")));
    assertRefused("'other' is an alias", file, "", number("other"));
  }
}
