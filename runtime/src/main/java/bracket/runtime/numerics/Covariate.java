package bracket.runtime.numerics;

import java.util.List;

/**
 * A column under {@code adjust for}.
 *
 * @param values in each row, a number or the index of a category
 * @param categories none if it holds numbers
 */
public record Covariate(String name, double[] values, List<String> categories) {
  public boolean isFactor() {
    return !categories.isEmpty();
  }

  /** A category in words, such as {@code school = Elm}. */
  public String name(int category) {
    return name + " = " + categories.get(category);
  }
}
