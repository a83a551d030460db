package bracket.runtime.results;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What became of the data's rows.
 *
 * @param units how many units the rows used stand for; none for a population table
 * @param guesses what was guessed about the file's format
 * @param unitsDropped how many the dropped rows stand for; a row without a count stands for none
 * @param arms by the randomized variables or, if there is none, by the treatments
 * @param warnings about dropped and miscoded values; they are among the run's too
 * @param name the sample's, if this is one of several
 * @param samples each one's own account, if the plan names its samples; the rest are then their
 *     sums, and the hash is that of their names and hashes
 */
public record DataSummary(
    long rowsRead,
    long rowsUsed,
    String sha256,
    @Nullable Long units,
    @Nullable Integer clusters,
    List<Dropped> dropped,
    List<String> guesses,
    @Nullable Long unitsDropped,
    List<ArmAccount> arms,
    List<String> warnings,
    @Nullable String name,
    @Nullable List<DataSummary> samples) {
  /** The accounts of the named samples, or this one. */
  public List<DataSummary> bySample() {
    return samples == null ? List.of(this) : samples;
  }

  public DataSummary named(String sample) {
    return new DataSummary(
        rowsRead,
        rowsUsed,
        sha256,
        units,
        clusters,
        dropped,
        guesses,
        unitsDropped,
        arms,
        warnings,
        sample,
        null);
  }

  public DataSummary warning(List<String> more) {
    return new DataSummary(
        rowsRead,
        rowsUsed,
        sha256,
        units,
        clusters,
        dropped,
        guesses,
        unitsDropped,
        arms,
        Stream.concat(warnings.stream(), more.stream()).toList(),
        name,
        samples);
  }

  /**
   * A row is counted under the first cause that applies to it.
   *
   * @param units the sum of the rows' counts, if the plan has counts
   */
  public record Dropped(String cause, long rows, @Nullable Long units) {
    public long unitCount() {
      return units == null ? rows : units;
    }
  }

  /** A dropped row whose arm cannot be read is in no arm's account. */
  public record ArmAccount(String name, long unitsUsed, long unitsDropped, List<Dropped> dropped) {
    public long unitsDropped(String cause) {
      return dropped.stream()
          .filter(each -> each.cause().equals(cause))
          .mapToLong(Dropped::unitCount)
          .sum();
    }
  }
}
