import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;

/**
 * Gathers the licences and notices of the libraries in the jar, and lists them in LIBRARIES.md.
 * Maven's plugins for this fetch texts from the web, and many jars carry none.
 *
 * <p>Arguments: release/licences, the folder to fill, and the jar's class path.
 */
@NullMarked
public final class Notices {
  private static final Pattern LEGAL =
      Pattern.compile("(?i)(.*(licen[cs]e|notice|copying).*|about\\.html)(?<!\\.class)");
  private static final String HEADING =
      """
      # Libraries in bracket.jar

      The jar holds these libraries, unchanged. Each has a folder in `licences/`, with the text of its
      licence and the notices that its own jar carries. The source of each is published on Maven
      Central, under the same name and version.

      | library | version | licence |
      |---|---|---|
      """;

  private Notices() {}

  public static void main(String[] arguments) throws IOException {
    Path texts = Path.of(arguments[0]);
    Path out = Path.of(arguments[1]);
    Properties licences = new Properties();
    try (Reader in = Files.newBufferedReader(texts.resolve("libraries.properties"))) {
      licences.load(in);
    }
    empty(out);
    StringBuilder list = new StringBuilder(HEADING);
    for (Path jar : libraries(arguments[2])) {
      String name = folderName(jar, 3);
      String licence = licences.getProperty(name);
      if (licence == null) {
        fail(name + " is in the jar, but not in " + texts.resolve("libraries.properties"));
      }
      Path folder = Files.createDirectories(out.resolve("licences").resolve(name));
      boolean carriesLicence = copyNotices(jar, folder);
      Optional<Path> text =
          Stream.of(name, licence)
              .map(stem -> texts.resolve(stem + ".txt"))
              .filter(Files::exists)
              .findFirst();
      if (text.isPresent()) {
        Files.copy(text.get(), folder.resolve(licence + ".txt"));
      } else if (!carriesLicence) {
        fail(name + " carries no licence; put its text in " + texts.resolve(name + ".txt"));
      }
      list.append("| " + name + " | " + folderName(jar, 2) + " | " + licence + " |\n");
    }
    Files.writeString(out.resolve("LIBRARIES.md"), list);
  }

  private static List<Path> libraries(String classPath) {
    return Stream.of(classPath.split(File.pathSeparator))
        .map(Path::of)
        .filter(path -> Files.isRegularFile(path) && !folderName(path, 1).startsWith("bracket-"))
        .sorted(Comparator.comparing(path -> folderName(path, 3)))
        .toList();
  }

  /** In Maven's cache a jar lies at ARTIFACT/VERSION/FILE. */
  private static String folderName(Path jar, int fromEnd) {
    return jar.getName(jar.getNameCount() - fromEnd).toString();
  }

  /** Returns whether a licence was among them. */
  private static boolean copyNotices(Path jar, Path folder) throws IOException {
    boolean found = false;
    try (FileSystem zip = FileSystems.newFileSystem(jar);
        Stream<Path> entries = Files.walk(zip.getPath("/"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        String name = entry.getFileName().toString();
        if (LEGAL.matcher(name).matches()) {
          Files.copy(entry, folder.resolve(name));
          found |= name.matches("(?i)licen[cs]e.*");
        }
      }
    }
    return found;
  }

  private static void empty(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(Files.createDirectories(folder))) {
      for (Path path : all.skip(1).sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  private static void fail(String message) {
    System.err.println("error: " + message);
    System.exit(1);
  }
}
