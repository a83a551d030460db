package bracket.compiler.model;

/**
 * The assumptions in force under one name.
 *
 * @param <A> what assumptions are in its kind of analysis
 */
public record Scenario<A>(String name, A assumptions) {
  public static final String BASELINE = "baseline";

  public boolean isBaseline() {
    return name.equals(BASELINE);
  }
}
