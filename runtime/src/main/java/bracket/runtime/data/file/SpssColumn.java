package bracket.runtime.data.file;

import static bracket.runtime.data.file.SpssDictionary.SLOT;
import static bracket.runtime.data.file.SpssExtensions.SEGMENT;

import bracket.runtime.table.Spelling;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The values of one SPSS variable in the current case. Its user-missing values read as missing. */
final class SpssColumn {
  /** SPSS counts seconds from the eve of the Gregorian calendar. */
  private static final double SECONDS_TO_1960 =
      86_400.0 * ChronoUnit.DAYS.between(LocalDate.of(1582, 10, 14), LocalDate.of(1960, 1, 1));

  private final SpssVariable variable;
  private final ByteBuffer row;
  private final Encoding encoding;
  private final double systemMissing;
  private final double[] missingNumbers;
  private final List<String> missingText;
  private boolean metUserMissing;

  SpssColumn(SpssVariable variable, ByteBuffer row, Encoding encoding, double systemMissing) {
    this.variable = variable;
    this.row = row;
    this.encoding = encoding;
    this.systemMissing = systemMissing;
    List<byte[]> none = List.of();
    missingNumbers =
        (isText() ? none : variable.missing).stream().mapToDouble(this::code).toArray();
    missingText = (isText() ? variable.missing : none).stream().map(this::decode).toList();
  }

  private boolean isText() {
    return variable.width > 0;
  }

  private double code(byte[] value) {
    return ByteBuffer.wrap(value).order(row.order()).getDouble() + 0.0;
  }

  private String decode(byte[] bytes) {
    return Spelling.clean(encoding.decode(Cursor.untilZero(bytes, 0)));
  }

  double number() {
    if (isText()) {
      return Spelling.number(text());
    }
    double value = row.getDouble(SLOT * variable.slot) + 0.0;
    if (value == -Double.MAX_VALUE || value == systemMissing) {
      return Double.NaN;
    }
    boolean isMissing = isUserMissing(value);
    metUserMissing |= isMissing;
    return isMissing ? Double.NaN : value;
  }

  private boolean isUserMissing(double value) {
    for (double code : missingNumbers) {
      if (code == value) {
        return true;
      }
    }
    return value >= variable.lowestMissing && value <= variable.highestMissing;
  }

  String text() {
    if (!isText()) {
      return written(number());
    }
    byte[] bytes = new byte[variable.width];
    // Each segment is padded to whole slots, which adds one byte.
    for (int done = 0; done < bytes.length; done += SEGMENT) {
      int start = SLOT * variable.slot + done + done / SEGMENT;
      row.get(start, bytes, done, Math.min(SEGMENT, bytes.length - done));
    }
    String text = decode(bytes);
    boolean isMissing = !text.isEmpty() && missingText.contains(text);
    metUserMissing |= isMissing;
    return isMissing ? "" : text;
  }

  private String written(double number) {
    String date = variable.isDate() ? StataDates.ofSeconds(number - SECONDS_TO_1960) : null;
    return date != null ? date : Double.isNaN(number) ? "." : Spelling.of(number);
  }

  /** Strings that are all numerals serve as numbers do. Missing values have no labels. */
  Map<Double, String> labels() {
    Map<Double, String> labels = new HashMap<>();
    if (isText()) {
      Map<String, String> texts = stringLabels();
      texts.forEach((code, label) -> labels.put(Spelling.number(code), label));
      return labels.size() == texts.size() && !labels.containsKey(Double.NaN) ? labels : Map.of();
    }
    for (SpssVariable.Label label : allLabels()) {
      double code = code(label.value());
      if (code > -Double.MAX_VALUE && Double.isFinite(code) && !isUserMissing(code)) {
        labels.put(code, decode(label.text()));
      }
    }
    return labels;
  }

  Map<String, String> textLabels() {
    return isText() && labels().isEmpty() ? stringLabels() : Map.of();
  }

  private Map<String, String> stringLabels() {
    Map<String, String> labels = new HashMap<>();
    allLabels().forEach(label -> labels.put(decode(label.value()), decode(label.text())));
    labels.keySet().removeIf(code -> code.isEmpty() || missingText.contains(code));
    return labels;
  }

  private List<SpssVariable.Label> allLabels() {
    return variable.labels.stream().flatMap(List::stream).toList();
  }

  /** A sentence on the user-missing values, once one has been read. */
  Optional<String> note() {
    if (!metUserMissing) {
      return Optional.empty();
    }
    List<String> values = new ArrayList<>();
    double low = variable.lowestMissing;
    double high = variable.highestMissing;
    if (low <= high) {
      // The ends LOWEST and HIGHEST are stored as the most extreme numbers.
      values.add(
          (low < -1e308 ? "the lowest value" : written(low))
              + " to "
              + (high > 1e308 ? "the highest value" : written(high)));
    }
    Arrays.stream(missingNumbers).mapToObj(this::written).forEach(values::add);
    missingText.stream().map(Spelling::shown).forEach(values::add);
    return Optional.of(
        values.stream()
            .collect(
                Collectors.joining(
                    ", ",
                    "In '"
                        + Spelling.clean(encoding.decode(variable.name))
                        + "', the file's user-missing values were read as missing: ",
                    ".")));
  }
}
