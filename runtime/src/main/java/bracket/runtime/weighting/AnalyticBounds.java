package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.numerics.Tolerance;
import bracket.grammar.tree.Relation;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sampling.EndTest;
import java.util.List;

/** A weighted contrast's bounds with their ends' errors, as an interval or a test without draws. */
final class AnalyticBounds {
  private static final String UNCAPPED =
      "Where a weight has no ceiling, the bounds in the population reach outcomes that no sample"
          + " need show, so the interval is the target's whole range. Trim, or lower the entropy.";

  private final Range bounds;
  private final double[] limits;

  /** The lower end's, then the upper one's; none if some weight has no ceiling. */
  private final List<EndErrors.EndError> errors;

  AnalyticBounds(EndErrors source, Query query, ContrastBounds.Bounds found) {
    bounds = found.range().minus(0);
    limits = new double[] {source.limit(query.target(), false), source.limit(query.target(), true)};
    errors =
        found.isUncapped()
            ? List.of()
            : List.of(source.of(query, false, true), source.of(query, true, true));
  }

  private EndTest endTest(int side) {
    EndErrors.EndError error = errors.get(side);
    double width = bounds.upper() - bounds.lower();
    return EndTest.regular(
        error.df(),
        width == 0 ? 0 : width / Math.max(errors.get(0).thinSe(), errors.get(1).thinSe()),
        error.skewness());
  }

  /** The fewer of the two ends' degrees of freedom. */
  double df() {
    return errors.stream()
        .mapToDouble(EndErrors.EndError::df)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private double end(int side, double alpha) {
    double margin = errors.get(side).thinSe() * Math.sqrt(endTest(side).critical(alpha));
    double end =
        side == 0
            ? Math.max(limits[0], bounds.lower() - margin)
            : Math.min(limits[1], bounds.upper() + margin);
    return margin == 0 || end == limits[side] ? end : Tolerance.tidy(end, 1e3 * margin);
  }

  Interval interval(Inference inference) {
    String name = Method.Kind.ANALYTIC.keyword();
    if (errors.isEmpty()) {
      return Interval.of(limits[0], limits[1], inference.level(), name, UNCAPPED);
    }
    double lower = end(0, inference.alpha());
    double upper = end(1, inference.alpha());
    return Interval.of(
        lower,
        upper,
        inference.level(),
        name,
        lower == upper && limits[0] < limits[1]
            ? "The sample shows no variation in this target, and the interval takes that as exact."
            : null);
  }

  Result test(Result plain, Question.Threshold<?> threshold, Inference inference) {
    Range excess = bounds.minus(threshold.value());
    double below = threshold.relation().holds(1) ? 0 : excess.lower();
    double above = threshold.relation().holds(-1) ? 0 : -excess.upper();
    int side = below > above ? 0 : 1;
    double gap = Math.max(below, above);
    boolean isImpossible =
        gap > 0 && (threshold.value() < limits[0] || threshold.value() > limits[1]);
    double statistic = isImpossible ? Double.POSITIVE_INFINITY : 0;
    double p = isImpossible ? 0 : 1;
    if (gap > 0 && !isImpossible && !errors.isEmpty()) {
      double distance = Math.pow(gap / errors.get(side).thinSe(), 2);
      statistic = endTest(side).statistic(distance);
      p = endTest(side).pValue(distance, threshold.relation() == Relation.EQUAL);
    }
    return plain
        .with(
            new Finding.Test(
                Method.Kind.ANALYTIC.keyword(),
                statistic,
                statistic > 0 ? 1 : 0,
                null,
                p,
                p <= inference.alpha()))
        .with(
            TestWorkings.analytic(
                null, errors.isEmpty() ? Double.POSITIVE_INFINITY : errors.get(side).df()))
        .noting(
            errors.isEmpty()
                ? List.of(
                    "Where a weight has no ceiling, no value in the target's range can be"
                        + " rejected.")
                : List.of());
  }
}
