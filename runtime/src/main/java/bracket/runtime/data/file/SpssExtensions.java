package bracket.runtime.data.file;

import bracket.runtime.table.DataLimits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The records by which later versions of SPSS added encodings, long names and long strings. */
final class SpssExtensions {
  /** A very long string is stored as several, of which all but the last have this width. */
  static final int SEGMENT = 255;

  /** The width that each segment is counted for, though it holds more. */
  private static final int COUNTED = 252;

  private record Span(long start, long end) {}

  double systemMissing = -Double.MAX_VALUE;

  private final Cursor in;
  private final Map<String, String> longNames = new HashMap<>();
  private final Map<String, String> widths = new HashMap<>();
  private final List<Span> stringLabels = new ArrayList<>();
  private final List<Span> stringMissing = new ArrayList<>();
  private String encoding = "";
  private long codePage;

  SpssExtensions(Cursor in) {
    this.in = in;
  }

  /** The name of the encoding that the file declares, which may be no real one. */
  String encoding() {
    if (!encoding.isEmpty()) {
      return encoding;
    }
    return codePage > 28590 && codePage <= 28605
        ? "ISO-8859-" + (codePage - 28590)
        : "windows-" + codePage;
  }

  /** Reads one record, after its type. */
  void read() throws IOException {
    int subtype = (int) in.unsigned(4);
    long length = in.unsigned(4) * in.unsigned(4);
    long start = in.position();
    in.skip(length);
    Span span = new Span(start, in.position());
    in.seek(start);
    switch (subtype) {
      case 3 -> {
        in.skip(16);
        if (in.unsigned(4) > 1) {
          throw new Damaged(in, "its numbers are not in the IEEE format");
        }
        in.skip(8);
        codePage = in.unsigned(4);
      }
      case 4 -> systemMissing = Double.longBitsToDouble(in.unsigned(8));
      case 13 -> readPairs(span, longNames);
      case 14 -> readPairs(span, widths);
      case 20 -> encoding = text(length, span).trim();
      case 21 -> stringLabels.add(span);
      case 22 -> stringMissing.add(span);
      default -> {}
    }
    in.seek(span.end());
  }

  private void readPairs(Span span, Map<String, String> pairs) throws IOException {
    for (String pair : text(span.end() - span.start(), span).split("[\t\0]+", -1)) {
      int sign = pair.indexOf('=');
      if (sign > 0) {
        pairs.put(key(pair.substring(0, sign)), pair.substring(sign + 1).trim());
      }
    }
  }

  /** Names ignore case. Only ASCII letters are folded, since other bytes may be half a letter. */
  private static String key(String name) {
    StringBuilder key = new StringBuilder();
    name.trim().chars().forEach(c -> key.append((char) (c < 128 ? Character.toUpperCase(c) : c)));
    return key.toString();
  }

  private byte[] bytes(long length, Span span) throws IOException {
    if (length > span.end() - in.position() || span.end() - span.start() > DataLimits.TEXT_BYTES) {
      throw new Damaged(in, "a record is longer than it may be");
    }
    return in.bytes((int) length);
  }

  private String text(long length, Span span) throws IOException {
    return new String(bytes(length, span), StandardCharsets.ISO_8859_1);
  }

  /** Joins the segments of very long strings, and gives the variables what the records add. */
  List<SpssVariable> apply(List<SpssVariable> segments) throws IOException {
    List<SpssVariable> variables = new ArrayList<>();
    Map<String, SpssVariable> byName = new HashMap<>();
    int next = 0;
    while (next < segments.size()) {
      SpssVariable variable = segments.get(next);
      next += join(segments.subList(next, segments.size()));
      variable.name = longNames.getOrDefault(key(variable.shortName), variable.shortName);
      variables.add(variable);
      byName.put(key(variable.name), variable);
    }
    variables.forEach(variable -> byName.putIfAbsent(key(variable.shortName), variable));
    for (Span span : stringLabels) {
      in.seek(span.start());
      while (in.position() < span.end()) {
        readLabels(owner(byName, span), span);
      }
    }
    for (Span span : stringMissing) {
      in.seek(span.start());
      while (in.position() < span.end()) {
        readMissing(owner(byName, span), span);
      }
    }
    return variables;
  }

  /** Widens the first of these if it starts a very long string, and says how many it takes. */
  private int join(List<SpssVariable> segments) throws Damaged {
    SpssVariable first = segments.get(0);
    String stated = widths.get(key(first.shortName));
    if (stated == null || first.width != SEGMENT) {
      return 1;
    }
    int width = stated.matches("[0-9]{1,6}") ? Integer.parseInt(stated) : 0;
    int count = width == SEGMENT ? 1 : (width + COUNTED - 1) / COUNTED;
    boolean fits = width >= SEGMENT && count <= segments.size();
    for (int i = 1; fits && i < count; i++) {
      fits = segments.get(i).width >= (i < count - 1 ? SEGMENT : width - i * COUNTED);
    }
    if (!fits) {
      throw new Damaged(in, "the parts of a very long string do not fit");
    }
    first.width = width;
    return count;
  }

  private SpssVariable owner(Map<String, SpssVariable> byName, Span span) throws IOException {
    SpssVariable variable = byName.get(key(text(in.unsigned(4), span)));
    if (variable == null || variable.width == 0) {
      throw new Damaged(in, "a record refers to no string variable");
    }
    return variable;
  }

  private void readLabels(SpssVariable variable, Span span) throws IOException {
    in.skip(4);
    List<SpssVariable.Label> labels = new ArrayList<>();
    for (long left = in.unsigned(4); left > 0; left--) {
      labels.add(new SpssVariable.Label(bytes(in.unsigned(4), span), bytes(in.unsigned(4), span)));
    }
    variable.labels.add(labels);
  }

  private void readMissing(SpssVariable variable, Span span) throws IOException {
    long count = in.unsigned(1);
    long length = in.unsigned(4);
    for (int i = 0; i < count; i++) {
      // Some programs repeat the length before each value.
      if (i > 0 && in.unsigned(4) != length) {
        in.seek(in.position() - 4);
      }
      variable.missing.add(bytes(length, span));
    }
  }
}
