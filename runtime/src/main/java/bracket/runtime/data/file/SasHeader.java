package bracket.runtime.data.file;

import bracket.runtime.table.DataLimits;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * The start of a .sas7bdat file, which pages of one size follow.
 *
 * @param word the bytes of an offset or a count: 4 or 8
 * @param isForeign whether the release is the one that Stat/Transfer gives
 */
record SasHeader(
    int word, String encoding, long length, int pageSize, long pages, boolean isForeign) {
  private static final int SHORTEST = 288;

  /** Leaves the cursor in the file's byte order. */
  static SasHeader read(Cursor in) throws IOException {
    if (in.remaining() < SHORTEST) {
      throw BinaryFile.truncated(in, "inside the header");
    }
    long size = in.remaining();
    byte[] start = in.bytes(72);
    int word = start[32] == '3' ? 8 : 4;
    in.order(start[37] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    in.seek(start[35] == '3' ? 200 : 196);
    long length = in.unsigned(4);
    long pageSize = in.unsigned(4);
    long pages = in.unsigned(word);
    if (length < SHORTEST || pageSize < 256 || pageSize > DataLimits.TEXT_BYTES || pages < 1) {
      throw new Damaged(in, "the size or the number of its pages is impossible");
    }
    if (pages > (size - length) / pageSize) {
      throw BinaryFile.truncated(in, "too soon for its " + pages + " pages");
    }
    in.skip(8);
    String release = new String(in.bytes(8), StandardCharsets.ISO_8859_1);
    return new SasHeader(
        word,
        encoding(start[70] & 0xFF),
        length,
        (int) pageSize,
        pages,
        release.endsWith(".0000M0"));
  }

  /** SAS numbers its encodings. */
  private static String encoding(int code) {
    if (code >= 29 && code <= 37) {
      return "ISO-8859-" + (code - 28);
    }
    if (code >= 60 && code <= 68) {
      return "windows-" + (1190 + code);
    }
    return switch (code) {
      case 39 -> "x-iso-8859-11";
      case 40 -> "ISO-8859-15";
      case 118, 123 -> "x-windows-950";
      case 119 -> "x-EUC-TW";
      case 125, 126, 205 -> "GB18030";
      case 134 -> "EUC-JP";
      case 138 -> "windows-31j";
      case 140, 141 -> "x-windows-949";
      default -> "";
    };
  }
}
