package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The checks of {@link Certificate} for a wide program, in which an error that is small beside the
 * largest entry can still be the whole answer. Each is relative to its row's unit, or to the terms
 * that the solution itself uses.
 */
final class WideCertificate {
  /** Violations up to this share of the population are put down to rounding in the data. */
  static final double DATA = Tolerance.LAST_DIGIT;

  private WideCertificate() {}

  static Optional<String> fault(Program program, double[] bounds, Solution solution) {
    ExtendedPrices prices = ExtendedPrices.of(solution);
    double tolerance;
    if (solution.isFeasible()) {
      tolerance =
          Tolerance.FEASIBILITY * program.unit()
              + Tolerance.ROUNDING * solution.grossCost() / solution.size();
    } else {
      tolerance = -prices.reducedCost(Column.named("", 0, bounds), 0) / 4;
      double gross =
          IntStream.range(0, bounds.length)
              .mapToDouble(i -> Math.abs(solution.prices()[i] * bounds[i]))
              .sum();
      if (!(tolerance > Tolerance.ROUNDING * gross)) {
        return Optional.of("the proof of infeasibility does not hold");
      }
    }
    double costWeight = solution.isFeasible() ? 1 : 0;
    List<Column> columns = new ArrayList<>(Simplex.slacks(program));
    columns.addAll(prices.candidates(program, costWeight, tolerance, 1));
    if (!columns.stream()
        .allMatch(column -> prices.reducedCost(column, costWeight) >= -tolerance)) {
      return Optional.of("the prices are not dual feasible");
    }
    return solution.isFeasible()
        ? primalFault(program, bounds, solution, prices, tolerance * solution.size())
        : Optional.empty();
  }

  private static Optional<String> primalFault(
      Program program,
      double[] bounds,
      Solution solution,
      ExtendedPrices prices,
      double tolerance) {
    double rounded = DATA * solution.size();
    double[] gross = Arrays.stream(bounds).map(Math::abs).toArray();
    double gap = 0;
    for (int j = 0; j < solution.amounts().length; j++) {
      Column column = solution.columns().get(j);
      double amount = solution.amounts()[j];
      if (!(amount >= -rounded * program.finestUnit() - Tolerance.ROUNDING * solution.size())) {
        return Optional.of("a share is negative");
      }
      gap += Math.abs(amount * prices.reducedCost(column, 1));
      for (int k = 0; k < column.rows().length; k++) {
        gross[column.rows()[k]] += Math.abs(amount * column.values()[k]);
      }
    }
    double[] activity = solution.activity();
    for (int i = 0; i < bounds.length; i++) {
      Row row = program.rows().get(i);
      double excess = activity[i] - bounds[i];
      double rounding = rounded * row.unit() + Tolerance.ROUNDING * gross[i];
      if (!((row.isEquality() ? Math.abs(excess) : excess)
          <= rounding + Tolerance.FEASIBILITY * row.unit() * solution.size())) {
        return Optional.of("the row " + row.name() + " is not met");
      }
      gap += Math.abs(excess) <= rounding ? 0 : Math.abs(excess * solution.prices()[i]);
    }
    return gap <= tolerance ? Optional.empty() : Optional.of("the primal and dual values differ");
  }
}
