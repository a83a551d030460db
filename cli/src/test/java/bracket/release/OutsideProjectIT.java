package bracket.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Outside;
import bracket.cli.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Installs Bracket into a scratch repository, and builds docs/java-api.md's project against it. */
@DisabledOnOs(OS.WINDOWS)
class OutsideProjectIT {
  @TempDir Path folder;

  @Test
  void theManualsProjectPrintsWhatTheManualSays() throws IOException {
    Path project = folder.resolve("project");
    Ran.write(project.resolve("pom.xml"), block("xml"));
    Ran.write(project.resolve("src/main/java/Example.java"), block("java"));
    List<Path> links = linkOtherGroups();
    try {
      maven(copyOfTheBuild(), "-P!checks,!release -Dmaven.main.skip -Dmaven.test.skip install");
      assertEquals(
          block("text").strip(), maven(project, "compile exec:java -Dexec.mainClass=Example"));
      assertTrue(Ran.read(project.resolve("report.html")).contains("ate"));
      Ran.write(project.resolve("pom.xml"), block("xml").replace("bracket-api", "bracket-cli"));
      assertEquals(
          block("text").strip(), maven(project, "compile exec:java -Dexec.mainClass=Example"));
    } finally {
      for (Path link : links) {
        Files.delete(link);
      }
    }
  }

  private static String block(String language) {
    Matcher block =
        Pattern.compile("(?ms)^```" + language + "\\n(.*?)^```$")
            .matcher(Ran.read(Ran.ROOT.resolve("docs/java-api.md")));
    assertTrue(block.find(), language);
    return block.group(1);
  }

  /** Libraries come from the usual cache; Bracket's own group exists only in the scratch one. */
  private List<Path> linkOtherGroups() throws IOException {
    Path scratch = Files.createDirectories(folder.resolve("repository"));
    List<Path> links = new ArrayList<>();
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("maven.cache")))) {
      for (Path group : groups.filter(Files::isDirectory).toList()) {
        if (!group.endsWith("bracket")) {
          links.add(Files.createSymbolicLink(scratch.resolve(group.getFileName()), group));
        }
      }
    }
    return links;
  }

  /** The build's files and classes, so that installing cannot disturb the running build. */
  private Path copyOfTheBuild() throws IOException {
    Path copy = folder.resolve("checkout");
    Path pom = Ran.ROOT.resolve("pom.xml");
    List<Path> files =
        new ArrayList<>(List.of(pom, Ran.ROOT.resolve("release/tools/Prelink.java")));
    Matcher modules = Pattern.compile("<module>(.*)</module>").matcher(Ran.read(pom));
    while (modules.find()) {
      Path module = Ran.ROOT.resolve(modules.group(1));
      files.add(module.resolve("pom.xml"));
      files.addAll(Ran.files(module.resolve("target/classes"), ".*"));
    }
    for (Path file : files) {
      Path target = copy.resolve(Ran.ROOT.relativize(file));
      Files.createDirectories(target.getParent());
      Files.copy(file, target);
    }
    return copy;
  }

  private String maven(Path project, String arguments) {
    Ran ran =
        Outside.run(
            project,
            Stream.concat(
                    Stream.of(
                        Path.of(System.getProperty("maven.home"), "bin", "mvn"),
                        "-B",
                        "-q",
                        "-Dmaven.repo.local=" + folder.resolve("repository")),
                    Stream.of(arguments.split(" ")))
                .toArray());
    assertEquals(0, ran.exit(), ran.out() + ran.err());
    // Some builds of Maven reset the terminal's colours even in batch mode.
    return ran.out().replace("\u001B[0m", "").strip();
  }
}
