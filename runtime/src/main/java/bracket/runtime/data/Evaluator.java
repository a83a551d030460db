package bracket.runtime.data;

import bracket.compiler.model.Formula;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns formulas into functions of a table's current row. A missing number is NaN. */
final class Evaluator {
  private final BoundColumns fields;
  private final ColumnComparisons comparisons;

  Evaluator(BoundColumns fields) {
    this.fields = fields;
    comparisons = new ColumnComparisons(fields, this::number);
  }

  DoubleSupplier number(Formula formula) {
    if (formula instanceof Formula.Column column) {
      return fields.get(column.name())::number;
    } else if (formula instanceof Formula.Literal literal) {
      return literal::value;
    } else if (formula instanceof Formula.Compare compare) {
      return comparisons.of(compare);
    } else if (formula instanceof Formula.Apply apply) {
      return apply(apply);
    }
    throw new IllegalArgumentException("the checker lets text stand only in comparisons");
  }

  /** A formula's value as text, or nothing if it is missing. */
  Supplier<@Nullable String> text(Formula formula) {
    if (formula instanceof Formula.Column column) {
      return fields.get(column.name())::text;
    }
    DoubleSupplier number = number(formula);
    return () -> {
      double value = number.getAsDouble();
      return Double.isNaN(value) ? null : Spelling.of(value);
    };
  }

  /** A condition's value: 0, 1, or NaN if a missing value leaves it open. */
  DoubleSupplier truth(Formula formula) {
    DoubleSupplier number = number(formula);
    return () -> {
      double value = number.getAsDouble();
      if (value != 0 && value != 1 && !Double.isNaN(value)) {
        throw new DataError(
            fields.table().place(),
            "a condition on "
                + Suggestions.quoted(formula.columns())
                + " has the value "
                + Words.number(value)
                + ", not 0 or 1",
            "compare it with something");
      }
      return value;
    };
  }

  /** Once all rows are read, tells of the labels and codes that matched nothing. */
  void review() {
    comparisons.review();
  }

  private DoubleSupplier apply(Formula.Apply apply) {
    List<Formula> operands = apply.operands();
    return switch (apply.kind()) {
      case MISSING -> {
        Supplier<@Nullable String> text = text(operands.get(0));
        yield () -> text.get() == null ? 1 : 0;
      }
      case AND -> junction(operands, 0);
      case OR -> junction(operands, 1);
      case NOT -> {
        DoubleSupplier operand = truth(operands.get(0));
        yield () -> 1 - operand.getAsDouble();
      }
      case PLUS -> arithmetic(apply, Double::sum);
      case MINUS -> arithmetic(apply, (a, b) -> a - b);
      case TIMES -> arithmetic(apply, (a, b) -> a * b);
      case DIVIDE -> arithmetic(apply, (a, b) -> a / b);
      case LOG -> arithmetic(apply, (a, b) -> StrictMath.log(a));
      case EXP -> arithmetic(apply, (a, b) -> StrictMath.exp(a));
      case SQRT -> arithmetic(apply, (a, b) -> Math.sqrt(a));
      case ABS -> arithmetic(apply, (a, b) -> Math.abs(a));
    };
  }

  /**
   * Kleene's three-valued and/or: one operand equal to {@code settling} decides, even if others are
   * missing.
   */
  private DoubleSupplier junction(List<Formula> operands, double settling) {
    DoubleSupplier[] truths = operands.stream().map(this::truth).toArray(DoubleSupplier[]::new);
    return () -> {
      double value = 1 - settling;
      for (DoubleSupplier operand : truths) {
        double truth = operand.getAsDouble();
        if (truth == settling) {
          return settling;
        }
        value = Double.isNaN(truth) ? truth : value;
      }
      return value;
    };
  }

  private DoubleSupplier arithmetic(Formula.Apply apply, DoubleBinaryOperator operation) {
    boolean binary = apply.operands().size() > 1;
    DoubleSupplier left = number(apply.operands().get(0));
    DoubleSupplier right = binary ? number(apply.operands().get(1)) : () -> 0;
    return () -> {
      double a = left.getAsDouble();
      double b = right.getAsDouble();
      double value = operation.applyAsDouble(a, b);
      if (!Double.isFinite(value) && !Double.isNaN(a + b)) {
        throw new DataError(
            fields.table().place(),
            "'"
                + apply.kind().name().toLowerCase(Locale.ROOT)
                + "' has no value for "
                + Words.number(a)
                + (binary ? " and " + Words.number(b) : "")
                + ", from "
                + Suggestions.quoted(apply.columns()),
            "leave such rows out with 'where', or declare a selection variable");
      }
      return value + 0.0;
    };
  }
}
