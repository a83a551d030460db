package bracket.compiler.term;

import java.util.List;

/**
 * How the values of a quantity are made from the numbers in a plan, whatever the response type.
 * Terms hold rounded doubles; the exact value behind one is among those that its recipe can make.
 */
public sealed interface Recipe {
  /** That of a condition. */
  Recipe TRUTH = new Numerals(List.of("0", "1"));

  Recipe ONE = new Numerals(List.of("1"));

  /** Any of some decimals, spelt as in the plan. */
  record Numerals(List<String> texts) implements Recipe {}

  /** Any of a variable's values. */
  record Levels(double[] values) implements Recipe {}

  /** Any value of any part. */
  record Either(List<Recipe> parts) implements Recipe {}

  /** A sum, product or quotient of any value on the left with any on the right. */
  record Binary(Operation operation, Recipe left, Recipe right) implements Recipe {}

  /** The absolute value or the square root. */
  record Unary(Operation operation, Recipe operand) implements Recipe {}

  default Recipe with(Operation operation, Recipe other) {
    return new Binary(operation, this, other);
  }

  static Recipe of(double... values) {
    return new Levels(values);
  }
}
