package bracket.runtime.data;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Writes small Stata files of releases 113 to 121, in either byte order. */
final class StataWriter {
  /**
   * @param type byte, int, long, float, double, strL, alias, or str with a width
   * @param values numbers and text; in a numeric column, "." and ".a" to ".z" are missing
   */
  record Column(
      String name, String type, List<?> values, Map<Integer, String> labels, String format) {
    Column(String name, String type, List<?> values) {
      this(name, type, values, Map.of(), "%9.0g");
    }
  }

  private static final List<String> NUMERIC = List.of("byte", "int", "long", "float", "double");

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final int release;
  private final boolean big;

  private StataWriter(int release, boolean big) {
    this.release = release;
    this.big = big;
  }

  static byte[] write(int release, boolean bigEndian, Column... columns) {
    StataWriter writer = new StataWriter(release, bigEndian);
    writer.header(columns.length, columns[0].values().size());
    writer.descriptors(List.of(columns));
    writer.rows(List.of(columns));
    writer.labels(List.of(columns));
    return writer.out.toByteArray();
  }

  private boolean isWide() {
    return release == 119 || release == 121;
  }

  private void header(int count, int rows) {
    if (release < 117) {
      out.writeBytes(new byte[] {(byte) release, (byte) (big ? 1 : 2), 1, 0});
      number(count, 2);
      number(rows, 4);
      text("A label", 81);
      text("01 Jan 2020 00:00", 18);
      return;
    }
    tag(
        "<stata_dta><header><release>"
            + release
            + "</release><byteorder>"
            + (big ? "MSF" : "LSF")
            + "</byteorder><K>");
    number(count, isWide() ? 4 : 2);
    tag("</K><N>");
    number(rows, release == 117 ? 4 : 8);
    tag("</N><label>");
    number(7, release == 117 ? 1 : 2);
    tag("A label</label><timestamp>\0</timestamp></header><map>" + "\0".repeat(112) + "</map>");
  }

  private void descriptors(List<Column> columns) {
    int name = release >= 118 ? 129 : 33;
    section(
        "variable_types", columns, column -> number(code(column.type()), release >= 117 ? 2 : 1));
    section("varnames", columns, column -> text(column.name(), name));
    section(
        "sortlist",
        Collections.nCopies(columns.size() + 1, 0),
        zero -> number(0, isWide() ? 4 : 2));
    section(
        "formats",
        columns,
        column -> text(column.format(), release == 113 ? 12 : release < 118 ? 49 : 57));
    section(
        "value_label_names",
        columns,
        column -> text(column.labels().isEmpty() ? "" : column.name() + "_l", name));
    section("variable_labels", columns, column -> text("About it", release >= 118 ? 321 : 81));
    tag("<characteristics><ch>");
    number(1, release < 117 ? 1 : 0);
    number(2 * name + 5, 4);
    text("_dta", 2 * name + 5);
    tag("</ch></characteristics>");
    number(0, release < 117 ? 5 : 0);
  }

  private int code(String type) {
    if (type.equals("alias")) {
      return 65525;
    }
    int rank = NUMERIC.indexOf(type);
    if (rank < 0) {
      return type.equals("strL") ? 32768 : Integer.parseInt(type.substring(3));
    }
    return release < 117 ? 251 + rank : 65530 - rank;
  }

  private void rows(List<Column> columns) {
    Map<String, int[]> strings = new LinkedHashMap<>();
    tag("<data>");
    for (int row = 0; row < columns.get(0).values().size(); row++) {
      for (int c = 0; c < columns.size(); c++) {
        Object value = columns.get(c).values().get(row);
        String type = columns.get(c).type();
        if (type.equals("strL")) {
          int[] place = {c + 1, row + 1};
          int[] first =
              value.equals("")
                  ? new int[2]
                  : strings.computeIfAbsent((String) value, text -> place);
          int columnBytes = release == 117 ? 4 : isWide() ? 3 : 2;
          number(first[0], columnBytes);
          number(first[1], 8 - columnBytes);
        } else if (type.startsWith("str")) {
          text((String) value, code(type));
        } else if (!type.equals("alias")) {
          numeric(type, value);
        }
      }
    }
    tag("</data>");
    section(
        "strls",
        strings.entrySet(),
        string -> {
          tag("GSO");
          number(string.getValue()[0], 4);
          number(string.getValue()[1], release == 117 ? 4 : 8);
          number(130, 1);
          int length = bytes(string.getKey()).length + 1;
          number(length, 4);
          text(string.getKey(), length);
        });
  }

  private void numeric(String type, Object value) {
    long gap =
        value instanceof String code ? (code.length() == 1 ? 0 : code.charAt(1) - 'a' + 1) : -1;
    Number number = gap < 0 ? (Number) value : 0;
    switch (type) {
      case "byte" -> number(gap < 0 ? number.longValue() : 101 + gap, 1);
      case "int" -> number(gap < 0 ? number.longValue() : 32741 + gap, 2);
      case "long" -> number(gap < 0 ? number.longValue() : 2147483621L + gap, 4);
      case "float" ->
          number(gap < 0 ? Float.floatToIntBits(number.floatValue()) : 0x7F000000 + (gap << 11), 4);
      default ->
          number(
              gap < 0
                  ? Double.doubleToLongBits(number.doubleValue())
                  : 0x7FE0000000000000L + (gap << 40),
              8);
    }
  }

  private void labels(List<Column> columns) {
    section(
        "value_labels",
        columns.stream().filter(column -> !column.labels().isEmpty()).toList(),
        column -> {
          Map<Integer, String> labels = new TreeMap<>(column.labels());
          byte[] text = bytes(String.join("\0", labels.values()) + "\0");
          tag("<lbl>");
          number(8 + 8L * labels.size() + text.length, 4);
          text(column.name() + "_l", (release >= 118 ? 129 : 33) + 3);
          number(labels.size(), 4);
          number(text.length, 4);
          int offset = 0;
          for (String label : labels.values()) {
            number(offset, 4);
            offset += bytes(label).length + 1;
          }
          labels.keySet().forEach(code -> number(code, 4));
          out.writeBytes(text);
          tag("</lbl>");
        });
    tag("</stata_dta>");
  }

  private <T> void section(String name, Collection<T> items, Consumer<T> write) {
    tag("<" + name + ">");
    items.forEach(write);
    tag("</" + name + ">");
  }

  private void tag(String text) {
    out.writeBytes(bytes(release >= 117 ? text : ""));
  }

  private void number(long value, int length) {
    byte[] all =
        ByteBuffer.allocate(8)
            .order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            .putLong(value)
            .array();
    out.write(all, big ? 8 - length : 0, length);
  }

  /** Like Stata, this leaves rubbish after the terminating zero. */
  private void text(String text, int length) {
    out.writeBytes(Arrays.copyOf(bytes(text + "\0junk"), length));
  }

  private byte[] bytes(String text) {
    return text.getBytes(release >= 118 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252"));
  }
}
