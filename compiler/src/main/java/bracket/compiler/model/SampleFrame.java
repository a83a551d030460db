package bracket.compiler.model;

import java.util.List;

/**
 * What one sample of the population records.
 *
 * @param name empty for a plan's only, unnamed sample
 * @param observes the variables that it records, sorted; none if it records them all
 * @param randomizes the variables that it set at random, sorted
 */
public record SampleFrame(String name, List<String> observes, List<String> randomizes) {
  public static final SampleFrame WHOLE = new SampleFrame("", List.of(), List.of());

  /** Whether it has a column for a variable. */
  public boolean records(Variable variable) {
    return !variable.isUnobserved()
        && (observes.isEmpty() || observes.contains(variable.name()) || sets(variable));
  }

  /** Whether it replaced a variable's natural value by a random one. */
  public boolean sets(Variable variable) {
    return !variable.isRandomized() && randomizes.contains(variable.name());
  }

  /** Whether a variable divides it into arms. */
  public boolean assigns(Variable variable) {
    return variable.isRandomized() ? records(variable) : sets(variable);
  }
}
