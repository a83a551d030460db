package bracket.runtime.data.file;

import bracket.compiler.plan.Hashes;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The bytes of a data file, unpacked if they are gzipped. They can be read again and again. */
final class Input implements AutoCloseable {
  static final int BUFFER = 1 << 16;
  private static final long HASHED_ASIDE = 8 << 20;

  private final String name;
  private final Path file;
  private final long size;
  private final boolean packed;
  private final @Nullable CompletableFuture<String> hash;
  private volatile boolean closed;
  private @Nullable Path unpacked;

  private Input(String name, Path file) throws IOException {
    this.name = name;
    this.file = file;
    size = Files.size(file);
    try (InputStream in = Files.newInputStream(file)) {
      packed = in.read() == 0x1F && in.read() == 0x8B;
    }
    if (packed) {
      refuseSwelling();
    }
    hash = size < HASHED_ASIDE ? null : CompletableFuture.supplyAsync(this::digest);
  }

  static Input open(Path path) {
    boolean standard = String.valueOf(path.getFileName()).equals("-");
    String name = standard ? "standard input" : path.toString();
    if (!standard && Files.isDirectory(path)) {
      throw new DataError(name, "this is a folder, not a data file", "");
    }
    try {
      return new Input(
          name,
          standard
              ? Pipes.standardInput(name)
              : Files.isRegularFile(path) ? path : Pipes.named(path));
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  String name() {
    return name;
  }

  DataError failure(IOException cause) {
    return failure(name, cause);
  }

  private static DataError failure(String name, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new DataError(
          name,
          "there is no such data file",
          "a path in a plan starts from the plan's own folder; on the command line, from the"
              + " current one");
    } else if (cause instanceof EOFException) {
      return new DataError(name, "the file is truncated", "copy or download it again");
    } else if (cause instanceof ZipException) {
      return new DataError(name, "the packed file is damaged", "copy or download it again");
    }
    return new DataError(
        name,
        "the data file cannot be read: "
            + (cause instanceof AccessDeniedException
                ? "permission is denied"
                : cause.getMessage()),
        "");
  }

  InputStream stream() throws IOException {
    InputStream raw = Files.newInputStream(file);
    try {
      return new BufferedInputStream(packed ? new Unpacking(raw) : raw, BUFFER);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** The first bytes, or all if there are fewer. */
  byte[] head(int length) {
    try (InputStream in = stream()) {
      return in.readNBytes(length);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The bytes as a file, for the formats that are not read from front to back. */
  Path file() throws IOException {
    if (packed && unpacked == null) {
      unpacked = Pipes.temporary();
      try (InputStream in = stream();
          OutputStream out = Files.newOutputStream(unpacked)) {
        in.transferTo(out);
      }
    }
    return unpacked == null ? file : unpacked;
  }

  /** Fails if so many unpacked bytes are past the limit. */
  void checkUnpacked(long bytes) {
    if (bytes > Math.max(DataLimits.UNPACKED_BYTES, DataLimits.PACKING * size)) {
      throw new DataError(
          name,
          "the file unpacks to more than the limit of "
              + (DataLimits.UNPACKED_BYTES >> 30)
              + " GB and "
              + DataLimits.PACKING
              + " times its size",
          "if it really is data, give it as unpacked text");
    }
  }

  /**
   * Decompressing is far quicker than parsing, so a highly compressed file is checked against the
   * size limit first.
   */
  private void refuseSwelling() throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        Unpacking in = new Unpacking(raw)) {
      byte[] buffer = new byte[BUFFER];
      boolean swelling = true;
      while (swelling) {
        swelling = in.read(buffer) >= 0 && in.swells();
      }
    }
  }

  String sha256() {
    return hash == null ? digest() : hash.exceptionally(failed -> digest()).join();
  }

  private String digest() {
    MessageDigest digest = Hashes.begin();
    byte[] buffer = new byte[BUFFER];
    try (InputStream in = Files.newInputStream(file)) {
      for (int read = in.read(buffer); read >= 0 && !closed; read = in.read(buffer)) {
        digest.update(buffer, 0, read);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return Hashes.finish(digest);
  }

  @Override
  public void close() {
    closed = true;
    if (unpacked != null) {
      unpacked.toFile().delete();
    }
  }

  /** Counts what it unpacks against the limit. */
  private final class Unpacking extends GZIPInputStream {
    private long total;

    Unpacking(InputStream raw) throws IOException {
      super(raw, BUFFER);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, length);
      total += Math.max(read, 0);
      checkUnpacked(total);
      return read;
    }

    boolean swells() {
      return total < 1 << 20 || total > DataLimits.PACKING * inf.getBytesRead();
    }
  }
}
