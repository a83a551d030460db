package bracket.runtime.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;

/**
 * Writes SPSS files in forms that haven does not: big-endian, in a code page, weighted, with many
 * zlib blocks, or without a count. The variables are x, whose 99 and -9 to -1 are missing, and s.
 */
final class SpssWriter {
  static final List<String> WORDS = List.of("да", "", "нет", "twelve chars");
  private static final Charset CYRILLIC = Charset.forName("windows-1251");
  private static final int BLOCK = 104;

  private final ByteBuffer out;

  private SpssWriter(boolean big) {
    out = ByteBuffer.allocate(1 << 18).order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  /** Compression is 0 for none, 1 for bytecodes and 2 for zlib. */
  static byte[] write(boolean big, int compression, int statedCases, double... x) {
    SpssWriter file = new SpssWriter(big);
    file.dictionary(compression, statedCases);
    SpssWriter cases = new SpssWriter(big);
    cases.cases(compression > 0, x);
    if (compression == 2) {
      file.blocks(cases.bytes());
    } else {
      file.out.put(cases.bytes());
    }
    return file.bytes();
  }

  private byte[] bytes() {
    return Arrays.copyOf(out.array(), out.position());
  }

  private static byte[] padded(String text, int length) {
    return (text + " ".repeat(length - text.length())).getBytes(CYRILLIC);
  }

  private ByteBuffer ints(int... values) {
    Arrays.stream(values).forEach(out::putInt);
    return out;
  }

  private void dictionary(int compression, int cases) {
    out.put(padded((compression == 2 ? "$FL3" : "$FL2") + "@(#) SPSS DATA FILE", 64));
    ints(2, 3, compression, 1, cases).putDouble(100).put(padded("01 Jan 2000:00:00", 84));
    ints(2, 0, 1, -3, 0x050802, 0x050802).put(padded("X", 8));
    ints(5).put(padded("label", 8)).putDouble(-9).putDouble(-1).putDouble(99);
    ints(2, 12, 0, 0, 0x010C00, 0x010C00).put(padded("S", 8));
    ints(2, -1, 0, 0, 0, 0).put(padded("", 8));
    ints(3, 1).putDouble(1).put((byte) 4).put(padded("один", 7));
    ints(4, 1, 1);
    ints(6, 1).put(padded("a document", 80));
    ints(7, 3, 4, 8, 20, 0, 0, -1, 1, 1, out.order().equals(ByteOrder.BIG_ENDIAN) ? 1 : 2, 1251);
    ints(7, 13, 1, 7).put(padded("X=x\tS=s", 7));
    ints(999, 0);
  }

  private void cases(boolean compressed, double[] x) {
    List<Integer> codes = new ArrayList<>();
    List<byte[]> slots = new ArrayList<>();
    for (int row = 0; row < x.length; row++) {
      double value = Double.isNaN(x[row]) ? -Double.MAX_VALUE : x[row];
      boolean isSmall = value == (int) value && value > -100 && value < 152;
      codes.add(Double.isNaN(x[row]) ? 255 : isSmall ? (int) value + 100 : 253);
      slots.add(ByteBuffer.allocate(8).order(out.order()).putDouble(value).array());
      String word = WORDS.get(row % WORDS.size());
      for (int from = 0; from < 16; from += 8) {
        codes.add(word.length() > from ? 253 : 254);
        slots.add(Arrays.copyOfRange(padded(word, 16), from, from + 8));
      }
    }
    for (int i = 0; i < slots.size(); i++) {
      for (int j = i; compressed && i % 8 == 0 && j < i + 8; j++) {
        out.put(j < codes.size() ? codes.get(j).byteValue() : 0);
      }
      if (!compressed || codes.get(i) == 253) {
        out.put(slots.get(i));
      }
    }
  }

  private void blocks(byte[] data) {
    int start = out.position();
    out.putLong(start).putLong(0).putLong(0);
    ByteBuffer trailer = ByteBuffer.allocate(1 << 16).order(out.order());
    trailer.putLong(-100).putLong(0).putInt(BLOCK).putInt((data.length + BLOCK - 1) / BLOCK);
    for (int from = 0; from < data.length; from += BLOCK) {
      int length = Math.min(BLOCK, data.length - from);
      Deflater deflater = new Deflater();
      deflater.setInput(data, from, length);
      deflater.finish();
      trailer.putLong((long) start + from).putLong(out.position());
      trailer.putInt(length).putInt(deflater.deflate(out));
      deflater.end();
    }
    out.putLong(start + 8, out.position()).putLong(start + 16, trailer.position());
    out.put(trailer.flip());
  }
}
