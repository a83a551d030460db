package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The units in each arm, and the weighted means of what is seen of them, before any adjustment.
 *
 * @param columns the responses that are numbers, and for those with a few labels such events as
 *     {@code D = home}
 */
public record ArmOutcomes(List<String> columns, List<ArmRow> arms) implements Detail {
  /** A mean is NaN where nobody shows the variable. A population table has no units. */
  public record ArmRow(String name, @Nullable Long units, List<Double> means) {}

  @Override
  public String key() {
    return "by_arm";
  }
}
