package bracket.runtime.data.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Unpacks the zlib streams that follow each other in a .zsav file. */
final class SpssBlocks {
  private final Input input;
  private final Cursor in;
  private final long end;
  private final Inflater inflater;
  private long unpacked;

  SpssBlocks(Input input, Cursor in) throws IOException {
    this.input = input;
    this.in = in;
    long start = in.position();
    if (in.remaining() < 24) {
      throw BinaryFile.truncated(in, "before the cases");
    }
    boolean fits = in.unsigned(8) == start;
    end = in.unsigned(8);
    long size = end + in.unsigned(8);
    if (!fits || end < in.position() || size < end) {
      throw new Damaged(in, "the compressed cases have a malformed header");
    }
    if (size > in.position() + in.remaining()) {
      throw BinaryFile.truncated(in, "but should have " + size);
    }
    inflater = new Inflater();
  }

  /** Adds some bytes to a buffer that has room; false after the last block. */
  boolean read(ByteBuffer into) throws IOException {
    try {
      int added = 0;
      while (added == 0) {
        if (inflater.finished() || inflater.getBytesRead() == 0) {
          in.seek(in.position() - inflater.getRemaining());
          inflater.reset();
          if (in.position() == end) {
            return false;
          }
        }
        if (inflater.needsDictionary() || (inflater.needsInput() && in.position() == end)) {
          throw new Damaged(in, "a compressed block is incomplete");
        }
        if (inflater.needsInput()) {
          inflater.setInput(in.bytes((int) Math.min(Input.BUFFER, end - in.position())));
        }
        added = inflater.inflate(into);
      }
      unpacked += added;
      input.checkUnpacked(unpacked);
      return true;
    } catch (DataFormatException e) {
      throw new Damaged(in, "a compressed block cannot be unpacked");
    }
  }

  void close() {
    inflater.end();
  }
}
