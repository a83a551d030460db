package bracket.runtime.data;

import bracket.compiler.numerics.Floats;
import bracket.runtime.table.DataError;
import bracket.runtime.table.MissingCodes;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One column of a table's current row, seen through the plan's codes for missing values. */
final class Field {
  private final Table table;
  private final int column;
  private final String name;
  private final List<String> codes;
  private final Map<Double, String> labels;
  private final Map<String, String> textLabels;
  private final Set<String> missingText = new HashSet<>();
  private final Set<String> missingByLabel = new HashSet<>();
  private final double[] missingNumbers;
  private final boolean codeLooksNumeric;
  private final boolean isQuiet;
  private double lastNumber = Double.NaN;

  /**
   * A quiet field is for dropped rows: it raises no error, and does not affect guesses about the
   * format.
   */
  Field(Table table, int column, String name, List<String> codes, boolean isQuiet) {
    this.isQuiet = isQuiet;
    this.table = table;
    this.column = column;
    this.name = name;
    this.codes = codes;
    labels = table.labels(column);
    textLabels = table.textLabels(column);
    DoubleStream.Builder numbers = DoubleStream.builder();
    for (String code : codes) {
      double number = Spelling.number(code);
      if (Double.isNaN(number)) {
        missingText.add(Spelling.fold(code));
      } else {
        numbers.add(number).add(Floats.stored(number));
      }
    }
    labels.forEach(
        (code, label) -> {
          if (missingText.contains(Spelling.fold(label))) {
            numbers.add(code);
          }
        });
    textLabels.forEach(
        (code, label) -> {
          if (missingText.contains(Spelling.fold(label))) {
            missingByLabel.add(code);
          }
        });
    missingNumbers = numbers.build().distinct().toArray();
    codeLooksNumeric =
        !missingByLabel.isEmpty()
            || String.join("", missingText).chars().anyMatch(Character::isDigit);
  }

  /**
   * The same column read as a count or a probability: non-negative missing-value codes, such as 99,
   * do not apply.
   */
  Field asSize() {
    return new Field(
        table,
        column,
        name,
        codes.stream().filter(c -> !(Spelling.number(c) >= 0)).toList(),
        isQuiet);
  }

  Field quiet() {
    return new Field(table, column, name, codes, true);
  }

  private double read() {
    return isQuiet ? table.peek(column) : table.number(column);
  }

  String name() {
    return name;
  }

  int column() {
    return column;
  }

  Map<Double, String> labels() {
    return labels;
  }

  Map<String, String> textLabels() {
    return textLabels;
  }

  /** The current code's value label, if it has one. */
  @Nullable String label() {
    if (!textLabels.isEmpty()) {
      return textLabels.get(written());
    }
    return labels.isEmpty() ? null : labels.get(read());
  }

  /** The field as the file has it, even if it is missing. */
  String written() {
    return table.text(column);
  }

  /** The field's text, or nothing if it is missing. */
  @Nullable String text() {
    String text = table.text(column);
    return isAlwaysMissing(text) || isCode(text) || (missingNumbers.length > 0 && isCode(read()))
        ? null
        : text;
  }

  /** The code NA with the label "North America" is a value. */
  private boolean isAlwaysMissing(String text) {
    return Spelling.isMissing(text)
        && (!textLabels.containsKey(text) || MissingCodes.soundsMissing(textLabels.get(text)));
  }

  /** The field's number, or NaN if it is missing or is text. */
  double numberIfAny() {
    if (codeLooksNumeric && isCode(table.text(column))) {
      return Double.NaN;
    }
    double number = read();
    return isCode(number) || Double.isInfinite(number) ? Double.NaN : number;
  }

  /** The field's number, or NaN if it is missing. Text is an error. */
  double number() {
    double number = numberIfAny();
    String text = Double.isNaN(number) && !isQuiet ? text() : null;
    if (text != null) {
      throw new DataError(
          table.place(),
          Spelling.shown(text) + " in the column '" + name + "' is not a number",
          ValueHints.of(
              table, this, null, Double.isNaN(lastNumber) ? List.of() : List.of(lastNumber)));
    }
    lastNumber = Double.isNaN(number) ? lastNumber : number;
    return number;
  }

  private boolean isCode(String text) {
    return !missingText.isEmpty()
        && (missingText.contains(Spelling.fold(text)) || missingByLabel.contains(text));
  }

  private boolean isCode(double number) {
    for (double code : missingNumbers) {
      if (Floats.same(code, number)) {
        return true;
      }
    }
    return false;
  }
}
