package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.WarmSolver;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sampling.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoublePredicate;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The hybrid test of Andrews, Roth and Pakes (2023). The statistic eta is the least, over the
 * nuisance parameters, of the largest studentised moment. A first stage at a tenth of the level
 * compares it with its least favourable distribution; the second conditions on the optimal dual
 * vertex gamma, given which it is a truncated normal.
 */
final class Arp {
  private static final double FAR = 40;
  private static final int STEPS = 100;

  private final CellCovariance covariance;
  private final List<double[]> forms;
  private final List<double[]> loadings;
  private final WarmSolver solver;

  Arp(CellCovariance covariance, List<Moments.Moment> moments) {
    this.covariance = covariance;
    // Moments are in units of the largest deviation of a cell, so that eta's column is near one.
    forms =
        moments.stream()
            .map(moment -> Vectors.scaled(moment.form(), 1 / covariance.largestDeviation()))
            .toList();
    loadings = forms.stream().map(form -> Vectors.times(covariance.root(), form)).toList();
    double[] deviations =
        loadings.stream()
            .mapToDouble(Vectors::norm)
            .map(deviation -> deviation < Tolerance.LENGTH ? 0 : deviation)
            .toArray();
    if (Arrays.stream(deviations).allMatch(deviation -> deviation == 0)) {
      throw new UnsolvedException("none of the moments varies in this sample");
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.named("eta", 1, Vectors.scaled(deviations, -1)),
                Column.named("minus eta", -1, deviations)));
    for (int k = 0; k < moments.get(0).nuisance().length; k++) {
      int parameter = k;
      columns.add(
          Column.named(
              "nuisance",
              0,
              moments.stream().mapToDouble(moment -> moment.nuisance()[parameter]).toArray()));
    }
    columns.removeIf(column -> column.rows().length == 0);
    solver =
        new WarmSolver(
            new Program(
                Collections.nCopies(moments.size(), new Row("moment", false, 0, -1)),
                List.of(new ListedColumns(columns)),
                1));
  }

  private static Solution solve(WarmSolver solver, double[] moments) {
    return solver.solve(Vectors.scaled(moments, -1));
  }

  TestOutcome test(Draws draws) {
    double[] moments = Vectors.times(forms, covariance.estimate());
    Solution solution = solve(solver, moments);
    if (!solution.isFeasible()) {
      return TestOutcome.IMPOSSIBLE;
    }
    double eta = Math.abs(solution.cost()) < Tolerance.GAP ? 0 : solution.cost();
    double[] factor =
        Vectors.combine(loadings, Vectors.scaled(solution.prices(), -1), covariance.root().size());
    double deviation = Vectors.norm(factor);
    if (eta <= 0 || deviation < Tolerance.LENGTH) {
      return new TestOutcome(eta, null, eta <= 0 ? 1 : 0, TestWorkings.NONE);
    }
    double[] worstCase =
        draws.usable(
            draws.map(
                "arp",
                draws.count(),
                () -> {
                  WarmSolver own = solver.copy();
                  return i ->
                      solve(
                              own,
                              Vectors.times(
                                  loadings,
                                  ZigguratSampler.NormalizedGaussian.of(draws.streams().draw(i))
                                      .samples(factor.length)
                                      .toArray()))
                          .orFail()
                          .cost();
                }));
    double[] slope = Vectors.scaled(Vectors.times(loadings, factor), 1 / (deviation * deviation));
    double[] rest = Vectors.minus(moments, Vectors.scaled(slope, eta));
    double low = limit(rest, slope, -FAR * deviation);
    double high = limit(rest, slope, eta + FAR * deviation);
    // Discrete data can make two dual vertices optimal. For the other one, eta is at the lower
    // truncation point instead of the upper, so the second stage must not reject.
    boolean tied = high - eta < Tolerance.LOOSE * deviation;
    DoublePredicate rejects =
        alpha -> {
          double first = alpha / 10;
          // With too few draws to estimate this quantile, the first stage never rejects.
          double critical =
              first * (worstCase.length + 1) < 1
                  ? Double.POSITIVE_INFINITY
                  : Vectors.quantile(worstCase, 1 - first);
          return eta > critical
              || (!tied
                  && Tails.truncatedNormal(
                          eta / deviation, low / deviation, Math.min(high, critical) / deviation)
                      < (alpha - first) / (1 - first));
        };
    double rejected = new Bisection(0, 1).narrowed(40, 0, rejects.negate()).fails();
    return new TestOutcome(
        eta, null, rejected, TestWorkings.drawn(draws.count(), draws.count() - worstCase.length));
  }

  /**
   * A truncation point: an end of the interval of x in which gamma stays optimal for {@code rest +
   * slope x}. The optimum is piecewise linear and convex in x, and equals x only on that interval,
   * so Newton's method from outside reaches the end exactly.
   */
  private double limit(double[] rest, double[] slope, double from) {
    double x = from;
    for (int step = 0; step < STEPS; step++) {
      Solution solution = solve(solver, Vectors.minus(rest, Vectors.scaled(slope, -x))).orFail();
      double excess = solution.cost() - x;
      if (excess <= Tolerance.GAP * (1 + Math.abs(x))) {
        return x;
      }
      x += excess / (1 + Vectors.dot(solution.prices(), slope));
    }
    throw new UnsolvedException("the truncation of the conditional test was not found");
  }
}
