package bracket.runtime.design;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Tails;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.FamilyAdjustment;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/** Sums up what one analysis found in the replications. */
final class ReplicationSummary {

  /** One replication's numbers; NaN where it has none. An empty interval has {@code from > to}. */
  record Outcome(
      Status status,
      double value,
      double lower,
      double upper,
      double from,
      double to,
      @Nullable Boolean rejects) {
    private static final double NONE = Double.NaN;
    static final Outcome FAILED = new Outcome(Status.FAILED, NONE, NONE, NONE, NONE, NONE, null);

    /**
     * An estimate's interval is the normal or the t one, at the plan's level. Curves are not
     * simulated.
     */
    static Outcome of(Result result, double level) {
      Status status = result.status();
      return result
          .finding()
          .accept(
              new Finding.Visitor<>() {
                @Override
                public Outcome visit(Finding.Bound bound) {
                  Interval interval = bound.interval();
                  double from =
                      interval == null ? NONE : interval.empty() ? 1 : number(interval.lower());
                  double to =
                      interval == null ? NONE : interval.empty() ? -1 : number(interval.upper());
                  return new Outcome(
                      status,
                      NONE,
                      number(bound.lower()),
                      number(bound.upper()),
                      from,
                      to,
                      excludesZero(from, to));
                }

                @Override
                public Outcome visit(Finding.Estimate estimate) {
                  double value = number(estimate.value());
                  double df =
                      Objects.requireNonNullElse(
                          estimate.denominatorDf(), Double.POSITIVE_INFINITY);
                  double reach =
                      number(estimate.se())
                          * (Double.isFinite(df)
                              ? Tails.quantile(t -> Tails.student(t, df), (1 - level) / 2)
                              : quantile((1 + level) / 2));
                  return new Outcome(
                      status,
                      value,
                      NONE,
                      NONE,
                      value - reach,
                      value + reach,
                      excludesZero(value - reach, value + reach));
                }

                @Override
                public Outcome visit(Finding.Test test) {
                  return new Outcome(
                      status,
                      NONE,
                      NONE,
                      NONE,
                      NONE,
                      NONE,
                      FamilyAdjustment.pValue(result)
                          .map(p -> p <= 1 - level)
                          .orElse(test.reject()));
                }

                @Override
                public Outcome visit(Finding.Sweep sweep) {
                  return FAILED;
                }

                @Override
                public Outcome visit(Finding.Breakdown breakdown) {
                  return FAILED;
                }
              });
    }

    private static @Nullable Boolean excludesZero(double from, double to) {
      return (Double.isNaN(from) || Double.isNaN(to)) ? null : from <= to && (from > 0 || to < 0);
    }

    private static double number(@Nullable Double value) {
      return value == null ? NONE : value;
    }

    boolean covers(double truth) {
      double slack =
          Double.isFinite(truth)
              ? Tolerance.NEGLIGIBLE * (Math.min(1, to - from) + Math.abs(truth) / 100)
              : 0;
      return from <= to && from <= truth + slack && truth - slack <= to;
    }
  }

  private final List<Outcome> outcomes;

  private ReplicationSummary(List<Outcome> outcomes) {
    this.outcomes = outcomes;
  }

  static DesignAnalysis.Point point(int size, DesignAnalysis.Truth truth, List<Outcome> outcomes) {
    ReplicationSummary tally = new ReplicationSummary(outcomes);
    DesignAnalysis.Average low = tally.coverage(truth.lower());
    DesignAnalysis.Average high = tally.coverage(truth.upper());
    return new DesignAnalysis.Point(
        size,
        tally.mean(Outcome::value),
        tally.mean(Outcome::lower),
        tally.mean(Outcome::upper),
        tally.mean(o -> o.from <= o.to ? o.to - o.from : Double.NaN),
        tally.coverage(truth.value()),
        low == null || high == null || low.mean() <= high.mean() ? low : high,
        tally.share(o -> Boolean.TRUE.equals(o.rejects)),
        tally.count(Status.REFUTED),
        tally.count(Status.UNDEFINED),
        tally.count(Status.FAILED));
  }

  private int count(Status status) {
    return (int) outcomes.stream().filter(o -> o.status == status).count();
  }

  private DesignAnalysis.@Nullable Average coverage(@Nullable Double truth) {
    return truth == null ? null : share(o -> o.covers(truth));
  }

  /** A replication that has no answer counts against the design. */
  private DesignAnalysis.@Nullable Average share(Predicate<Outcome> event) {
    return outcomes.stream().allMatch(o -> o.rejects == null)
        ? null
        : mean(o -> event.test(o) ? 1 : 0);
  }

  private DesignAnalysis.@Nullable Average mean(ToDoubleFunction<Outcome> number) {
    double[] values = outcomes.stream().mapToDouble(number).filter(v -> !Double.isNaN(v)).toArray();
    int n = values.length;
    if (n == 0) {
      return null;
    }
    double mean = Arrays.stream(values).sum() / n;
    double squares = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
    double se = Math.sqrt(squares / (n - 1) / n);
    double scale = Math.min(1, 1e3 * Arrays.stream(values).map(Math::abs).max().orElseThrow());
    return new DesignAnalysis.Average(
        Tolerance.tidy(mean, scale), Double.isFinite(se) ? Tolerance.tidy(se, scale) : null);
  }

  /**
   * The index of the smallest size at which it and all larger sizes reach the power, if there is
   * one.
   */
  static OptionalInt reaching(List<DesignAnalysis.Point> points, double power) {
    int first = points.size();
    while (first > 0 && power(points.get(first - 1)) >= power) {
      first--;
    }
    return first == points.size() ? OptionalInt.empty() : OptionalInt.of(first);
  }

  /** For a normal statistic, the probit of the power is linear in the root of the size. */
  static int interpolate(
      DesignAnalysis.Point below, DesignAnalysis.Point above, double power, int replications) {
    double least = 0.5 / (replications + 1);
    DoubleUnaryOperator probit = p -> quantile(Math.max(least, Math.min(1 - least, p)));
    double start = probit.applyAsDouble(power(below));
    double rise = probit.applyAsDouble(power(above)) - start;
    double part = rise > 0 ? (probit.applyAsDouble(power) - start) / rise : 1;
    double root = (1 - part) * Math.sqrt(below.size()) + part * Math.sqrt(above.size());
    return Math.max(below.size() + 1, Math.min(above.size(), (int) Math.ceil(root * root)));
  }

  private static double power(DesignAnalysis.Point point) {
    return point.power() == null ? 0 : point.power().mean();
  }

  private static double quantile(double p) {
    return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
  }
}
