package bracket.compiler.design;

import bracket.compiler.model.Setting;
import bracket.compiler.model.Settings;
import bracket.compiler.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to simulate a study before it is run.
 *
 * @param population the made-up population; empty if there is none
 * @param pilot the file of a pilot study
 * @param prose what the plan's author wrote about it
 */
public record Design(
    List<Share> population, @Nullable String pilot, Settings settings, String prose) {
  /** For a plan that says nothing. */
  public static final Design USUAL = new Design(List.of(), null, Settings.DEFAULTS, "");

  /**
   * A share of the population, spread evenly over the response types that meet a condition.
   *
   * @param written the share and the condition, as in the plan
   */
  public record Share(double share, Term condition, List<String> written) {}

  /** With other values for one setting, unless there are none. */
  public Design with(Setting setting, List<?> values) {
    return new Design(population, pilot, settings.with(setting, values), prose);
  }

  /** The numbers of units, or of a pilot's clusters; empty for the default. */
  public List<Integer> sizes() {
    return settings.numbers(Setting.SIZES).stream().map(Double::intValue).toList();
  }

  /**
   * For a pilot, the probability that a draw for an arm comes from that arm, and not from the
   * first.
   */
  public List<Double> mixing() {
    return settings.numbers(Setting.MIXING);
  }

  /** The arms' shares in one of the covariates' blocks; empty for the default. */
  public List<Double> allocation(int block, int arms) {
    List<Double> all = settings.numbers(Setting.ALLOCATION);
    List<Double> parts = all.size() > arms ? all.subList(block * arms, (block + 1) * arms) : all;
    double total = parts.stream().mapToDouble(part -> part).sum();
    return parts.stream().map(part -> part / total).toList();
  }

  public boolean hasAllocation() {
    return !settings.texts(Setting.ALLOCATION).isEmpty();
  }

  /** Whether the arms are assigned in fixed proportions within each block. */
  public boolean isBlocked() {
    return settings.text(Setting.BLOCKED).equals("true");
  }

  public int replications() {
    return (int) settings.number(Setting.REPLICATIONS);
  }

  /** The power that is wanted. */
  public double power() {
    return settings.number(Setting.POWER);
  }

  /** For a population, the units in each cluster. */
  public int clusterSize() {
    return (int) settings.number(Setting.CLUSTER_SIZE);
  }

  /** For a population, the correlation between two units of a cluster. */
  public double icc() {
    return settings.number(Setting.ICC);
  }
}
