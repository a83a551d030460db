package bracket.runtime.data.file;

import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What follows a Stata file's rows: its long strings and its value labels. All of it is walked
 * through at once, so that a truncated file is noticed, but only what is asked for is loaded.
 */
final class StataAppendix {
  private static final int LARGEST_CODE = 2_147_483_620;
  private static final int MOST_LABELS = 65_536;

  private final String name;
  private final StataLayout layout;
  private final Encoding encoding;
  private final Cursor in;
  private final Map<String, Long> labelPlaces = new HashMap<>();
  private final long stringsStart;
  private long strings;
  private long[] keys = new long[0];
  private long[] places = new long[0];

  StataAppendix(String name, Cursor in, StataLayout layout, Encoding encoding) throws IOException {
    this.name = name;
    this.in = in;
    this.layout = layout;
    this.encoding = encoding;
    boolean tagged = layout.isTagged();
    in.seek(layout.end());
    StataLayout.expect(in, tagged ? "</data><strls>" : "");
    stringsStart = in.position();
    while (tagged && in.take("GSO")) {
      key(4, layout.release() == 117 ? 4 : 8);
      in.skip(1);
      in.skip(in.unsigned(4));
      strings++;
    }
    StataLayout.expect(in, tagged ? "</strls><value_labels>" : "");
    Set<String> used =
        layout.columns().stream().map(StataLayout.Column::labels).collect(Collectors.toSet());
    while (tagged ? in.take("<lbl>") : in.remaining() > 0) {
      long length = in.unsigned(4);
      String set = new String(in.string(layout.nameLength()), StandardCharsets.ISO_8859_1);
      in.skip(3);
      if (!set.isEmpty() && used.contains(set)) {
        labelPlaces.put(set, in.position());
      }
      in.skip(length);
      StataLayout.expect(in, tagged ? "</lbl>" : "");
    }
    StataLayout.expect(in, tagged ? "</value_labels></stata_dta>" : "");
  }

  /** The labels of a set's codes; those of missing values are left out. */
  Map<Double, String> labels(String set) throws IOException {
    Long place = labelPlaces.get(set);
    if (place == null) {
      return Map.of();
    }
    in.seek(place);
    long count = in.unsigned(4);
    long length = in.unsigned(4);
    if (count > MOST_LABELS || length > DataLimits.TEXT_BYTES) {
      throw new Damaged(in, "the value labels are too large");
    }
    long[] entries = new long[2 * (int) count];
    for (int i = 0; i < entries.length; i++) {
      entries[i] = in.unsigned(4);
    }
    byte[] text = in.bytes((int) length);
    Map<Double, String> labels = new HashMap<>();
    long total = 0;
    for (int i = 0; i < count; i++) {
      if (entries[i] >= length || total > DataLimits.TEXT_BYTES) {
        throw new Damaged(in, "a value label lies outside its table");
      }
      byte[] label = Cursor.untilZero(text, (int) entries[i]);
      total += label.length;
      int code = (int) entries[i + (int) count];
      if (code <= LARGEST_CODE) {
        labels.put((double) code, Spelling.clean(encoding.decode(label)));
      }
    }
    return labels;
  }

  /** A long string is known by the row and the column in which it first stood. */
  static long key(Cursor from, int columnBytes, int rowBytes) throws IOException {
    long column = from.unsigned(columnBytes);
    return from.unsigned(rowBytes) << 20 | column;
  }

  private long key(int columnBytes, int rowBytes) throws IOException {
    return key(in, columnBytes, rowBytes);
  }

  byte[] longString(long key) throws IOException {
    if (key == 0) {
      return new byte[0];
    }
    if (keys.length < strings) {
      index();
    }
    int found = Arrays.binarySearch(keys, key);
    if (found < 0) {
      throw new Damaged(in, "a long string is missing");
    }
    in.seek(places[found]);
    long length = in.unsigned(4);
    if (length > DataLimits.FIELD_LENGTH + 1) {
      throw new DataError(
          name,
          "a long string is longer than the limit of " + DataLimits.FIELD_LENGTH + " bytes",
          "");
    }
    return in.string((int) length);
  }

  private void index() throws IOException {
    if (strings > DataLimits.LONG_STRINGS) {
      throw new DataError(
          name,
          "the file has more than the limit of " + DataLimits.LONG_STRINGS + " long strings",
          "in Stata, 'compress' stores short ones in the rows");
    }
    long[] written = new long[(int) strings];
    long[] at = new long[written.length];
    in.seek(stringsStart);
    for (int i = 0; i < written.length; i++) {
      in.skip("GSO".length());
      written[i] = key(4, layout.release() == 117 ? 4 : 8);
      in.skip(1);
      at[i] = in.position();
      in.skip(in.unsigned(4));
    }
    keys = Arrays.stream(written).sorted().toArray();
    places = new long[keys.length];
    for (int i = 0; i < written.length; i++) {
      places[Arrays.binarySearch(keys, written[i])] = at[i];
    }
  }
}
