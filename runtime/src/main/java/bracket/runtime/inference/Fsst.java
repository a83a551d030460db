package bracket.runtime.inference;

import bracket.compiler.model.Method;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.lp.WarmSolver;
import bracket.runtime.numerics.Spectrum;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.Draws;
import bracket.runtime.sampling.Resampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * The test of Fang, Santos, Shaikh and Torgovitsky (2023), as in Bai et al. (2024, Section 4). The
 * statistic is the larger of the estimate's distances from the range and from the cone of the
 * hypothesis's columns. Omega here is the root of the covariance itself, so the factors of root n
 * cancel. Every hypothesis is tested on the same draws.
 */
final class Fsst implements Tester {
  static final String WIDE =
      "FSST allows for noise in proportion to the target's whole range, even in values that nobody"
          + " has, so this interval may be far wider than that of cox_shi.";

  static final String LIBERAL =
      "FSST takes inequalities that look slack in the sample to be slack. Where several bind, or"
          + " clusters are few, it rejects too often and its intervals are too short; cox_shi is"
          + " safer.";

  private static final double RIDGE = 1e-4;

  private final Method method;
  private final Draws draws;
  private final double independent;
  private final double[] estimate;
  private final List<double[]> resamples;
  private final double[] deviations;

  Fsst(Sample sample, Method method, Draws draws) {
    this.method = method;
    this.draws = draws;
    independent = sample.independent();
    estimate = sample.probabilities();
    Sample merged = sample.merged();
    Resampler resampler = merged.resampler();
    resamples =
        draws
            .workers()
            .map(
                "",
                draws.count(),
                i ->
                    merged.withCounts(resampler.bootstrap(draws.streams().draw(i))).probabilities())
            .stream()
            .filter(
                p ->
                    Arrays.stream(p).allMatch(Double::isFinite)
                        && Math.abs(Arrays.stream(p).sum() - sample.graph().arms())
                            < Tolerance.LOOSE)
            .toList();
    draws.usable(new double[resamples.size()]);
    double[][] covariance = Covariance.ofDraws(resamples, estimate.length);
    // Standard deviations have a floor of 0.1 / n, so that a constant cell can be studentised.
    deviations =
        IntStream.range(0, estimate.length)
            .mapToDouble(cell -> Math.max(Math.sqrt(covariance[cell][cell]), 0.1 / sample.units()))
            .toArray();
  }

  /** Only with a lambda of zero does FSST treat every inequality as binding. */
  static boolean estimatesSlack(Method method) {
    return method.kind() == Method.Kind.FSST && !method.get(Method.LAMBDA).matches("0*\\.?0*");
  }

  /**
   * The columns of Omega: the root of the ridged covariance of the cells, then a ridge for each row
   * that does not depend on the data, scaled to that row's entries.
   */
  private List<double[]> omega(Hypothesis hypothesis, List<double[]> projected) {
    Spectrum spectrum = Spectrum.of(Covariance.ofDraws(projected, estimate.length));
    double ridge = Math.max(RIDGE * Vectors.norm(spectrum.values()), Tolerance.Variance.CANCELLED);
    List<double[]> columns = new ArrayList<>();
    for (double[] column : spectrum.map(value -> Math.sqrt(Math.max(0, value) + ridge))) {
      columns.add(
          Arrays.stream(Arrays.copyOf(column, hypothesis.rows()))
              .map(entry -> Math.abs(entry) < Tolerance.NEGLIGIBLE * Math.sqrt(ridge) ? 0 : entry)
              .toArray());
    }
    for (int row = estimate.length; row < hypothesis.rows(); row++) {
      columns.add(
          Vectors.scaled(
              Vectors.unit(hypothesis.rows(), row), Math.sqrt(ridge) * hypothesis.size(row)));
    }
    return columns;
  }

  @Override
  public TestOutcome test(Hypothesis hypothesis) {
    if (!hypothesis.isPossible()) {
      return TestOutcome.IMPOSSIBLE;
    }
    RangeProjection range = new RangeProjection(hypothesis, deviations);
    double[] star = range.project(estimate);
    double[] residual = Vectors.minus(estimate, Arrays.copyOf(star, estimate.length));
    List<double[]> projected = resamples.stream().map(range::project).toList();
    List<double[]> omega = omega(hypothesis, projected);
    ConeDistance cone = new ConeDistance(hypothesis, omega);
    WarmSolver solver = new WarmSolver(cone.program());
    double statistic =
        Math.max(range.largest(residual), cone.distance(solver.solve(cone.bounds(star)).orFail()));
    if (statistic == 0) {
      return new TestOutcome(
          0, null, 1, TestWorkings.drawn(draws.count(), draws.count() - resamples.size()));
    }
    ConeDistance exact = new ConeDistance(hypothesis, omega.subList(0, estimate.length));
    double[] restricted =
        exact.nearest(new WarmSolver(exact.program()).solve(exact.bounds(star)).orFail());

    DoubleFunction<double[]> distances =
        lambda -> {
          double[] shift = Vectors.minus(star, Vectors.scaled(restricted, lambda));
          solver.solve(cone.bounds(Vectors.minus(projected.get(0), shift)));
          return draws.map(
              "fsst",
              projected.size(),
              () -> {
                WarmSolver own = solver.copy();
                return i ->
                    cone.distance(
                        own.solve(cone.bounds(Vectors.minus(projected.get(i), shift))).orFail());
              });
        };
    double lambda = lambda(hypothesis, distances);
    double[] values = distances.apply(lambda);
    for (int i = 0; i < values.length; i++) {
      double[] drawnResidual =
          Vectors.minus(resamples.get(i), Arrays.copyOf(projected.get(i), estimate.length));
      values[i] = Math.max(values[i], range.largest(Vectors.minus(drawnResidual, residual)));
    }
    double[] usable = draws.usable(values);
    return new TestOutcome(
        statistic,
        null,
        Draws.shareAtLeast(usable, statistic),
        new TestWorkings(
            null,
            Tolerance.tidy(lambda, 1000),
            draws.count(),
            draws.count() - usable.length,
            null));
  }

  /** Lambda by either rule of Remark 4.2 in Fang et al., or as the plan gives it. */
  private double lambda(Hypothesis hypothesis, DoubleFunction<double[]> distances) {
    double logLog = Math.log(Math.max(Math.E, Math.log(independent)));
    return switch (method.get(Method.LAMBDA)) {
      case "rule" -> 1 / Math.sqrt(Math.log(Math.max(Math.E, hypothesis.rows())) * logLog);
      case "bootstrap" ->
          Math.min(
              1, 1 / Vectors.quantile(draws.usable(distances.apply(0)), 1 - 1 / Math.sqrt(logLog)));
      default -> Double.parseDouble(method.get(Method.LAMBDA));
    };
  }
}
