package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Keeps what comes through a pipe in a private temporary file, since a run may read it twice. */
final class Pipes {
  private static final Map<Object, Path> KEPT = new HashMap<>();

  private Pipes() {}

  static synchronized Path standardInput(String name) throws IOException {
    Path kept = KEPT.get(System.in);
    return kept != null ? kept : keep(System.in, name, System.in);
  }

  static synchronized Path named(Path pipe) throws IOException {
    Path kept = KEPT.get(pipe);
    if (kept != null) {
      return kept;
    }
    try (InputStream in = Files.newInputStream(pipe)) {
      return keep(pipe, pipe.toString(), in);
    }
  }

  static Path temporary() throws IOException {
    Path file = Files.createTempFile("bracket-", ".data");
    file.toFile().deleteOnExit();
    return file;
  }

  private static Path keep(Object key, String name, InputStream in) throws IOException {
    Path file = temporary();
    try (OutputStream out = Files.newOutputStream(file)) {
      byte[] buffer = in.readNBytes(Input.BUFFER);
      if (buffer.length > 0 && buffer[0] != 0x1F) {
        // An endless stream of something else is refused before it fills the disk.
        Signatures.identify(name, buffer);
      }
      long total = 0;
      for (int read = buffer.length; read > 0; read = in.read(buffer)) {
        total += read;
        if (total > DataLimits.PIPED_BYTES) {
          throw new DataError(
              name,
              "a pipe may bring at most " + (DataLimits.PIPED_BYTES >> 30) + " GB",
              "give a file");
        }
        out.write(buffer, 0, read);
      }
    }
    KEPT.put(key, file);
    return file;
  }
}
