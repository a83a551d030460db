package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A frame of factors gives the results of a text file under a plan that spells out their use. */
class FrameTest {
  private static final String MODEL =
      """
      inference { intervals none }
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      """;
  private static final String EFFECT = MODEL + "bound ate: E[Y(1) - Y(0)]";
  private static final List<String> NAMES = List.of("D", "Y", "School", "grade");
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("1", "0"),
          List.of("0", "1"),
          List.of("7", "99", "2", "30"),
          List.of("low", "mid", "high"));

  @TempDir Path folder;
  private Path frame;
  private String csv;

  @BeforeEach
  void writeBoth() throws IOException {
    Random random = new Random(1);
    List<int[]> rows = new ArrayList<>();
    StringBuilder text = new StringBuilder(String.join(",", NAMES));
    for (int row = 0; row < 400; row++) {
      int[] levels = LEVELS.stream().mapToInt(own -> random.nextInt(own.size())).toArray();
      rows.add(levels);
      for (int column = 0; column < levels.length; column++) {
        text.append(column == 0 ? "\n" : ",").append(LEVELS.get(column).get(levels[column]));
      }
    }
    csv = text + "\n";
    frame = folder.resolve("1.bracket-frame");
    try (DataOutputStream out = new DataOutputStream(Files.newOutputStream(frame))) {
      write(out, List.of("the data"));
      out.writeInt(rows.size());
      out.writeInt(NAMES.size());
      for (int column = 0; column < NAMES.size(); column++) {
        write(out, List.of(NAMES.get(column)));
        out.writeInt(NAMES.get(column).equals("grade") ? 3 : 2);
        out.writeInt(LEVELS.get(column).size());
        write(out, LEVELS.get(column));
        for (int[] row : rows) {
          out.writeInt(row[column] + 1);
        }
      }
    }
  }

  private static void write(DataOutputStream out, List<String> texts) throws IOException {
    out.write((String.join("\0", texts) + "\0").getBytes(StandardCharsets.UTF_8));
  }

  private Ran onFrame(String plan) {
    return Ran.plan(folder, plan, "", "--data", frame);
  }

  private Ran onFile(String plan) {
    return Ran.plan(folder, plan, csv, "--data", folder.resolve("data.csv"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          where School > 5                     | where School > 5
          adjust for school                    | adjust for factor(school)
          adjust for School; missing 99        | adjust for factor(School); missing 99
          adjust for School; cluster School    | adjust for factor(School); cluster School
          where grade >= "mid"                 | where grade in {mid, high}
          where "high" > grade; missing 2, 3   | where grade in {low, mid}
          where grade > "low"; missing "mid"   | where grade == "high"
          """)
  void readsFactorsByTheirUse(String ofFrame, String ofFile) {
    assertEquals(
        onFile("data { " + ofFile + " }\n" + EFFECT).number("ate", "/lower"),
        onFrame("data { " + ofFrame + " }\n" + EFFECT).number("ate", "/lower"),
        1e-12);
  }

  @Test
  void weightsByCategoriesAndSaysSo() {
    String plan =
        """
        treatment D in {0, 1}
        outcome Y(D) in real
        covariates X from %s
        assume A: ignorable D given X
        bound ate: E[Y(1) - Y(0)]
        """;
    Ran ran = onFrame(plan.formatted("School"));
    double found = ran.number("ate", "/lower");
    assertEquals(onFile(plan.formatted("factor(School)")).number("ate", "/lower"), found, 1e-12);
    assertNotEquals(onFile(plan.formatted("School")).number("ate", "/lower"), found, 1e-6);
    assertTrue(ran.err().contains("'School' is a factor, so as a covariate"), ran.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          adjust for School; where School > 5    | both as categories and as numbers
          adjust for grade; where grade >= "mid" | list the labels with 'in {...}'
          where School >= "7"                    | cannot be ordered against the text
          weights grade                          | the data, row 1: error:
          """)
  void refusesWhatAFactorCannotMean(String settings, String message) {
    Ran ran = onFrame("data { " + settings + " }\n" + EFFECT);
    assertEquals(3, ran.exit(), ran.err());
    assertTrue(ran.err().contains(message), ran.err());
  }

  @Test
  void subgroupsFollowTheLevelsAndKeepTheirNumbers() {
    String plan =
        "covariate G in data from grade\ncovariate S in data from school\n" + EFFECT + " by G, S";
    List<JsonNode> subgroups = new ArrayList<>();
    onFrame(plan).result("ate").get("subgroups").forEach(subgroups::add);
    assertEquals(
        "low7 low99 low2 low30 mid7 mid99 mid2 mid30 high7 high99 high2 high30",
        subgroups.stream()
            .map(each -> each.at("/at/G").asText() + each.at("/at/S").asText())
            .collect(Collectors.joining(" ")));
    onFile(plan).result("ate").get("subgroups").forEach(each -> assertTrue(subgroups.remove(each)));
    assertEquals(List.of(), subgroups);
  }

  @Test
  void refusesACopyThatWasCutShort() throws IOException {
    Files.write(frame, Arrays.copyOf(Files.readAllBytes(frame), (int) Files.size(frame) - 1));
    assertTrue(onFrame(EFFECT).err().contains("not whole"));
  }
}
