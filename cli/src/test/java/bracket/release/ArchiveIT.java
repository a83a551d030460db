package bracket.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Outside;
import bracket.cli.Ran;
import bracket.lsp.Editor;
import bracket.pipeline.Version;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Unpacks the release far from the checkout, and uses it as its manual says. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  private static final String NAME = "bracket-" + Version.NUMBER;

  /** Words from the body of each licence, which a mere pointer to it does not have. */
  private static final Map<String, String> TERMS =
      Map.of(
          "Apache-2.0", "END OF TERMS AND CONDITIONS",
          "BSD-2-Clause", "Redistributions in binary form must reproduce",
          "BSD-3-Clause", "endorse or promote products",
          "EPL-2.0", "Secondary Licenses",
          "MIT", "Permission is hereby granted, free of charge");

  @TempDir static Path folder;
  private static Path release;

  @BeforeAll
  static void unpack() throws IOException {
    Path place = Files.createDirectories(folder.resolve("programs"));
    Path archive = Ran.ROOT.resolve("cli/target/" + NAME + ".zip");
    assertEquals(0, Outside.run(place, Outside.require("unzip"), "-q", archive).exit());
    release = place.resolve(NAME);
    Files.createSymbolicLink(folder.resolve("link"), release.resolve("bracket"));
  }

  private static Ran launch(String cache, String options, Object... arguments) {
    return Outside.run(
        folder,
        Stream.concat(
                Stream.of(
                    "env",
                    "JAVA_HOME=" + System.getProperty("java.home"),
                    "XDG_CACHE_HOME=" + folder.resolve(cache),
                    "BRACKET_JAVA_OPTS=" + options,
                    "./link"),
                Arrays.stream(arguments))
            .toArray());
  }

  @Test
  void runsTheGalleryFromSharedClassesAndWithoutLsp4j() {
    Path plan = release.resolve("specs/vitamin-a.bracket");
    Ran ran = launch("cache", "-Xlog:class+load:file=loaded.txt", "run", plan, "--json");
    assertEquals(Ran.file(plan, folder.resolve("here")).out(), ran.out(), ran.err());
    assertTrue(Ran.read(folder.resolve("out/vitamin-a/report.html")).contains("Vitamin A"));

    String loaded = Ran.read(folder.resolve("loaded.txt"));
    assertTrue(loaded.contains("bracket.cli.Main source: shared objects file"));
    assertFalse(loaded.contains("lsp4j"));
    launch("cache", "-Xlog:class+load:file=help.txt", "--help");
    assertFalse(Ran.read(folder.resolve("help.txt")).contains("lsp4j"));
    assertEquals(1, Ran.files(folder.resolve("cache"), ".*").size());
  }

  @Test
  void runsFromAPathWithSpacesWhereNothingCanBeCached() {
    String cache = "XDG_CACHE_HOME=" + Ran.write(folder.resolve("a file"), "");
    assertEquals(0, Outside.run(folder, "cp", "-R", release, "my copy").exit());
    assertEquals(
        new Ran(0, "bracket " + Version.NUMBER + "\n", ""),
        Outside.run(folder, "env", cache, "my copy/bracket", "--version"));
    assertEquals(2, Outside.run(folder, "env", cache, "my copy/bracket", "check", "absent").exit());
  }

  @Test
  void theJarAloneRunsAndServesAnEditor(@TempDir Path elsewhere) throws Exception {
    Path jar = Files.copy(release.resolve("lib/bracket.jar"), elsewhere.resolve("bracket.jar"));
    Path plan = release.resolve("specs/lipid.bracket");
    assertEquals(
        Ran.command("fmt", plan, "--to", "yaml").out(),
        Outside.run(elsewhere, Editor.JAVA, "-jar", jar, "fmt", plan, "--to", "yaml").out());
    try (Editor editor = new Editor("-jar", jar.toString())) {
      editor.open("untitled:plan", "outcom Y in {0, 1}");
      assertEquals(1, editor.problems("untitled:plan").size());
    }
  }

  @Test
  void holdsTheGalleryTheManualAndCompletion() {
    for (String part : List.of("specs", "docs")) {
      assertEquals(namesIn(Ran.ROOT.resolve(part)), namesIn(release.resolve(part)));
    }
    assertEquals(Ran.command("completion").out(), Ran.read(release.resolve("lib/completion.bash")));
    assertTrue(Ran.read(release.resolve("bracket.cmd")).startsWith("@echo off\r\n"));
    assertTrue(Files.exists(release.resolve("editors/vscode/package.json")));
  }

  /** The jar's own classes say which libraries it holds, whatever the build has listed. */
  @Test
  void holdsTheFullLicenceOfEveryLibraryInTheJar() throws IOException {
    Set<String> unclaimed = classesIn(release.resolve("lib/bracket.jar"));
    unclaimed.removeIf(name -> name.startsWith("bracket/"));
    assertFalse(unclaimed.isEmpty());
    String list = Ran.read(release.resolve("LIBRARIES.md"));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      Path jar = Path.of(entry);
      if (entry.endsWith(".jar") && unclaimed.removeAll(classesIn(jar))) {
        String library = jar.getParent().getParent().getFileName().toString();
        Matcher row =
            Pattern.compile("(?m)^\\| \\Q" + library + "\\E \\| .* \\| (.*) \\|$").matcher(list);
        assertTrue(row.find(), library + " is not listed");
        String terms = TERMS.get(row.group(1));
        assertNotNull(terms, "the terms of " + row.group(1));
        assertTrue(
            Ran.files(release.resolve("licences/" + library), ".*").stream()
                .anyMatch(file -> Ran.read(file).replaceAll("\\s+", " ").contains(terms)),
            library + " lacks the text of " + row.group(1));
      }
    }
    assertEquals(Set.of(), unclaimed);
    assertTrue(Ran.read(release.resolve("licences/commons-math3/NOTICE.txt")).contains("Apache"));
  }

  private static Set<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class") && !name.endsWith("module-info.class"))
          .collect(Collectors.toCollection(HashSet::new));
    }
  }

  private static List<Path> namesIn(Path part) {
    return Ran.files(part, ".*\\.(bracket|yaml|csv|md|png|svg)").stream()
        .map(part::relativize)
        .filter(name -> !name.startsWith("out"))
        .toList();
  }
}
