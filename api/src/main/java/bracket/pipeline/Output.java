package bracket.pipeline;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** Writes files so that each is either whole and new, or as it was. */
public final class Output {
  private Output() {}

  /**
   * Writes all to temporary files beside their targets, and renames them only once every write has
   * succeeded.
   */
  public static void write(Map<Path, String> files) {
    Map<Path, Path> drafts = new LinkedHashMap<>();
    Path current = Path.of("");
    try {
      for (Map.Entry<Path, String> file : files.entrySet()) {
        current = file.getKey();
        Path target = Files.exists(current) ? current.toRealPath() : current.toAbsolutePath();
        if (Files.isDirectory(target)) {
          throw new IOException("it is a folder");
        }
        Path folder = Files.createDirectories(Objects.requireNonNull(target.getParent()));
        Path draft =
            folder.resolve(
                ".bracket-" + ThreadLocalRandom.current().nextLong(Long.MAX_VALUE) + ".tmp");
        draft.toFile().deleteOnExit();
        drafts.put(target, draft);
        Files.write(
            draft, file.getValue().getBytes(StandardCharsets.UTF_8), StandardOpenOption.CREATE_NEW);
        if (Files.exists(target)
            && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
      }
      for (Map.Entry<Path, Path> draft : drafts.entrySet()) {
        current = draft.getKey();
        Files.move(draft.getValue(), current, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      drafts.values().forEach(draft -> draft.toFile().delete());
      throw RefusedException.of(current, "write", e);
    }
  }

  /** A name from a plan as part of a file's name: it can reach no other folder. */
  public static String fileName(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}_.-]|^\\.", "_")
        .codePoints()
        .limit(80)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }
}
