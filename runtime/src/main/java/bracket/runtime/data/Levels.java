package bracket.runtime.data;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.compiler.numerics.Floats;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads a variable: its level in a discrete domain, or its number in a real one. */
final class Levels implements DoubleSupplier {
  private final ColumnRequest request;
  private final Domain domain;
  private final BoundColumns fields;
  private final DoubleSupplier number;
  private final @Nullable Field field;
  private final Map<String, Integer> known = new HashMap<>();
  private final boolean numberInLabel;
  private final double[] values;
  private final double[] stored;

  /** The levels that have been read, which tell what to advise about a value outside them. */
  private final BitSet seen = new BitSet();

  private double lastReal = Double.NaN;

  Levels(ColumnRequest request, Domain domain, BoundColumns fields, Evaluator evaluator) {
    this.request = request;
    this.domain = domain;
    this.fields = fields;
    Formula formula = request.measure().formula();
    number = evaluator.number(formula);
    field = formula instanceof Formula.Column column ? fields.get(column.name()) : null;
    values =
        domain instanceof Domain.Real real
            ? DoubleStream.concat(
                    DoubleStream.of(real.low(), real.high()), Arrays.stream(real.cuts()))
                .filter(Double::isFinite)
                .toArray()
            : domain.labels().stream().mapToDouble(Spelling::number).toArray();
    stored = Arrays.stream(values).map(Floats::stored).toArray();
    numberInLabel = field != null && !(domain instanceof Domain.Labels) && prefersLabels(field);
  }

  /** Stata's {@code encode} and R's factors store the labels "0" and "1" as the codes 1 and 2. */
  private boolean prefersLabels(Field column) {
    Map<Double, String> labels = column.labels();
    boolean prefers =
        labels.values().stream()
                .mapToDouble(Spelling::number)
                .allMatch(label -> !Double.isNaN(label) && domain.levelOf(label) >= 0)
            && labels.keySet().stream().anyMatch(code -> domain.levelOf(code) < 0);
    if (prefers) {
      fields.note(
          "The labels of '"
              + column.name()
              + "' were used for '"
              + request.name()
              + "', whose domain the codes do not fit.");
    }
    return prefers;
  }

  @Override
  public double getAsDouble() {
    if (field != null && domain instanceof Domain.Labels labels) {
      return label(field, labels.names());
    }
    double value = field == null ? number.getAsDouble() : field.numberIfAny();
    if (Double.isNaN(value)) {
      return field != null && field.text() != null ? outside(field.written()) : value;
    }
    if (numberInLabel && field != null) {
      value = Spelling.number(Objects.requireNonNullElse(field.label(), ""));
    }
    int place = placeOf(value);
    if (domain instanceof Domain.Real) {
      // Snap to a range's end or a cut point, so that rounding cannot put the value on the wrong
      // side.
      value = place < 0 ? value : values[place];
      place = Double.isNaN(value) ? -1 : domain.levelOf(value);
    }
    if (place < 0) {
      return outside(field == null ? Spelling.of(value) : field.written());
    }
    if (domain instanceof Domain.Real) {
      lastReal = value;
      return value;
    }
    seen.set(place);
    return place;
  }

  private int placeOf(double value) {
    for (int place = 0; place < values.length; place++) {
      if (value == values[place]) {
        return place;
      }
    }
    for (int place = 0; place < values.length; place++) {
      if (Floats.same(value, values[place]) || Floats.same(value, stored[place])) {
        return place;
      }
    }
    return -1;
  }

  private double label(Field column, List<String> names) {
    String written = column.written();
    Integer level = known.get(written);
    if (level == null) {
      // If the domain lists NA, it is a label and not a missing value.
      boolean missing = column.text() == null && !(written.equals("NA") && names.contains("NA"));
      level = missing ? -1 : match(column, written, names);
      if (level >= 0) {
        seen.set(level);
      }
      if (known.size() < DataLimits.CATEGORIES) {
        known.put(written, level);
      }
    }
    return level < 0 ? Double.NaN : level;
  }

  private int match(Field column, String written, List<String> names) {
    String label = column.label();
    String text = label == null || namesTextCodes(column, names) ? written : label;
    if (names.contains(text)) {
      return names.indexOf(text);
    }
    String key = Spelling.fold(text);
    List<String> alike = names.stream().filter(name -> Spelling.fold(name).equals(key)).toList();
    if (alike.isEmpty()) {
      // Codes stand in for labels only if the domain uses none of the column's labels.
      boolean byLabel =
          label != null && column.labels().values().stream().anyMatch(names::contains);
      double value = byLabel ? Double.NaN : column.numberIfAny();
      alike = names.stream().filter(name -> Spelling.number(name) == value).toList();
    }
    if (alike.size() != 1) {
      outside(written);
      return -1;
    }
    fields.note(
        "In '"
            + column.name()
            + "', "
            + Spelling.shown(text)
            + " was read as '"
            + alike.get(0)
            + "'.");
    return names.indexOf(alike.get(0));
  }

  /** Whether a domain lists a column's text codes: it has none of the labels that differ. */
  private static boolean namesTextCodes(Field column, List<String> names) {
    List<String> keys = names.stream().map(Spelling::fold).toList();
    return !column.textLabels().isEmpty()
        && column.textLabels().entrySet().stream()
            .filter(label -> !Spelling.fold(label.getKey()).equals(Spelling.fold(label.getValue())))
            .noneMatch(label -> keys.contains(Spelling.fold(label.getValue())));
  }

  /** Refuses a value, except in a row that is not used, where it is just unknown. */
  private double outside(String text) {
    if (fields.isQuiet()) {
      return Double.NaN;
    }
    String place = fields.table().place();
    String label = field == null ? null : field.label();
    String message =
        domain instanceof Domain.Real && field != null && Double.isNaN(field.numberIfAny())
            ? Spelling.shown(text) + " in the column '" + field.name() + "' is not a number"
            : Spelling.shown(text)
                + (label == null ? "" : " (labelled " + Spelling.shown(label) + ")")
                + " from '"
                + request.measure().text()
                + "' is not a value of '"
                + request.name()
                + "', which is in "
                + domain.describe();
    List<Double> accepted =
        Double.isNaN(lastReal)
            ? seen.stream().mapToObj(level -> values[level]).toList()
            : List.of(lastReal);
    throw new DataError(
        place,
        message,
        field == null
            ? "change the domain or the expression, or leave such rows out with 'where'"
            : ValueHints.of(fields.table(), field, domain, accepted));
  }
}
