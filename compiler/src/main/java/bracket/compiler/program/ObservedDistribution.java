package bracket.compiler.program;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An observed distribution.
 *
 * @param probabilities of each cell given its arm, over all arms
 * @param armShares of each arm in the population
 * @param exact for each cell in which real outcomes are seen, their distribution there
 */
public record ObservedDistribution(
    double[] probabilities, double[] armShares, Map<Integer, Values> exact) {
  /** The scale of each of so many real outcomes. */
  public List<OutcomeScale> scales(int outcomes) {
    return IntStream.range(0, outcomes)
        .mapToObj(
            outcome ->
                OutcomeScale.of(
                    exact.values().stream()
                        .flatMap(ObservedDistribution::some)
                        .mapToDouble(unit -> unit[outcome])
                        .toArray()))
        .toList();
  }

  private static Stream<double[]> some(Values values) {
    double[][] units = values.outcomes();
    int stride = 1 + units.length / OutcomeScale.SAMPLED;
    return IntStream.iterate(0, i -> i < units.length, i -> i + stride).mapToObj(i -> units[i]);
  }

  /** Distinct values of the real outcomes, a row for each, and their shares of a cell. */
  public record Values(double[][] outcomes, double[] shares) {}
}
