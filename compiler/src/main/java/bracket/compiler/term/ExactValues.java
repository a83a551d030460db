package bracket.compiler.term;

import java.util.List;

/**
 * How the values of a quantity are made from the numbers in a plan, whatever the response type.
 * Terms hold rounded doubles; the exact value behind one is among those that its recipe can make.
 */
public sealed interface ExactValues {
  /** Any of some decimals, spelt as in the plan. */
  record Numerals(List<String> texts) implements ExactValues {
    /** Those of a condition. */
    public static final ExactValues TRUTH = new Numerals(List.of("0", "1"));

    public static final ExactValues ONE = new Numerals(List.of("1"));
  }

  /** Any of a variable's values. */
  record Levels(double[] values) implements ExactValues {}

  /** Any value of any part. */
  record Either(List<ExactValues> parts) implements ExactValues {}

  /** A sum, product or quotient of any value on the left with any on the right. */
  record Binary(Operation operation, ExactValues left, ExactValues right) implements ExactValues {}

  /** The absolute value or the square root. */
  record Unary(Operation operation, ExactValues operand) implements ExactValues {}

  default ExactValues with(Operation operation, ExactValues other) {
    return new Binary(operation, this, other);
  }

  static ExactValues of(double... values) {
    return new Levels(values);
  }
}
