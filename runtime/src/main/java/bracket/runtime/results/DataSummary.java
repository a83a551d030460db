package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of the data's rows.
 *
 * @param units how many units the rows used stand for; none for a population table
 * @param guesses what was guessed about the file's format
 */
public record DataSummary(
    long rowsRead,
    long rowsUsed,
    String sha256,
    @Nullable Long units,
    @Nullable Integer clusters,
    List<Dropped> dropped,
    List<String> guesses) {
  /** A row is counted under the first cause that applies to it. */
  public record Dropped(String cause, long rows) {}
}
