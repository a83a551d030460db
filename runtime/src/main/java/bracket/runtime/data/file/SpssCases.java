package bracket.runtime.data.file;

import static bracket.runtime.data.file.SpssDictionary.SLOT;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Gives the cases of an SPSS file one by one, as they would be stored without compression. */
final class SpssCases {
  private static final int PADDING = 0;
  private static final int END = 252;
  private static final int STORED = 253;
  private static final int BLANK = 254;
  private static final int MISSING = 255;
  private static final long SPACES = 0x2020202020202020L;

  /** The current case. */
  final ByteBuffer row;

  private final Cursor in;
  private final SpssDictionary dictionary;
  private final @Nullable SpssBlocks blocks;
  private final ByteBuffer source;
  private final ByteBuffer codes = ByteBuffer.allocate(SLOT).position(SLOT);
  private long count;
  private boolean ended;

  SpssCases(Input input, Cursor in, SpssDictionary dictionary) throws IOException {
    this.in = in;
    this.dictionary = dictionary;
    row = ByteBuffer.allocate(SLOT * dictionary.slots.size()).order(in.order());
    source = ByteBuffer.allocate(Input.BUFFER).order(in.order()).limit(0);
    if (dictionary.compression == SpssDictionary.Compression.NONE
        && dictionary.cases > in.remaining() / row.capacity()) {
      throw BinaryFile.truncated(in, "too soon for its " + dictionary.cases + " cases");
    }
    blocks =
        dictionary.compression == SpssDictionary.Compression.ZLIB
            ? new SpssBlocks(input, in)
            : null;
  }

  boolean next() throws IOException {
    if (ended) {
      return false;
    }
    row.clear();
    boolean more = true;
    while (more && row.hasRemaining()) {
      more = dictionary.compression == SpssDictionary.Compression.NONE ? copy() : decode();
    }
    if (more) {
      if (count++ == dictionary.cases) {
        throw new Damaged(in, "there are more than the " + dictionary.cases + " stated cases");
      }
      return true;
    }
    ended = true;
    if (count < dictionary.cases) {
      throw BinaryFile.truncated(in, "with " + count + " of its " + dictionary.cases + " cases");
    }
    if (dictionary.cases < 0 && (row.position() > 0 || isCutShort())) {
      throw BinaryFile.truncated(in, "inside a case");
    }
    // A block's checksum is at its end.
    while (blocks != null && blocks.read(source.clear())) {
      source.limit(0);
    }
    return false;
  }

  private boolean isCutShort() {
    return lastCode() != END && (source.hasRemaining() || lastCode() == STORED);
  }

  private int lastCode() {
    return codes.get(codes.position() - 1) & 0xFF;
  }

  /** Whether the source has another eight bytes. */
  private boolean fill() throws IOException {
    boolean more = true;
    while (more && source.remaining() < SLOT) {
      source.compact();
      if (blocks == null) {
        more = in.remaining() > 0;
        source.put(in.bytes((int) Math.min(source.remaining(), in.remaining())));
      } else {
        more = blocks.read(source);
      }
      source.flip();
    }
    return more;
  }

  private boolean copy() throws IOException {
    boolean more = fill();
    if (more) {
      row.putLong(source.getLong());
    }
    return more;
  }

  /** Eight codes, one for each slot, are followed by the values that no code stands for. */
  private boolean decode() throws IOException {
    if (!codes.hasRemaining()) {
      if (!fill()) {
        return false;
      }
      source.get(codes.clear().array());
    }
    int code = codes.get() & 0xFF;
    if (code == PADDING || code == END) {
      return code == PADDING;
    }
    if (code == STORED) {
      return copy();
    }
    boolean isText = dictionary.slots.get(row.position() / SLOT).width > 0;
    if (isText && (code == BLANK || code == MISSING || code == dictionary.bias)) {
      row.putLong(SPACES);
    } else if (isText || code == BLANK) {
      throw new Damaged(in, "a compressed value does not fit its variable");
    } else {
      row.putDouble(code == MISSING ? Double.NaN : code - dictionary.bias);
    }
    return true;
  }

  void close() {
    if (blocks != null) {
      blocks.close();
    }
  }
}
