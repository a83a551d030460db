package bracket.compiler.model;

/** A formula with its text, for messages. A predictor may be marked as a {@code factor}. */
public record Measure(Formula formula, String text, boolean isFactor) {
  public static Measure column(String name) {
    return new Measure(new Formula.Column(name), name, false);
  }
}
