package bracket.compiler.term;

import bracket.compiler.numerics.Tolerance;

/**
 * What a term can do with numbers. NaN propagates, except through a product with zero or a
 * short-circuited condition.
 */
public enum Operation {
  SUM,
  PRODUCT,
  AND,
  OR,
  MIN,
  MAX,
  DIVIDE,
  EQUAL,
  LESS,
  NOT,
  ABS,
  SQRT,
  UNDEFINED,
  /**
   * A violation whose share is only ever capped or minimised. A unit that does not violate may then
   * be counted too, so the search for regions need not tell the ways of violating apart.
   */
  EXEMPT,
  /** The first operand picks among the others, counting from zero. */
  SELECT;

  public static boolean same(double a, double b) {
    return a == b
        || (Double.isFinite(a - b)
            && Math.abs(a - b) <= Tolerance.SAME * Math.max(Math.abs(a), Math.abs(b)));
  }

  boolean isAssociative() {
    return this == SUM
        || this == PRODUCT
        || this == AND
        || this == OR
        || this == MIN
        || this == MAX;
  }

  /** Whether one operand with this value decides the result. */
  boolean isSettledBy(double value) {
    return this == OR ? value == 1 : value == 0 && (this == AND || this == PRODUCT);
  }

  /** Operations with one operand ignore {@code b}. */
  public double apply(double a, double b) {
    boolean undefined = Double.isNaN(a) || Double.isNaN(b);
    return switch (this) {
      case SUM -> same(a, -b) ? 0 : a + b;
      case PRODUCT, AND -> a == 0 || b == 0 ? 0 : a * b;
      case OR -> a == 1 || b == 1 ? 1 : a + b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case DIVIDE -> b == 0 ? Double.NaN : a / b;
      case EQUAL -> undefined ? Double.NaN : same(a, b) ? 1 : 0;
      case LESS -> undefined ? Double.NaN : a < b && !same(a, b) ? 1 : 0;
      case NOT -> 1 - a;
      case ABS -> Math.abs(a);
      case SQRT -> Math.sqrt(a);
      case UNDEFINED -> Double.isFinite(a) ? 0 : 1;
      case EXEMPT -> a;
      case SELECT -> throw new IllegalStateException("a selection is not arithmetic");
    };
  }
}
