package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A date without quotes is an error, and arithmetic is not. */
class UnquotedDateTest {
  private static final String PLAN =
      """
      data "data.csv" { where %s }
      randomized treatment D in {0, 1} from %s
      outcome Y(D) in {0, 1}
      bound ate: E[Y(1) - Y(0)]
      """;

  @TempDir Path folder;

  private Ran check(String where, String from) {
    return Ran.command(
        "check", Ran.write(folder.resolve("plan.bracket"), PLAN.formatted(where, from)));
  }

  private static void assertRefused(String date, Ran ran) {
    assertEquals(2, ran.exit(), ran.err());
    assertTrue(ran.err().contains("in quotes") && ran.err().contains(date), ran.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t >= 2020-06-01               | "2020-06-01"
          2020-12-31 > t                | "2020-12-31"
          t >= 2020-6-1                 | "2020-06-01"
          t >= 2020 - 06 - 01           | "2020-06-01"
          t >= (2020/06/01)             | "2020-06-01"
          t >= 31/12/2020               | "2020-12-31"
          t >= 01-06-2020               | "2020-06-01" or "2020-01-06"
          t >= 25/06/20                 | "2020-06-25"
          t >= 2020-06                  | "2020-06-01"
          t in {2020-06-01, 2020-06-02} | "2020-06-02"
          t - 2020-12-15 > 30           | "2020-12-15"
          t < 2020-12-15 + 30           | "2020-12-15"
          t >= 2020.06.01               | year first
          t >= 01jun2020                | year first
          t >= 2020-06-01T10:00         | year first
          t in 2020-06-01..2020-07-01   | year first
          """)
  void aDateNeedsQuotes(String condition, String hint) {
    assertRefused(hint, check(condition, "d"));
    assertRefused(hint, check("k == 1", condition));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "born <= 2020-18", "born <= 2020-5", "born <= 2020 - 6 - 1", "born <= 2020-65-1",
            "x > 100-10-1",
        "pay/2000/12/4 > 1", "x > 1/2/3", "x > 24000/12/4", "x > (2020-6)-1", "t >= \"2020-06-01\""
      })
  void arithmeticIsLeftAlone(String condition) {
    Ran ran = check(condition, "d");
    assertEquals(0, ran.exit(), ran.err());
    assertEquals("", ran.err());
  }

  @Test
  void aDateThatWasFormattedAsArithmeticIsWarnedOf() {
    Ran ran = check("t >= 2020 - 12 - 15", "d");
    assertEquals(0, ran.exit(), ran.err());
    assertTrue(ran.err().contains("\"2020-12-15\""), ran.err());
  }

  @Test
  void estimatesAndYamlAreCheckedToo() {
    String estimate = "data \"data.csv\"\nestimate m: mean(y | t >= 2020-12-15)\n";
    assertRefused(
        "\"2020-12-15\"", Ran.command("check", Ran.write(folder.resolve("e.bracket"), estimate)));
    String yaml = "data:\n  file: data.csv\n  where: t >= 2020-12-15\n";
    assertRefused(
        "\"2020-12-15\"", Ran.command("check", Ran.write(folder.resolve("p.yaml"), yaml)));
  }
}
