package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where things are in a Stata file, after StataCorp's description of the format ("help dta").
 * Releases 113 to 115 have fixed fields; 117 to 121 wrap much the same ones in tags. The file's own
 * map of offsets is not used, since some writers fill it wrongly.
 *
 * @param release the one whose layout the file has: 120 and 121 only add aliases to 118 and 119
 * @param start where the rows start
 * @param width the bytes of one row
 */
record StataLayout(int release, List<Column> columns, long rows, long start, int width) {
  /**
   * How a column is stored. {@code TEXT} has a fixed width; {@code LONG_TEXT} is a reference. An
   * {@code ALIAS} stands for a column of another dataset, and has no bytes here.
   */
  enum Storage {
    BYTE,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    TEXT,
    LONG_TEXT,
    ALIAS
  }

  /** {@code labels} is the name of its value labels, byte for byte. */
  record Column(
      String name,
      Storage storage,
      int offset,
      int width,
      @Nullable StataDates dates,
      String labels) {}

  boolean isTagged() {
    return release >= 117;
  }

  int nameLength() {
    return nameLength(release);
  }

  private static int nameLength(int release) {
    return release >= 118 ? 129 : 33;
  }

  long end() {
    return start + rows * width;
  }

  static void expect(Cursor in, String tag) throws IOException {
    if (!in.take(tag)) {
      throw new Damaged(in, tag + " is missing");
    }
  }

  static StataLayout read(String name, Cursor in, Encoding encoding) throws IOException {
    boolean tagged = in.take("<stata_dta>");
    int release = release(name, in, tagged);
    long count;
    long rows;
    if (tagged) {
      expect(in, "</release><byteorder>");
      boolean big = in.take("MSF");
      expect(in, (big ? "" : "LSF") + "</byteorder><K>");
      in.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      count = in.unsigned(release == 119 ? 4 : 2);
      expect(in, "</K><N>");
      rows = in.unsigned(release == 117 ? 4 : 8);
      expect(in, "</N><label>");
      in.skip(in.unsigned(release == 117 ? 1 : 2));
      expect(in, "</label><timestamp>");
      in.skip(in.unsigned(1));
      expect(in, "</timestamp></header><map>");
      in.skip(14 * Long.BYTES);
      expect(in, "</map><variable_types>");
    } else {
      in.order(in.unsigned(1) == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      in.skip(2);
      count = in.unsigned(2);
      rows = in.unsigned(4);
      // The data's label and its time stamp.
      in.skip(81 + 18);
    }
    if (count == 0 || count > DataLimits.COLUMNS) {
      throw new DataError(
          name,
          "this Stata file has " + count + " columns",
          "from 1 to the limit of " + DataLimits.COLUMNS + " can be read");
    }
    List<Column> columns = columns(in, release, (int) count, encoding);
    skipNotes(in, tagged);
    Column last = columns.get(columns.size() - 1);
    int width = last.offset() + last.width();
    if (rows < 0 || rows > in.remaining() / Math.max(1, width)) {
      throw new EOFException();
    }
    return new StataLayout(release, columns, rows, in.position(), width);
  }

  private static int release(String name, Cursor in, boolean tagged) throws IOException {
    if (tagged) {
      expect(in, "<header><release>");
    }
    String release =
        tagged
            ? new String(in.bytes(3), StandardCharsets.ISO_8859_1)
            : Long.toString(in.unsigned(1));
    if (!release.matches(tagged ? "11[789]|12[01]" : "11[345]")) {
      throw new DataError(
          name,
          "this Stata file is of release " + release + ", and releases 113 to 121 can be read",
          "in Stata, save it again with: saveold FILE, version(14)");
    }
    int number = Integer.parseInt(release);
    return number >= 120 ? number - 2 : number;
  }

  private static List<Column> columns(Cursor in, int release, int count, Encoding encoding)
      throws IOException {
    boolean tagged = release >= 117;
    int[] types = new int[count];
    for (int i = 0; i < count; i++) {
      types[i] = (int) in.unsigned(tagged ? 2 : 1);
    }
    expect(in, tagged ? "</variable_types><varnames>" : "");
    String[] names = strings(in, count, nameLength(release));
    expect(in, tagged ? "</varnames><sortlist>" : "");
    in.skip((count + 1L) * (release == 119 ? 4 : 2));
    expect(in, tagged ? "</sortlist><formats>" : "");
    String[] formats = strings(in, count, release == 113 ? 12 : release <= 117 ? 49 : 57);
    expect(in, tagged ? "</formats><value_label_names>" : "");
    String[] labels = strings(in, count, nameLength(release));
    expect(in, tagged ? "</value_label_names><variable_labels>" : "");
    in.skip(count * (release >= 118 ? 321L : 81L));
    expect(in, tagged ? "</variable_labels><characteristics>" : "");
    List<Column> columns = new ArrayList<>();
    int offset = 0;
    for (int i = 0; i < count; i++) {
      Storage storage = storage(in, types[i], tagged);
      int width =
          switch (storage) {
            case BYTE -> 1;
            case INT -> 2;
            case LONG, FLOAT -> 4;
            case DOUBLE, LONG_TEXT -> 8;
            case TEXT -> types[i];
            case ALIAS -> 0;
          };
      columns.add(
          new Column(
              Spelling.clean(encoding.decode(names[i])),
              storage,
              offset,
              width,
              StataDates.of(formats[i]),
              labels[i]));
      offset += width;
    }
    return columns;
  }

  private static Storage storage(Cursor in, int type, boolean tagged) throws Damaged {
    if (type >= 1 && type <= (tagged ? 2045 : 244)) {
      return Storage.TEXT;
    }
    if (type == 65525) {
      return Storage.ALIAS;
    }
    int rank = tagged ? 65530 - type : type - 251;
    if (type != 32768 && (rank < 0 || rank > 4)) {
      throw new Damaged(in, "a column has the unknown type " + type);
    }
    return type == 32768 ? Storage.LONG_TEXT : Storage.values()[rank];
  }

  private static String[] strings(Cursor in, int count, int length) throws IOException {
    String[] strings = new String[count];
    for (int i = 0; i < count; i++) {
      strings[i] = new String(in.string(length), StandardCharsets.ISO_8859_1);
    }
    return strings;
  }

  private static void skipNotes(Cursor in, boolean tagged) throws IOException {
    while (tagged ? in.take("<ch>") : in.unsigned(1) != 0) {
      in.skip(in.unsigned(4));
      expect(in, tagged ? "</ch>" : "");
    }
    expect(in, tagged ? "</characteristics><data>" : "\0\0\0\0");
  }
}
