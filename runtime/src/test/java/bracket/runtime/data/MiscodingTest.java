package bracket.runtime.data;

import static bracket.runtime.data.Read.assertMentions;
import static bracket.runtime.data.Read.assertWarned;
import static bracket.runtime.data.Read.codes;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.in;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.predictor;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import bracket.compiler.model.Domain;
import bracket.runtime.data.StataWriter.Column;
import bracket.runtime.table.DataError;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values that are not what a plan takes them for are shown, with the cure that fits. */
class MiscodingTest {
  @TempDir Path folder;

  private Path column(String values) {
    return write(
        folder,
        Arrays.stream(values.split(";"))
            .map(value -> "1,\"" + value + "\"")
            .collect(Collectors.joining("\n", "one,y\n", "")));
  }

  private Path labelled(String label) {
    Column y =
        new Column("y", "byte", List.of(1, 2, 9), Map.of(1, "Low", 2, "High", 9, label), "%8.0g");
    return write(folder.resolve("data.dta"), StataWriter.write(118, false, y));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Yes        | Y;1;1.0;TRUE;t;ja;Yse;Yess;Ye;yes.;Yes, twice | No;N;0;FALSE;Maybe;2
          Yes        | N/A;Refused;Don’t know;-99;999;?;DK;Prefer not to say | None;Never
          No         | N;0;false;nein;Noo                            | Yes;Y;1;None;North
          TRUE       | Yes;Y                                         | No;FALSE
          Female     | F;fem;Femal;Femael;females;fmale              | Male;M;Other
          M          | Male                                          | F;Female
          treatment  | T;trt;treat;treated;Tx;tretment;treatmnet     | control;untreated;treatment 2;treatment plus
          control    | ctrl;C;contrl;Control group                   | treated;central park
          Head Start | HS;headstart;Head Strat;Head-Start            | Own Home;Early Head Start
          employed   | emploied;employd                              | unemployed;self-employed
          Arm A      | arm_a                                         | Arm B;Arm AB;Arm
          treatA     | treat A                                       | treatB;treatC
          Stage II   | stage-II                                      | Stage III;Stage I;Stage IV
          North      | N;Nroth                                       | Northeast;South
          10 mg      | 10mg                                          | 100 mg;20 mg
          <5         | < 5                                           | >5;5
          SE         | S.E.                                          | DK;FI
          """)
  void aComparisonShowsTheValuesThatResembleItsLabel(String label, String alike, String unlike) {
    ColumnRequest compared = number("y == \"" + label + "\"");
    for (String value : alike.split(";", -1)) {
      assertWarned("'" + value + "'", dataset(column(label + ";" + value), "", compared));
    }
    assertEquals(
        List.of(), dataset(column(label + ";" + unlike), "", compared).summary().warnings());
  }

  @Test
  void spellingsThatThePlanListsAreNotShown() {
    Path file = column("Yes;Y;1.0;TRUE;No;Refused");
    assertEquals(
        List.of(),
        dataset(file, "missing refused", number("y in {Yes, Y, 1}")).summary().warnings());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Refused",
        "Don't know",
        "Not applicable",
        "9. REFUSAL",
        "DK/NA",
        "N/A (skipped)",
        "Declined to answer",
        "Don't know/Not sure",
        "NIU",
        "No answer",
        "Weiß nicht"
      })
  void aCodeForNoAnswerIsNotSilentlyANumber(String label) {
    Path file = labelled(label);
    for (ColumnRequest request :
        List.of(
            number("y"), number("y > 1"), number("y == 2"), predictor("y"), codes("y", 1, 2, 9))) {
      assertWarned("9 (labelled '" + label + "')", dataset(file, "", request));
    }
    assertWarned(label, dataset(file, "", number("y == \"High\"")));
  }

  @Test
  void aCodeThatThePlanDealsWithIsNotWarnedOf() {
    Path file = labelled("Refused");
    for (Dataset dataset :
        List.of(
            dataset(file, "missing 9", number("y > 0")),
            dataset(file, "where y < 9", number("y")),
            dataset(file, "where y != 9", number("y")),
            dataset(file, "", number("y == 9")),
            dataset(file, "", number("missing(y)")),
            dataset(file, "", predictor("factor(y)")),
            dataset(file, "", labels("y", "Low", "High", "Refused")))) {
      assertEquals(
          List.of(),
          dataset.summary().warnings().stream().filter(text -> text.contains("Refused")).toList());
    }
    assertEquals(
        List.of(), dataset(labelled("Refused treatment"), "", number("y")).summary().warnings());
  }

  @Test
  void theSpecialMissingValuesOfSasAreMissing() {
    assertEquals(List.of(1.0), values(column("1;.A;.Z;._"), "", number("y")));
  }

  @Test
  void datesWithTheYearFirstCompareHoweverTheyAreWritten() {
    Path file = column("2020/5/31;2020年6月1日;2020.06.02;2020-06-03T10:00:00+02:00");
    assertEquals(3, values(file, "where y >= \"2020-06-01\"", number("one")).size());
    assertEquals(1, values(file, "where y == \"2020/06/01\"", number("one")).size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          binary | Yes;No                      | from y == "Yes"        | false
          binary | NO;NO                       | from y == "YES"        | false
          binary | control;treated             | in {"control", "treated"} | false
          binary | 0;1;Yes                     | from y in {1, "Yes"}   | false
          binary | 1;2;1                       | in {1, 2}              | false
          binary | 1;2;1                       | from y == 2            | false
          binary | 0;1;2;3;4;5;6;7;8;9;10;11   | in 0..11               | false
          binary | 9;1;2;3;4;5;6;7;8;.5;20;30  | from y > 0.5           | false
          binary | 0;1;9                       | missing 9              | true
          binary | 0;1;-99                     | missing -99            | true
          binary | 0;Refused;1                 | missing "Refused"      | true
          range  | 5;12;140                    | [0, 140]               | false
          range  | 5;999;7                     | missing 999            | true
          range  | Yes;No                      | from y == "Yes"        | false
          range  | 5%;7%                       | plain numbers          | false
          range  | 5;<1;7                      | plain number           | false
          range  | 2020-01-31;2020-02-01       | y >= "2020-01-31"      | false
          labels | a;b;c                       | add it to the domain   | false
          labels | 1;2                         | in {1, 2}              | false
          labels | a;Unknown                   | missing "Unknown"      | true
          """)
  void aHintNamesTheCure(String domain, String values, String cure, boolean offersMissing) {
    ColumnRequest request =
        switch (domain) {
          case "binary" -> codes("y", 0, 1);
          case "range" -> in("y", new Domain.Real(0, 10, 0, new double[0]));
          default -> labels("y", "a", "b");
        };
    String message =
        assertThrows(DataError.class, () -> dataset(column(values), "", request)).getMessage();
    assertMentions(cure, message);
    assertEquals(offersMissing, message.contains(": missing"), message);
  }
}
