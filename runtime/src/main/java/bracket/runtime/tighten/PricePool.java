package bracket.runtime.tighten;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.LinearForm;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Verified prices for one cost, from which each group of units takes the best at its prediction.
 */
final class PricePool {
  /**
   * The most prices in a pool: if they read real values, and if not. Up to thrice as many programs
   * are solved.
   */
  private static final int WITH_VALUES = 48;

  private static final int WITH_CELLS = 80;

  /**
   * A program's work grows at least with the square of its rows, and this much is spent on a pool.
   */
  private static final int WORK = 40_000;

  private static final int FEWEST = 4;

  /** The search ends after so many programs in a row that give nothing new. */
  private static final int REPEATS = 30;

  private final PriceSolver solver;
  private final ValueNodes nodes;
  private final double[] armShares;
  private final List<Price> prices = new ArrayList<>();
  private final double penalty;

  /** The groups are a {@code share} of all, and get so much of the work. */
  PricePool(
      PriceSolver solver,
      ValueNodes nodes,
      LinearForm cost,
      List<UnitGroup> groups,
      double share,
      Assignment assignment) {
    this.solver = solver;
    this.nodes = nodes;
    armShares = assignment.shares();
    double variance = 0;
    int solved = 0;
    int repeats = 0;
    for (UnitGroup group : UnitGroup.spread(groups, 3 * programs(solver, share))) {
      Price price =
          repeats < REPEATS && prices.size() < programs(solver, share)
              ? solver.solve(cost, group.chances()).map(PriceSolver.Solved::price).orElse(null)
              : null;
      if (price != null) {
        variance += price.variance(nodes, group.chances(), armShares);
        solved++;
        boolean isNew = prices.stream().noneMatch(known -> isAlike(known, price, group.chances()));
        repeats = isNew && prices.add(price) ? 0 : repeats + 1;
      }
    }
    if (prices.isEmpty()) {
      throw new UnsolvedException("no prices were verified at the predicted distributions");
    }
    // An interval ends at the mean less c sqrt(V / n), and this is that term's derivative in V.
    penalty =
        ScoreMeans.CRITICAL
            / (2
                * Math.sqrt(
                    assignment.sample().units() * Math.max(Tolerance.TINY, variance / solved)));
  }

  static int programs(PriceSolver solver, double share) {
    int most =
        Math.min(
            solver.readsValues() ? WITH_VALUES : WITH_CELLS,
            WORK / (solver.rows() * solver.rows()));
    return Math.max(FEWEST, (int) (share * most));
  }

  /** Prices that differ by a constant in each arm, and not in their bound, give the same scores. */
  private boolean isAlike(Price a, Price b, double[] chances) {
    Price difference =
        new Price(a.constant() - b.constant(), List.of(), Vectors.minus(a.atNodes(), b.atNodes()));
    double size = Tolerance.LOOSE * Vectors.norm(a.atNodes());
    double[] even = new double[chances.length];
    Arrays.fill(even, 1);
    return Math.abs(difference.at(chances)) <= size
        && difference.variance(nodes, nodes.normalise(even), armShares) <= size * size;
  }

  /**
   * The prices that promise the best end of the interval: the highest bound, less the cost of their
   * noise.
   */
  Price best(double[] predicted) {
    Price best = prices.get(0);
    if (prices.size() == 1) {
      return best;
    }
    double[] chances = solver.allowed(predicted);
    double highest = Double.NEGATIVE_INFINITY;
    for (Price price : prices) {
      double value = price.at(chances);
      value -= value > highest ? penalty * price.variance(nodes, chances, armShares) : 0;
      if (value > highest) {
        highest = value;
        best = price;
      }
    }
    return best;
  }
}
