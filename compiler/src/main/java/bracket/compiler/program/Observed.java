package bracket.compiler.program;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An observed distribution.
 *
 * @param probabilities of each cell given its arm, over all arms
 * @param armShares of each arm in the population
 * @param exact for each cell in which real outcomes are seen, their distribution there
 */
public record Observed(double[] probabilities, double[] armShares, Map<Integer, Values> exact) {
  /**
   * For each of so many real outcomes, a number to measure it from: zero, unless its values lie so
   * far from there that their differences would be lost in rounding.
   */
  public double[] centres(int outcomes) {
    return IntStream.range(0, outcomes)
        .mapToDouble(
            outcome -> {
              DoubleSummaryStatistics seen =
                  exact.values().stream()
                      .flatMap(values -> Arrays.stream(values.outcomes()))
                      .mapToDouble(unit -> unit[outcome])
                      .summaryStatistics();
              return seen.getCount() > 0
                      && Math.abs(seen.getMin()) > 4 * (seen.getMax() - seen.getMin())
                  ? seen.getMin()
                  : 0;
            })
        .toArray();
  }

  /** Distinct values of the real outcomes, a row for each, and their shares of a cell. */
  public record Values(double[][] outcomes, double[] shares) {}
}
