import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.NullMarked;

/**
 * Writes the Python package as a wheel (PEP 427), which is a zip file that lists its own hashes.
 * Doing it here spares the build a Python.
 *
 * <p>Arguments: packages/python, the folder that holds the jar and the notices, and the version.
 */
@NullMarked
public final class Wheel {
  private static final String DESCRIPTION =
      """
      Wheel-Version: 1.0
      Generator: bracket
      Root-Is-Purelib: true
      Tag: py3-none-any
      """;

  /** Fixed, so that the same sources give the same bytes. */
  private static final LocalDateTime TIME = LocalDateTime.of(2026, 1, 1, 0, 0);

  private Wheel() {}

  public static void main(String[] arguments) throws IOException, NoSuchAlgorithmException {
    Path source = Path.of(arguments[0]);
    Path target = Path.of(arguments[1]);
    String name = "bracket-" + arguments[2];
    String info = name + ".dist-info/";
    Map<String, byte[]> files = new LinkedHashMap<>();
    add(files, source.resolve("bracket"), ".*\\.(py|typed)");
    add(files, target.resolve("notices"), ".*");
    files.put("bracket/bracket.jar", Files.readAllBytes(target.resolve("bracket.jar")));
    files.put(
        "bracket/java.options", Files.readAllBytes(source.resolve("../../release/java.options")));
    files.put(info + "METADATA", Files.readAllBytes(source.resolve("METADATA")));
    files.put(info + "WHEEL", DESCRIPTION.getBytes(StandardCharsets.UTF_8));
    StringBuilder record = new StringBuilder();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(file.getValue());
      String encoded = Base64.getUrlEncoder().withoutPadding().encodeToString(hash);
      record.append(file.getKey() + ",sha256=" + encoded + "," + file.getValue().length + "\n");
    }
    files.put(info + "RECORD", (record + info + "RECORD,,\n").getBytes(StandardCharsets.UTF_8));

    Path draft = target.resolve("wheel.tmp");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(draft))) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(TIME);
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    Files.move(draft, target.resolve(name + "-py3-none-any.whl"), StandardCopyOption.ATOMIC_MOVE);
  }

  private static void add(Map<String, byte[]> files, Path folder, String pattern)
      throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
        String name = folder.relativize(file).toString().replace('\\', '/');
        if (name.matches(pattern)) {
          files.put("bracket/" + name, Files.readAllBytes(file));
        }
      }
    }
  }
}
