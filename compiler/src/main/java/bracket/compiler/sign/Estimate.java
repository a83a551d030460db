package bracket.compiler.sign;

/** A number with a standard error. */
public sealed interface Estimate {
  String name();

  /** One that the plan states. */
  record Reported(String name, double value, double se) implements Estimate {}

  /** One from the data: a step of the plan's {@link Arithmetic}. */
  record Computed(String name, int step) implements Estimate {}
}
