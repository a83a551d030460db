package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The data block's settings, from the plan's text to the results. */
class DataBlockTest {
  private static final String MODEL =
      """
      inference { intervals none }
      instrument Z in {control, invited} from invitation
      treatment D(Z) in {0, 1} from TIME > 0.5
      outcome Y(D) in real from income
      assume no_defiers: D(invited) >= D(control)
      bound late: E[Y(1) - Y(0) | D(invited) > D(control)]
      """;

  @TempDir Path folder;

  @Test
  void resultsAreTheSameBytesInEveryLocale() {
    String data =
        "INVITATION;time;INCOME;n\n"
            + "CONTROL;0,25;1.000,5;1.000\n"
            + "INVITED;0,25;1.000,5;500\n"
            + "INVITED;0,75;1.003;500\n";
    Locale before = Locale.getDefault();
    Set<String> outputs = new HashSet<>();
    try {
      for (String tag : List.of("en-US", "de-DE", "tr-TR", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        Ran ran = Ran.plan(folder, "data \"data.csv\" { counts n }\n" + MODEL, data);
        assertEquals(2.5, ran.number("late", "/lower"), 1e-6);
        assertEquals(2000, ran.json().at("/data/units").asInt());
        assertTrue(ran.json().at("/data/guesses").toString().contains("decimal comma"));
        outputs.add(ran.out() + Ran.read(folder.resolve("out/report.html")));
      }
    } finally {
      Locale.setDefault(before);
    }
    assertEquals(1, outputs.size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"d.sav", "d.ZSAV", "d.sas7bdat", "d.xpt"})
  void textIsReadWithItsSettingsUnderAnSpssOrSasName(String name) {
    Ran.write(
        folder.resolve(name),
        "invitation;TIME;income\ncontrol;0;1,5\ninvited;0;1,5\ninvited;1;4\n");
    String data = "data \"" + name + "\" { delimiter semicolon; decimal \",\" }\n";
    Ran ran = Ran.file(Ran.write(folder.resolve("p.bracket"), data + MODEL), folder);
    assertEquals(2.5, ran.number("late", "/lower"), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "d.csv" { sheet "A" }                  | 1:16: error: 'sheet' does not apply to delimited text
          "d.DTA" { delimiter tab }              | 'delimiter' does not apply to a Stata file
          "d.csv" { delimiter "ab" }             | 'delimiter' is tab, semicolon
          "d.csv" { decimal ","; thousands "," } | differs from 'decimal'
          "d.csv" { encoding "klingon" }         | the name of an encoding
          "d.csv" { header 0 }                   | from 1 to
          "d.csv" { row_names 2 }                | true or false
          "d.csv" { weight w }                   | did you mean 'weights'
          "d.csv" { counts "n" }                 | backticks
          "d.csv" { where a + 1 == "b" }         | only be compared with a column
          "d.csv" { where ln(a) > 1 }            | no column function named 'ln'
          "d.csv" { probabilities p; cluster c } | cannot apply together
          """)
  void faultySettingsArePlanErrors(String data, String mention) {
    Ran ran =
        Ran.command("check", Ran.write(folder.resolve("p.bracket"), "data " + data + "\n" + MODEL));
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains(mention), ran.err());
  }
}
