package bracket.runtime.data;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Writes .sas7bdat files in forms that haven does not. The variables are x, its first four bytes as
 * cut, and the text s in Windows-1251.
 */
final class SasWriter {
  static final List<String> WORDS =
      List.of(
          "да",
          "",
          "abcabcabc-abc",
          "@@@@" + "y".repeat(5) + "@".repeat(30) + "z".repeat(280),
          "0123456789".repeat(34));
  static final int PAGE = 4096;
  private static final int ROW = 352;
  private static final Charset CYRILLIC = Charset.forName("windows-1251");

  private record Part(byte[] bytes, int flags, int type) {}

  private final int word;
  private final ByteOrder order;
  private final String compression;
  private final List<byte[]> pages = new ArrayList<>();

  /** The rows to mark as deleted. */
  Set<Integer> deleted = Set.of();

  /** Whether rows follow the pointers at once, as in some files of Stat/Transfer. */
  boolean unpadded;

  String release = "9.0401M6";

  /** The compression is SASYZCRL, SASYZCR2 or "none". */
  SasWriter(int word, boolean big, String compression) {
    this.word = word;
    order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    this.compression = compression.equals("none") ? "" : compression;
  }

  byte[] write(double... x) {
    pages.clear();
    List<Part> parts = description(x.length);
    for (int from = 0; from < x.length; from += 4) {
      List<byte[]> rows = new ArrayList<>();
      int marks = 0;
      for (int i = from; i < Math.min(from + 4, x.length); i++) {
        byte[] row = row(x[i], WORDS.get(i % WORDS.size()));
        if (compression.isEmpty()) {
          rows.add(row);
          marks |= deleted.contains(i) ? 0x80 >> (i - from) : 0;
        } else {
          byte[] packed = compression.equals("SASYZCRL") ? runLength(row) : ross(row);
          boolean isPlain = i % 7 == 0;
          int flags = (isPlain ? 0 : 4) + (deleted.contains(i) ? 1 : 0);
          parts.add(new Part(isPlain ? row : packed, flags, 1));
        }
      }
      page(parts, rows, marks);
      parts = new ArrayList<>();
    }
    ByteBuffer file = buffer(1024 + PAGE * pages.size()).order(ByteOrder.BIG_ENDIAN);
    file.position(12).putInt(0xC2EA8160).putLong(0xB31411CFBD920800L).putLong(0x09C7318C181F1011L);
    file.order(order).put(32, word == 8 ? (byte) '3' : 0x22).put(35, word == 8 ? (byte) '3' : 0x22);
    file.put(37, (byte) (order.equals(ByteOrder.BIG_ENDIAN) ? 0 : 1)).put(70, (byte) 61);
    file.put(84, padded("SAS FILE", 72)).put(156, padded("DATA", 8));
    words(file.position(192 + word).putInt(1024).putInt(PAGE), pages.size());
    file.putLong(0).put(padded(release, 8)).position(1024);
    pages.forEach(file::put);
    return file.array();
  }

  private ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(length).order(order);
  }

  private ByteBuffer words(ByteBuffer to, long... values) {
    for (long value : values) {
      if (word == 8) {
        to.putLong(value);
      } else {
        to.putInt((int) value);
      }
    }
    return to;
  }

  private static ByteBuffer shorts(ByteBuffer to, int... values) {
    Arrays.stream(values).forEach(value -> to.putShort((short) value));
    return to;
  }

  private static byte[] padded(String text, int length) {
    return (text + " ".repeat(length - text.length())).getBytes(CYRILLIC);
  }

  private byte[] row(double x, String s) {
    int cut = (int) (Double.doubleToRawLongBits(x) >> 32);
    return buffer(ROW).putDouble(x).putInt(cut).put(padded(s, ROW - 12)).array();
  }

  private ByteBuffer list(int signature, int length) {
    return shorts(words(buffer(2 * word + 12 + length), signature), length + 8, 0, 0, 0);
  }

  private List<Part> description(int rows) {
    int size = word == 8 ? 808 : 480;
    ByteBuffer sizes =
        words(
            buffer(size).putInt(0xF7F7F7F7).position(word), 0, 0, 0, 0, ROW, rows, deleted.size());
    words(sizes.position(15 * word), 4);
    shorts(sizes.position(size - 118), 0, 12, compression.length());
    ByteBuffer text =
        list(-3, 24).putInt(0).put(padded(compression, 8)).put(padded("x   cut s", 12));
    ByteBuffer names = shorts(list(-1, 24), 0, 20, 1, 0, 0, 24, 3, 0, 0, 28, 1, 0);
    ByteBuffer storage = list(-4, 3 * (word + 8));
    for (int[] column : new int[][] {{0, 8, 1}, {8, 4, 1}, {12, ROW - 12, 2}}) {
      shorts(words(storage, column[0]).putInt(column[1]), 4).put((byte) column[2]).put((byte) 0);
    }
    ByteBuffer count = words(buffer(3 * word).putInt(0xF6F6F6F6).position(word), 3);
    ByteBuffer format = words(buffer(3 * word + 40), -1026);
    List<Part> parts = new ArrayList<>();
    for (ByteBuffer each : List.of(sizes, count, text, names, storage, format, format, format)) {
      parts.add(new Part(each.array(), 0, compression.isEmpty() ? 0 : 1));
    }
    parts.add(new Part(new byte[0], 1, 0));
    return parts;
  }

  private void page(List<Part> parts, List<byte[]> rows, int marks) {
    ByteBuffer page = buffer(PAGE);
    int type = (rows.isEmpty() ? 0 : parts.isEmpty() ? 0x100 : 0x200) + (marks == 0 ? 0 : 0x80);
    shorts(page.position(4 * word), type, parts.size() + rows.size(), parts.size(), 0);
    int end = PAGE;
    for (Part part : parts) {
      end -= part.bytes().length;
      words(page.put(end, part.bytes()), end, part.bytes().length);
      page.put((byte) part.flags()).put((byte) part.type()).put(new byte[word - 2]);
    }
    page.put(new byte[unpadded ? 0 : page.position() % 8]);
    rows.forEach(page::put);
    int unused = end - 1 - page.position();
    words(page.put(end - 1, (byte) marks).position(3 * word), unused);
    pages.add(page.array());
  }

  private static int run(byte[] row, int from) {
    int to = from;
    while (to < row.length && row[to] == row[from]) {
      to++;
    }
    return to - from;
  }

  private static void put(ByteArrayOutputStream out, int... bytes) {
    Arrays.stream(bytes).forEach(out::write);
  }

  private static byte[] runLength(byte[] row) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int at = 0;
    while (at < row.length) {
      int length = run(row, at);
      int common = "@ \0".indexOf(row[at]);
      if (length < 3) {
        while (at + length < row.length && run(row, at + length) < 3) {
          length++;
        }
        if (length > 64) {
          put(out, (length - 64) >> 8, length - 64);
        } else {
          put(out, 0x7F + length);
        }
        out.write(row, at, length);
      } else if (common >= 0 && length > 17) {
        put(out, 0x50 + 16 * common + ((length - 17) >> 8), length - 17);
      } else if (common >= 0) {
        put(out, 0xD0 + 16 * common + length - 2);
      } else if (length > 18) {
        put(out, 0x40 + ((length - 18) >> 8), length - 18, row[at]);
      } else {
        put(out, 0xC0 + length - 3, row[at]);
      }
      at += length;
    }
    return out.toByteArray();
  }

  private static byte[] ross(byte[] row) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    int at = 0;
    while (at < row.length) {
      ByteArrayOutputStream items = new ByteArrayOutputStream();
      int commands = 0;
      for (int bit = 15; bit >= 0 && at < row.length; bit--) {
        int length = rossItem(row, at, items);
        commands |= length > 1 ? 1 << bit : 0;
        at += length;
      }
      put(all, commands >> 8, commands);
      all.writeBytes(items.toByteArray());
    }
    return all.toByteArray();
  }

  private static int rossItem(byte[] row, int at, ByteArrayOutputStream out) {
    int length = run(row, at);
    if (length > 18) {
      put(out, 0x10 + ((length - 19) & 15), (length - 19) >> 4, row[at]);
      return length;
    } else if (length > 2) {
      put(out, length - 3, row[at]);
      return length;
    }
    for (int back = at; back >= 3; back--) {
      int most = Math.min(Math.min(back, 271), row.length - at);
      int differs = Arrays.mismatch(row, at, at + most, row, at - back, at - back + most);
      length = differs < 0 ? most : differs;
      if (length > 15) {
        put(out, 0x20 + ((back - 3) & 15), (back - 3) >> 4, length - 16);
        return length;
      } else if (length > 2) {
        put(out, 16 * length + ((back - 3) & 15), (back - 3) >> 4);
        return length;
      }
    }
    put(out, row[at]);
    return 1;
  }
}
