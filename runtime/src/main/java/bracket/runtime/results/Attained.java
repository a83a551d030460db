package bracket.runtime.results;

import java.util.List;

/**
 * For each finite end of a bound, a population that fits the data and has that value.
 *
 * @param potentialValues the names of the values that each type lists
 */
public record Attained(List<String> potentialValues, List<Type> lower, List<Type> upper)
    implements Detail {
  public record Type(double share, List<String> values) {}

  @Override
  public String key() {
    return "attained_by";
  }
}
