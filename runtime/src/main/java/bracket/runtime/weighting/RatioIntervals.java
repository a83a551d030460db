package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.results.Interval;
import java.util.Objects;
import java.util.function.DoublePredicate;

/**
 * Analytic intervals for a ratio of weighted means, by Fieller's method: a value t is kept if the
 * interval for N - t D holds zero.
 */
record RatioIntervals(ContrastBounds effects, EndErrors errors, Query query) {
  private static final double FURTHEST = 1e6;

  /** The analysis of N - value D. */
  AnalyticBounds at(double value) {
    Query gap = query.with(query.target().gap(value));
    return new AnalyticBounds(errors, gap, effects.bounds(gap));
  }

  /** The standard error of a ratio that is a point, by the delta method. */
  double se(double value, boolean corrected) {
    return errors.of(query.with(query.target().gap(value)), true, corrected).se()
        / effects
            .bounds(query.with(Objects.requireNonNull(query.target().denominator())))
            .range()
            .lower();
  }

  Interval interval(Range bounds, Inference inference) {
    double lower = end(bounds.lower(), -1, inference);
    double upper = end(bounds.upper(), 1, inference);
    return Interval.of(
        lower,
        upper,
        inference.level(),
        Method.Kind.ANALYTIC.keyword(),
        Double.isFinite(upper - lower)
            ? null
            : "The interval has no end where the bounds have one: chance cannot rule out that the"
                + " denominator is zero.");
  }

  private double end(double bound, int sign, Inference inference) {
    double unit = sign * (bound == 0 ? 1 : Math.abs(bound));
    DoublePredicate isKept =
        steps -> {
          Interval gap = at(bound + steps * unit).interval(inference);
          return sign * Objects.requireNonNull(sign > 0 ? gap.upper() : gap.lower()) > 0;
        };
    // Where the denominator may be zero, far values are kept though nearer ones are not.
    if (isKept.test(FURTHEST)) {
      return sign * Double.POSITIVE_INFINITY;
    }
    double near = 0;
    double far = 1;
    while (far < FURTHEST && isKept.test(far)) {
      near = far;
      far *= 4;
    }
    double steps = new Bisection(near, far).narrowed(30, Tolerance.LOOSE, isKept).fails();
    return Tolerance.tidy(bound + steps * unit, 1e5 * unit);
  }
}
