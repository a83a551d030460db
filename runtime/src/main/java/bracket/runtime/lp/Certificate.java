package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import java.util.Optional;

/**
 * Checks a solution against the program itself, trusting nothing that a solver computed. Primal
 * feasibility, dual feasibility over all columns and a zero gap together prove an optimum.
 */
public final class Certificate {
  private Certificate() {}

  /** What is wrong with a solution of the program at some right-hand sides, if anything is. */
  public static Optional<String> fault(Program program, double[] bounds, Solution solution) {
    if (program.finestUnit() < 1) {
      return WideCertificate.fault(program, bounds, solution);
    }
    double[] prices = solution.prices();
    double size = Math.max(1, solution.size());
    double dualValue = 0;
    for (int i = 0; i < bounds.length; i++) {
      dualValue += prices[i] * bounds[i];
      if (!program.rows().get(i).isEquality() && exceeds(prices[i], Tolerance.FEASIBILITY)) {
        return Optional.of("an inequality's price has the wrong sign");
      }
    }
    double costWeight = solution.isFeasible() ? 1 : 0;
    double slack =
        solution.isFeasible()
            ? Math.min(Tolerance.FEASIBILITY, 10 * Tolerance.GAP / size)
            : Math.min(Tolerance.FEASIBILITY, dualValue / 4);
    for (Column column : program.cheapest(costWeight, prices, 1)) {
      if (exceeds(-column.reducedCost(costWeight, prices), slack)) {
        return Optional.of("the prices are not dual feasible");
      }
    }
    if (!solution.isFeasible()) {
      return dualValue > Tolerance.WORKING
          ? Optional.empty()
          : Optional.of("the proof of infeasibility does not hold");
    }
    return primalFault(
        program, bounds, solution, dualValue, Tolerance.FEASIBILITY * Math.max(1, size / 1e5));
  }

  private static Optional<String> primalFault(
      Program program, double[] bounds, Solution solution, double dualValue, double slack) {
    double cost = 0;
    for (int j = 0; j < solution.amounts().length; j++) {
      if (exceeds(-solution.amounts()[j], slack)) {
        return Optional.of("a share is negative");
      }
      cost += solution.amounts()[j] * solution.columns().get(j).cost();
    }
    double[] activity = solution.activity();
    for (int i = 0; i < bounds.length; i++) {
      double excess = activity[i] - bounds[i];
      if (exceeds(program.rows().get(i).isEquality() ? Math.abs(excess) : excess, slack)) {
        return Optional.of("the row " + program.rows().get(i).name() + " is not met");
      }
    }
    double gap = Math.max(Math.abs(cost - dualValue), Math.abs(cost - solution.cost()));
    return exceeds(gap, Tolerance.GAP * Math.max(1, Math.abs(cost)))
        ? Optional.of("the primal and dual values differ")
        : Optional.empty();
  }

  private static boolean exceeds(double value, double limit) {
    return Double.isNaN(value) || value > limit;
  }
}
