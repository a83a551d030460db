package bracket.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Outside;
import bracket.cli.Ran;
import bracket.pipeline.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Installs each package far from the checkout, and runs its tests and the manual's examples. */
@DisabledOnOs(OS.WINDOWS)
class PackagesIT {
  private static final Path BUILT = Ran.ROOT.resolve("cli/target");

  @TempDir Path folder;

  @BeforeEach
  void copyTheTestsAndTheirData() {
    for (Path file : Ran.files(Ran.ROOT.resolve("packages/tests"), ".*\\.(R|py|bracket|csv)")) {
      Ran.write(folder.resolve(file.getFileName()), Ran.read(file));
    }
    for (Path file : Ran.files(Ran.ROOT.resolve("specs"), "vitamin-a\\.(bracket|csv)")) {
      Ran.write(folder.resolve(Ran.ROOT.relativize(file)), Ran.read(file));
    }
  }

  @Test
  void inR() {
    Path r = Outside.require("R");
    String needs = "for (p in c('jsonlite', 'generics', 'haven', 'knitr')) find.package(p)";
    if (Outside.run(folder, r, "-s", "-e", needs).exit() != 0) {
      lacks("R's packages jsonlite, generics, haven and knitr");
    }
    Path tarball = BUILT.resolve("bracket_" + Version.NUMBER + ".tar.gz");
    useAnEmptyRepository();
    String checked = succeed(r, "CMD", "check", "--no-manual", tarball);
    assertFalse(checked.contains("unable to access"), checked);
    // The one warning is that the project names no licence.
    assertTrue(checked.matches("(?s).*Status: (OK|1 WARNING(, \\d NOTEs?)?)\\s.*"), checked);
    assertFalse(checked.contains("possible problems ... NOTE"), checked);
    holdsTheNotices(folder.resolve("bracket.Rcheck/bracket"));
    succeed("LC_ALL=C", r, "-s", "-f", "test_package.R");
    printsThePublishedBounds(succeed(r, "-s", "-f", examples("r")));
  }

  @Test
  void inPython() throws IOException {
    // The first Python on PATH need not be the one that has the system's modules.
    String needs = "import pip, pandas, matplotlib";
    Optional<Path> found =
        Stream.of(Outside.require("python3"), Path.of("/usr/bin/python3"))
            .filter(Files::isExecutable)
            .filter(python -> Outside.run(folder, python, "-c", needs).exit() == 0)
            .findFirst();
    if (found.isEmpty()) {
      lacks("Python's modules pip, pandas and matplotlib");
    }
    Path python = found.orElseThrow();
    Path wheel = BUILT.resolve("bracket-" + Version.NUMBER + "-py3-none-any.whl");
    Path site = Files.createDirectory(folder.resolve("site"));
    succeed(python, "-m", "pip", "install", "--no-index", "--target", site, wheel);
    holdsTheNotices(site.resolve("bracket"));
    succeed(python, "-m", "unittest", "test_package");
    printsThePublishedBounds(succeed(python, examples("python")));
  }

  /** The check looks for cycles among all published packages, and must not use the network. */
  private void useAnEmptyRepository() {
    Ran.write(folder.resolve("empty/src/contrib/PACKAGES"), "");
    String row = "%1$s\t%1$s\tfile://%2$s\tTRUE\tTRUE\tFALSE\tFALSE\n";
    Ran.write(
        folder.resolve("repositories"),
        "menu_name\tURL\tdefault\tsource\twin.binary\tmac.binary\n"
            + Stream.of("CRAN", "BioCsoft", "BioCann", "BioCexp")
                .map(name -> row.formatted(name, folder.resolve("empty")))
                .collect(Collectors.joining()));
  }

  /** No program has such a name, so this skips the test or, in CI, fails it. */
  private static void lacks(String what) {
    Outside.require(what);
  }

  private String succeed(Object... command) {
    Stream<String> settings =
        Stream.of(
            "env",
            "JAVA_HOME=" + System.getProperty("java.home"),
            "BRACKET_JAVA_OPTS=-XX:TieredStopAtLevel=1",
            "R_LIBS=" + folder.resolve("bracket.Rcheck"),
            "R_REPOSITORIES=" + folder.resolve("repositories"),
            "R_PROFILE_USER=" + Ran.write(folder.resolve("profile"), "options(repos = NULL)\n"),
            "_R_CHECK_FORCE_SUGGESTS_=false",
            "PYTHONPATH=" + folder.resolve("site"),
            "MPLBACKEND=agg");
    Ran ran = Outside.run(folder, Stream.concat(settings, Arrays.stream(command)).toArray());
    assertEquals(0, ran.exit(), ran.out() + ran.err());
    return ran.out() + ran.err();
  }

  private Path examples(String language) {
    Pattern block = Pattern.compile("(?ms)^```" + language + "\\n(.*?)^```$");
    return Ran.write(
        folder.resolve("examples"),
        Stream.of("README.md", "docs/packages.md")
            .flatMap(page -> block.matcher(Ran.read(Ran.ROOT.resolve(page))).results())
            .map(found -> found.group(1))
            .collect(Collectors.joining("\n")));
  }

  /** Those of Balke and Pearl (1997), and Fréchet's for shares of 0.4 and 0.7. */
  private static void printsThePublishedBounds(String printed) {
    for (String row : List.of("ate +-0\\.1946\\d* +0\\.00539", "helped +ok +0\\.3 +0\\.6")) {
      assertTrue(Pattern.compile(row).matcher(printed).find(), printed);
    }
  }

  private static void holdsTheNotices(Path installed) {
    Path notices = BUILT.resolve("notices");
    assertTrue(Ran.read(installed.resolve("LIBRARIES.md")).contains("| ojalgo |"));
    for (Path file : Ran.files(notices, ".*")) {
      assertEquals(Ran.read(file), Ran.read(installed.resolve(notices.relativize(file))));
    }
  }
}
