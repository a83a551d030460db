package bracket.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Outside;
import bracket.cli.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checkout's launcher, with scripts in the place of Maven and Java that say how they ran. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      echo "$*" >>builds
      echo "Maven's chatter"
      if grep -q broken cli/src/main/A.java; then echo "A.java:1: no such symbol"; exit 1; fi
      mkdir -p cli/target
      cp cli/src/main/A.java cli/target/bracket.jar
      """;
  private static final String JAVA =
      """
      if [ "$1" = -version ]; then echo "openjdk version \\"${VERSION:-17.0.1}\\"" >&2; exit; fi
      while [ "$1" != -jar ]; do
        case $1 in
          -XX:ArchiveClassesAtExit=*) echo classes >"${1#*=}" ;;
          -XX:SharedArchiveFile=*) cat "${1#*=}" ;;
          -Xmx*) echo "$1" ;;
        esac
        shift
      done
      cat "$2"; shift 2
      pwd -P; printf '<%s>' "$@"
      exit "${STATUS:-0}"
      """;

  @TempDir Path folder;
  private Path checkout;
  private Path launcher;
  private Path source;

  @BeforeEach
  void layOut() throws IOException {
    folder = folder.toRealPath();
    checkout = folder.resolve("a check out");
    launcher = script(checkout.resolve("bracket"), Ran.read(Ran.ROOT.resolve("bracket")));
    Ran.write(checkout.resolve("release/start.sh"), Ran.read(Ran.ROOT.resolve("release/start.sh")));
    Ran.write(checkout.resolve("release/tools/Tool.java"), "");
    Ran.write(checkout.resolve("pom.xml"), "");
    Ran.write(checkout.resolve("cli/pom.xml"), "");
    source = Ran.write(checkout.resolve("cli/src/main/A.java"), "first\n");
    script(folder.resolve("my tools/bin/mvn"), "#!/bin/sh\n" + MAVEN);
    script(folder.resolve("my tools/bin/java"), "#!/bin/sh\n" + JAVA);
  }

  private static Path script(Path file, String text) {
    assertTrue(Ran.write(file, text).toFile().setExecutable(true));
    return file;
  }

  /** Runs from outside the checkout; the words may begin with settings of the environment. */
  private Ran launch(Object... words) {
    Path tools = folder.resolve("my tools");
    return Outside.run(
        folder,
        Stream.concat(
                Stream.of(
                    "env", "JAVA_HOME=" + tools, "PATH=" + tools + "/bin:" + System.getenv("PATH")),
                Arrays.stream(words))
            .toArray());
  }

  private List<String> builds() {
    return Ran.read(checkout.resolve("builds")).lines().toList();
  }

  @Test
  void passesOnTheFolderTheArgumentsAndTheExitCode() {
    launch(launcher);
    Ran ran = launch("STATUS=3", "BRACKET_JAVA_OPTS=-Xmx1g", launcher, "my plan", "", "*");
    assertEquals("classes\n-Xmx1g\nfirst\n" + folder + "\n<my plan><><*>", ran.out());
    assertEquals(3, ran.exit());
    assertTrue(builds().get(0).contains("!release"), "the archive is not built");
  }

  @Test
  void runsWithoutSharedClassesIfSavingThemFails() {
    launch("STATUS=1", launcher);
    assertEquals(new Ran(0, "first\n" + folder + "\n<x>", ""), launch(launcher, "x"));
  }

  @Test
  void worksThroughAChainOfLinks() throws IOException {
    Path relative = folder.resolve("my tools/link");
    Files.createSymbolicLink(relative, Path.of("../a check out/bracket"));
    Files.createSymbolicLink(folder.resolve("absolute"), relative);
    assertEquals("classes\nfirst\n" + folder + "\n<x>", launch("./absolute", "x").out());
  }

  @Test
  void rebuildsOnlyWhenSourcesChange() throws IOException {
    assertTrue(launch(launcher).err().contains("building"));
    Ran.write(source, "first\n");
    Ran.write(checkout.resolve("cli/src/test/ATest.java"), "");
    Ran.write(checkout.resolve("specs/new.bracket"), "");
    assertEquals("", launch(launcher).err());
    assertEquals(1, builds().size());

    Ran.write(source, "other\n");
    assertTrue(launch(launcher).out().contains("other"));
    Path added = Ran.write(source.resolveSibling("B.java"), "");
    launch(launcher);
    Files.delete(added);
    launch(launcher);
    Ran.write(checkout.resolve("cli/pom.xml"), "changed");
    launch(launcher);
    assertEquals(5, builds().size());
  }

  @Test
  void reportsAFailedBuildAndNeverRunsTheOldJar() {
    launch(launcher);
    Ran.write(source, "broken\n");
    for (int attempt = 0; attempt < 2; attempt++) {
      Ran ran = launch(launcher);
      assertEquals(1, ran.exit());
      assertEquals("", ran.out());
      assertTrue(
          ran.err().endsWith("A.java:1: no such symbol\nbracket: error: the build failed\n"),
          ran.err());
    }
    Ran.write(source, "mended\n");
    assertTrue(launch(launcher).out().contains("mended"));
  }

  @Test
  void takesOverAStaleLockAndBuildsOnceForSimultaneousRuns() throws IOException {
    Path lock = Files.createDirectories(checkout.resolve("target/launcher")).resolve("lock");
    Files.createSymbolicLink(lock, Path.of(launch("sh", "-c", "echo $$").out().strip()));
    assertEquals(0, launch(launcher).exit());

    Ran.write(source, "second\n");
    Ran ran = launch("sh", "-c", "\"$0\" & \"$0\" & \"$0\"; wait", launcher);
    assertEquals(3, Pattern.compile("second").matcher(ran.out()).results().count(), ran.err());
    assertEquals(2, builds().size());
  }

  @ParameterizedTest
  @CsvSource({
    "VERSION=11.0.2, is Java 11",
    "VERSION=1.8.0_392, is Java 8",
    "JAVA_HOME=nowhere, JAVA_HOME"
  })
  void saysWhenJavaIsMissingOrOld(String setting, String message) {
    Ran ran = launch(setting, launcher);
    assertEquals(2, ran.exit());
    assertTrue(ran.err().startsWith("bracket: error: Java 17 or later is needed"), ran.err());
    assertTrue(ran.err().contains(message), ran.err());
  }
}
