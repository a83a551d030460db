package bracket.compiler.model;

/** A formula with its text, for messages. A predictor may be marked as a {@code factor}. */
public record ColumnExpression(Formula formula, String text, boolean isFactor) {
  public static ColumnExpression column(String name) {
    return new ColumnExpression(new Formula.Column(name), name, false);
  }
}
