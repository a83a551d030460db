package bracket.compiler.program;

import java.util.Map;

/**
 * An observed distribution.
 *
 * @param probabilities of each cell given its arm, over all arms
 * @param armShares of each arm in the population
 * @param exact for each cell in which real outcomes are seen, their distribution there
 */
public record Observed(double[] probabilities, double[] armShares, Map<Integer, Values> exact) {
  /** Distinct values of the real outcomes, a row for each, and their shares of a cell. */
  public record Values(double[][] outcomes, double[] shares) {}
}
