package bracket.compiler.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of the plan's data blocks.
 *
 * @param missing codes for a missing value, beyond the usual ones
 * @param instrument with {@code adjust}, what instruments the randomized treatment
 * @param format how to read the file, by the name of each setting
 */
public record DataSpec(
    @Nullable String file,
    @Nullable ColumnExpression counts,
    @Nullable ColumnExpression probabilities,
    @Nullable ColumnExpression weights,
    @Nullable ColumnExpression cluster,
    @Nullable ColumnExpression where,
    List<String> missing,
    List<ColumnExpression> adjust,
    @Nullable ColumnExpression instrument,
    BaselineColumns baseline,
    Map<String, String> format,
    SampleFrame frame) {
  public static final DataSpec NONE = ofMissing(List.of());

  /** A block that only adds codes for a missing value. */
  public static DataSpec ofMissing(List<String> missing) {
    return new DataSpec(
        null,
        null,
        null,
        null,
        null,
        null,
        missing,
        List.of(),
        null,
        BaselineColumns.NONE,
        Map.of(),
        SampleFrame.WHOLE);
  }

  /** The sample's name; empty if it has none. */
  public String name() {
    return frame.name();
  }

  /** Whether the data are a population table, which has no sampling error. */
  public boolean isPopulation() {
    return probabilities != null;
  }

  public boolean isAdjusted() {
    return !adjust.isEmpty() || instrument != null;
  }

  /** Whether its bounds use baseline columns. */
  public boolean isTightened() {
    return !baseline.equals(BaselineColumns.NONE);
  }

  public DataSpec untightened() {
    return new DataSpec(
        file,
        counts,
        probabilities,
        weights,
        cluster,
        where,
        missing,
        adjust,
        instrument,
        BaselineColumns.NONE,
        format,
        frame);
  }
}
