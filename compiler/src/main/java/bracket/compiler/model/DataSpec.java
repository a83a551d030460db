package bracket.compiler.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The plan's data block.
 *
 * @param missing codes for a missing value, beyond the usual ones
 * @param instrument with {@code adjust}, what instruments the randomized treatment
 * @param format how to read the file, by the name of each setting
 */
public record DataSpec(
    @Nullable String file,
    @Nullable Measure counts,
    @Nullable Measure probabilities,
    @Nullable Measure weights,
    @Nullable Measure cluster,
    @Nullable Measure where,
    List<String> missing,
    List<Measure> adjust,
    @Nullable Measure instrument,
    Map<String, String> format) {
  public static final DataSpec NONE =
      new DataSpec(null, null, null, null, null, null, List.of(), List.of(), null, Map.of());

  /** Whether the data are a population table, which has no sampling error. */
  public boolean isPopulation() {
    return probabilities != null;
  }

  public boolean isAdjusted() {
    return !adjust.isEmpty() || instrument != null;
  }
}
