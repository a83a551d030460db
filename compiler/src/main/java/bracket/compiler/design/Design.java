package bracket.compiler.design;

import bracket.compiler.term.Term;
import bracket.grammar.tree.Words;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to simulate a study before it is run.
 *
 * @param population the made-up population; empty if there is none
 * @param pilot the file of a pilot study
 * @param sizes the numbers of units, or of a pilot's clusters; empty for the default
 * @param mixing for a pilot, how much of each arm comes from itself, and not from the first
 * @param allocation the arms' shares; empty for the default
 * @param power the power that is wanted
 * @param clusterSize for a population, the units in each cluster
 * @param icc for a population, the correlation between two units of a cluster
 */
public record Design(
    List<Share> population,
    @Nullable String pilot,
    List<Integer> sizes,
    List<Double> mixing,
    List<Double> allocation,
    int replications,
    double power,
    int clusterSize,
    double icc) {
  public static final int LARGEST_SIZE = 10_000_000;
  public static final int MOST_REPLICATIONS = 100_000;
  public static final int MOST_POINTS = 100;

  /** For a plan that says nothing. */
  public static final Design USUAL =
      new Design(List.of(), null, List.of(), List.of(1.0), List.of(), 500, 0.8, 1, 0);

  /** The defaults that a fingerprint writes out. */
  public static final Map<String, String> DEFAULTS =
      Map.of(
          "replications", Integer.toString(USUAL.replications),
          "power", Words.number(USUAL.power),
          "mixing", Words.number(USUAL.mixing.get(0)),
          "icc", Words.number(USUAL.icc));

  /** A share of the population, spread evenly over the response types that meet a condition. */
  public record Share(double share, Term condition) {}

  public static boolean isSize(double value) {
    return value == Math.rint(value) && value >= 2 && value <= LARGEST_SIZE;
  }

  public static boolean isReplications(double value) {
    return value == Math.rint(value) && value >= 1 && value <= MOST_REPLICATIONS;
  }

  public static boolean isPower(double value) {
    return value > 0 && value < 1;
  }

  public static boolean isShare(double value) {
    return value >= 0 && value <= 1;
  }
}
