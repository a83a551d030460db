package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.reports.programs.LpFormat;
import bracket.runtime.results.ProgramFile;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** GLPK solves the exported programs to the bounds that {@code run} reports. */
class CompileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "vitamin-a.bracket",
        "lipid.bracket",
        "three-arm.bracket",
        "close-substitute.yaml",
        "monotone-response.yaml",
        "harmless.bracket",
        "therapy-two-mediators.bracket",
        "attrition.bracket"
      })
  void galleryProgramsHaveTheBoundsAsOptima(String name) {
    agrees(Ran.ROOT.resolve("specs").resolve(name));
  }

  @Test
  void generatedColumnsSufficeAndAreAnnounced() {
    Random random = new Random(1);
    String rows =
        IntStream.range(0, 125)
            .mapToObj(
                c ->
                    c / 25
                        + ","
                        + c / 5 % 5
                        + ","
                        + c % 5
                        + ","
                        + (10 + random.nextInt(10) + (c / 25 == c / 5 % 5 ? 40 : 0))
                        + "\n")
            .collect(Collectors.joining());
    Ran.write(folder.resolve("data.csv"), "Z,D,Y,n\n" + rows);
    agrees(
        Ran.write(
            folder.resolve("plan.bracket"),
            "data \"data.csv\" { counts n }\n"
                + "inference { intervals none }\n"
                + "instrument Z in 0..4\n"
                + "treatment D(Z) in 0..4\n"
                + "outcome Y(D) in 0..4\n"
                + "bound it: E[1000 * (Y(1) - Y(0))]"));
    assertTrue(Ran.read(folder.resolve("lp/it.lower.lp")).contains("columns were generated"));
  }

  @Test
  void awkwardNamesStayNames() {
    Ran.write(
        folder.resolve("data.csv"),
        "e,Y,n\nEnd: <= 1,-1,3\nEnd: <= 1,1,4\n\u00e9\\,1,2\n\u00e9\\,-1,5\n");
    agrees(
        Ran.write(
            folder.resolve("plan.bracket"),
            """
            data "data.csv" { counts n }
            treatment e in {"End: <= 1", "\u00e9\\\\"}
            outcome Y(e) in {-1, 1}
            assume `1 free`: P[Y("End: <= 1") == 1] >= 0.4
            bound it: E[Y("End: <= 1")]
            """));
  }

  private void agrees(Path plan) {
    Path glpsol = Outside.require("glpsol");
    JsonNode results = Ran.file(plan, folder).json().get("results");
    for (String format : List.of("lp", "mps")) {
      assertEquals(
          0,
          Ran.command("compile", plan, "--format", format, "--out", folder.resolve(format)).exit());
      for (JsonNode result : results) {
        String scenario = result.get("scenario").asText();
        for (String end :
            result.get("kind").asText().equals("bound")
                ? List.of("lower", "upper")
                : List.<String>of()) {
          Path file =
              folder
                  .resolve(format)
                  .resolve(
                      result.get("name").asText()
                          + (scenario.equals("baseline") ? "" : "." + scenario)
                          + "."
                          + end
                          + "."
                          + format);
          assertEquals(result.get(end).isNumber(), Files.exists(file), file.toString());
          if (result.get(end).isNumber()) {
            Ran solved =
                Outside.run(
                    folder,
                    glpsol,
                    format.equals("lp") ? "--lp" : "--freemps",
                    file,
                    "-w",
                    "solution");
            assertEquals(0, solved.exit(), solved.out());
            String[] status =
                Ran.read(folder.resolve("solution"))
                    .lines()
                    .filter(line -> line.startsWith("s "))
                    .findFirst()
                    .orElseThrow()
                    .split(" ");
            assertEquals("ff", status[4] + status[5], file + " is not solved: " + solved.out());
            assertEquals(
                result.get(end).asDouble(), Double.parseDouble(status[6]), 1e-6, file.toString());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"infant", "Inf", "nanny", "binary", "general", "bound"})
  void noNameReadsAsANumberOrAKeyword(String name) {
    ProgramFile program =
        new ProgramFile(
            "p",
            List.of(),
            false,
            false,
            List.of(new ProgramFile.Constraint(name, true, 1)),
            List.of(new ProgramFile.Unknown("share", 1, new int[] {0}, new double[] {1})));
    assertTrue(LpFormat.of(program).contains("\n x_" + name + ":"));
  }
}
