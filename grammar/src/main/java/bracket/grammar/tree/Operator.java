package bracket.grammar.tree;

/** The operators with two operands, comparisons aside. */
public enum Operator {
  IMPLIES("implies"),
  OR("or"),
  AND("and"),
  PLUS("+"),
  MINUS("-"),
  TIMES("*"),
  DIVIDE("/");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  public boolean isLogical() {
    return this == IMPLIES || this == OR || this == AND;
  }
}
