package bracket.runtime.data;

import bracket.compiler.model.Formula;
import bracket.compiler.model.Measure;
import bracket.compiler.term.Operation;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Evaluates formulas on a table's current row. A missing number is NaN. */
final class Evaluator {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]+)?");
  private static final Pattern USUAL_MISSING = Pattern.compile("|NA|NaN|\\.[a-z]?");

  private final Table table;
  private final Set<String> missingText;
  private final Set<Double> missingNumbers;
  private final Map<String, Integer> places = new HashMap<>();

  Evaluator(Table table, List<String> missing) {
    this.table = table;
    missingText = Set.copyOf(missing);
    missingNumbers =
        missing.stream()
            .map(Evaluator::parse)
            .filter(code -> !code.isNaN())
            .collect(Collectors.toSet());
  }

  /** Finds a measure's columns; {@code owner} says what wants them. */
  void bind(Measure measure, String owner) {
    for (String column : measure.formula().columns()) {
      int place = table.columns().indexOf(column);
      if (place < 0) {
        throw new DataError(
            table.name(),
            "there is no column named '" + column + "', which " + owner + " needs",
            Suggestions.nearest(column, table.columns())
                    .map(near -> "did you mean '" + near + "'? ")
                    .orElse("")
                + "the columns are "
                + Suggestions.list(table.columns()));
      }
      if (place != table.columns().lastIndexOf(column)) {
        throw new DataError(
            table.name(), "two columns are named '" + column + "'", "rename one of them");
      }
      places.put(column, place);
    }
  }

  /** Text as a number, or NaN. */
  static double parse(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.length() == 4 ? 1 : 0;
    }
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text) + 0.0 : Double.NaN;
  }

  /** A formula's value as text, or nothing if it is missing. */
  @Nullable String text(Formula formula) {
    if (formula instanceof Formula.Column column) {
      String text = table.text(Objects.requireNonNull(places.get(column.name())));
      return USUAL_MISSING.matcher(text).matches()
              || missingText.contains(text)
              || (!missingNumbers.isEmpty() && missingNumbers.contains(parse(text)))
          ? null
          : text;
    }
    if (formula instanceof Formula.Text || formula instanceof Formula.Literal) {
      return formula instanceof Formula.Text text
          ? text.value()
          : ((Formula.Literal) formula).text();
    }
    double value = number(formula);
    return Double.isNaN(value) ? null : Words.number(value);
  }

  double number(Formula formula) {
    if (formula instanceof Formula.Literal literal) {
      return literal.value();
    } else if (formula instanceof Formula.Compare compare) {
      return compare(compare);
    } else if (formula instanceof Formula.Apply apply) {
      return apply(apply);
    }
    String text = text(formula);
    double value = text == null ? Double.NaN : parse(text);
    if (text != null && !Double.isFinite(value)) {
      throw new DataError(
          table.place(),
          "'"
              + text
              + "' in the column '"
              + String.join("", formula.columns())
              + "' is not a number",
          "if it marks a missing value, add: missing " + Words.quote(text));
    }
    return value;
  }

  private double compare(Formula.Compare compare) {
    boolean textual =
        compare.left() instanceof Formula.Text || compare.right() instanceof Formula.Text;
    if (textual
        || (!compare.relation().isOrder()
            && compare.left() instanceof Formula.Column
            && compare.right() instanceof Formula.Column)) {
      String left = text(compare.left());
      String right = text(compare.right());
      if (left == null || right == null) {
        return Double.NaN;
      }
      return compare
              .relation()
              .holds(!textual && parse(left) == parse(right) ? 0 : left.compareTo(right))
          ? 1
          : 0;
    }
    double left = number(compare.left());
    double right = number(compare.right());
    return Double.isNaN(left + right)
        ? Double.NaN
        : compare.relation().holds(Operation.same(left, right) ? 0 : Double.compare(left, right))
            ? 1
            : 0;
  }

  private double apply(Formula.Apply apply) {
    List<Formula> operands = apply.operands();
    if (apply.kind() == Formula.Kind.MISSING) {
      return text(operands.get(0)) == null ? 1 : 0;
    }
    if (apply.kind() == Formula.Kind.AND || apply.kind() == Formula.Kind.OR) {
      double settling = apply.kind() == Formula.Kind.OR ? 1 : 0;
      double value = 1 - settling;
      for (Formula operand : operands) {
        double truth = truth(operand);
        if (truth == settling) {
          return settling;
        }
        value = Double.isNaN(truth) ? truth : value;
      }
      return value;
    }
    double a = apply.kind() == Formula.Kind.NOT ? truth(operands.get(0)) : number(operands.get(0));
    double b = operands.size() > 1 ? number(operands.get(1)) : 0;
    double value =
        switch (apply.kind()) {
          case PLUS -> a + b;
          case MINUS -> a - b;
          case TIMES -> a * b;
          case DIVIDE -> a / b;
          case NOT -> 1 - a;
          case LOG -> StrictMath.log(a);
          case EXP -> StrictMath.exp(a);
          case SQRT -> Math.sqrt(a);
          default -> Math.abs(a);
        };
    if (!Double.isFinite(value) && !Double.isNaN(a + b)) {
      throw new DataError(
          table.place(),
          "'"
              + apply.kind().name().toLowerCase(Locale.ROOT)
              + "' has no value for "
              + Words.number(a)
              + (operands.size() > 1 ? " and " + Words.number(b) : "")
              + ", from "
              + Suggestions.quoted(apply.columns()),
          "leave such rows out with 'where', or declare a selection variable");
    }
    return value + 0.0;
  }

  /** A condition's value: 0, 1, or NaN if a missing value leaves it open. */
  double truth(Formula formula) {
    double value = number(formula);
    if (value != 0 && value != 1 && !Double.isNaN(value)) {
      throw new DataError(
          table.place(),
          "a condition on "
              + Suggestions.quoted(formula.columns())
              + " has the value "
              + Words.number(value)
              + ", not 0 or 1",
          "compare it with something");
    }
    return value;
  }
}
