package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the R and Python of docs/recipes.md as they stand, with further calls after them. */
class RecipesTest {
  @TempDir Path folder;

  @BeforeEach
  void putBracketOnThePath() {
    Path launcher =
        Ran.write(
            folder.resolve("bin/bracket"),
            "#!/bin/sh\nexec '%s/bin/java' -XX:TieredStopAtLevel=1 -cp '%s' bracket.cli.Main \"$@\"\n"
                .formatted(System.getProperty("java.home"), System.getProperty("java.class.path")));
    assertTrue(launcher.toFile().setExecutable(true));
    for (Path file : Ran.files(Ran.ROOT.resolve("specs"), "(vitamin-a|attrition)\\..*")) {
      Ran.write(folder.resolve(Ran.ROOT.relativize(file)), Ran.read(file));
    }
    Ran.write(folder.resolve("a bad plan's name.bracket"), "bound ate: E[Q]\n");
  }

  private String run(Path interpreter, String language, String more) {
    String recipe =
        Pattern.compile("(?ms)^```" + language + "\\n(.*?)^```$")
            .matcher(Ran.read(Ran.ROOT.resolve("docs/recipes.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining("\n"));
    Path script = Ran.write(folder.resolve("recipe"), recipe + more);
    Ran ran =
        Outside.run(
            folder,
            "env",
            "PATH=" + folder.resolve("bin") + ":" + System.getenv("PATH"),
            interpreter,
            script);
    assertEquals(0, ran.exit(), ran.err());
    return ran.out();
  }

  /** The bounds of Balke and Pearl (1997), infinite ends, and a plan's error. */
  private static void check(String printed, String infinite) {
    for (String expected :
        List.of("ate: -0.1946 0.0054", infinite, "a bad plan's name.bracket:1:")) {
      assertTrue(printed.contains(expected), () -> "'" + expected + "' is not in:\n" + printed);
    }
  }

  @Test
  void fromR() {
    Path r = Outside.require("Rscript");
    if (Outside.run(folder, r, "-e", "library(jsonlite)").exit() != 0) {
      // No program has this name: it skips the test, or in CI fails it, and says what is missing.
      Outside.require("R's package jsonlite");
    }
    String more =
        """
        cat(sprintf("ate: %.4f %.4f\\n", run$results$lower[1], run$results$upper[1]))
        everyone <- subset(bracket("specs/attrition.bracket")$results, name == "everyone")
        cat(everyone$lower, everyone$upper, everyone$interval.lower, "\\n")
        cat(tryCatch(bracket("a bad plan's name.bracket"), error = conditionMessage))
        """;
    check(run(r, "r", more), "-Inf Inf -Inf");
  }

  @Test
  void fromPython() {
    String more =
        """
        print("ate: {lower:.4f} {upper:.4f}".format(**run["results"][0]))
        everyone = bracket("specs/attrition.bracket", "specs/data/attrition.csv")["results"][1]
        print(everyone["lower"], everyone["upper"], everyone["interval"]["lower"])
        try:
            bracket("a bad plan's name.bracket")
        except RuntimeError as error:
            print(error)
        """;
    check(run(Outside.require("python3"), "python", more), "-inf inf -inf");
  }
}
