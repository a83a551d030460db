package bracket.compiler.model;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a data block says of the columns that narrow its bounds.
 *
 * @param columns those under {@code tighten by}
 * @param propensity the known chance of the second arm
 * @param isEstimated whether the arms' chances are estimated from the columns
 * @param predictions by a variable's name, its predicted mean in each arm, or one for all arms
 */
public record BaselineColumns(
    List<ColumnExpression> columns,
    @Nullable ColumnExpression propensity,
    boolean isEstimated,
    Map<String, List<ColumnExpression>> predictions) {
  public static final BaselineColumns NONE = new BaselineColumns(List.of(), null, false, Map.of());

  /** The word after {@code propensity} that asks for an estimate. */
  public static final String ESTIMATED = "estimated";

  /** Whether assignment depends on the columns. */
  public boolean hasPropensity() {
    return propensity != null || isEstimated;
  }

  /** Those that may have missing values. */
  public List<ColumnExpression> predictors() {
    return Stream.concat(columns.stream(), predictions.values().stream().flatMap(List::stream))
        .distinct()
        .toList();
  }
}
