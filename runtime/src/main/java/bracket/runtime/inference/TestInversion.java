package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.Scaling;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Crossing;
import bracket.runtime.sampling.EndTest;
import bracket.runtime.work.Workers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A confidence interval as the hull of the values that a test does not reject. Each end is
 * bracketed outward from the bounds and then narrowed, and is reported on its rejected side.
 */
final class TestInversion {

  private final Study study;
  private final List<Assumption> assumptions;
  private final Target target;
  private final AdmissibleTypes admissible;
  private final double[] range;
  private final double alpha;
  private final Supplier<Tester> testers;
  private final boolean drawn;
  private EndTest.Misfit misfit = EndTest.Misfit.NONE;
  private double[] nearest = new double[2];

  /** The types that attain the lower and the upper bound, if they are many. */
  private final Map<Boolean, List<int[]>> attaining = new HashMap<>();

  /**
   * A simulated test ({@code drawn}) is costly and has Monte Carlo error, so is inverted less
   * finely.
   */
  TestInversion(
      Study study,
      List<Assumption> assumptions,
      Target target,
      double alpha,
      Supplier<Tester> testers,
      boolean drawn) {
    this.study = study;
    this.assumptions = assumptions;
    this.target = target;
    admissible = study.programs().admissible(assumptions, target);
    range = admissible.range(target);
    this.alpha = alpha;
    this.testers = testers;
    this.drawn = drawn;
  }

  private TestOutcome outcome(Tester tester, LinearForm zero) {
    return tester.testNear(
        new Hypothesis(
            admissible.graph(), admissible.builder(assumptions, null).require("value", zero, true)),
        alpha,
        misfit.statistic());
  }

  /**
   * For a sample that refutes the model: also accepts a value that fits little worse than the
   * bounds at the nearest distribution do. The interval is then never empty, nor short for the
   * misfit.
   */
  void allowFor(EndTest.Misfit found, double lower, double upper) {
    misfit = found;
    nearest = new double[] {lower, upper};
  }

  private TestOutcome outcome(Tester tester, double value) {
    TestOutcome joint = outcome(tester, LinearForm.gap(target, value));
    if (misfit.statistic() == 0 || !joint.rejects(alpha) || Double.isInfinite(joint.statistic())) {
      return joint;
    }
    double near = Math.max(nearest[0] - value, value - nearest[1]);
    double beyond =
        near <= 0
            ? 1
            : misfit.pValueBeyond(
                joint.statistic() - misfit.statistic(),
                1 + (nearest[1] - nearest[0]) / near,
                joint.denominatorDf());
    return new TestOutcome(
        joint.statistic(), joint.df(), Math.max(joint.pValue(), beyond), joint.workings());
  }

  AdmissibleTypes admissible() {
    return admissible;
  }

  /** The least and greatest value that the target could have. */
  double[] range() {
    return range;
  }

  double pValue(Tester tester, double value) {
    return outcome(tester, value).pValue();
  }

  private boolean accepts(Tester tester, double value) {
    return pValue(tester, value) > alpha;
  }

  private Tester near(Tester tester, boolean upper) {
    Optional.ofNullable(attaining.get(upper)).ifPresent(tester::startFrom);
    return tester;
  }

  /** The interval's ends; none if it is empty. The search starts from the bounds. */
  Optional<double[]> find(Ends bounds) {
    for (boolean upper : List.of(false, true)) {
      Solution solution = (upper ? bounds.upper() : bounds.lower()).solution();
      if (solution != null && solution.prices().length >= Solver.LARGE) {
        attaining.put(upper, solution.types());
      }
    }
    return find(bounds.lower().value(), bounds.upper().value());
  }

  /** The same from any two values. */
  Optional<double[]> find(double lower, double upper) {
    double span =
        Double.isFinite(range[1] - range[0])
            ? range[1] - range[0]
            : Math.max(Math.abs(finite(lower, 1)), Math.abs(finite(upper, 1)));
    double step = (span == 0 ? 1 : span) / Math.sqrt(study.sample().units());
    Tester tester = testers.get();
    double middle = finite((lower + upper) / 2, finite(lower, finite(upper, 0)));
    // If the sample refutes the model, the test can reject values within these bounds and yet
    // accept some just outside.
    boolean atLower = Double.isFinite(lower) && accepts(near(tester, false), lower);
    boolean atUpper = Double.isFinite(upper) && accepts(near(tester, true), upper);
    boolean atMiddle = !(atLower && atUpper) && accepts(tester, middle);
    double[] accepted =
        DoubleStream.of(
                atLower ? lower : Double.NaN,
                atUpper ? upper : Double.NaN,
                atMiddle ? middle : Double.NaN)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (accepted.length == 0) {
      accepted =
          DoubleStream.of(1.0 / 64, 1.0 / 16, 0.25, 1)
              .flatMap(part -> DoubleStream.of(lower - part * step, upper + part * step))
              .filter(
                  value ->
                      Double.isFinite(value)
                          && value >= range[0]
                          && value <= range[1]
                          && accepts(tester, value))
              .sorted()
              .toArray();
    }
    if (accepted.length == 0 && !drawn) {
      accepted =
          DoubleStream.concat(
                  acceptedOutside(tester, lower, -step, range[0]),
                  acceptedOutside(tester, upper, step, range[1]))
              .toArray();
    }
    if (accepted.length == 0) {
      return Optional.empty();
    }
    double[] starts = {
      Double.isFinite(lower) ? accepted[0] : lower,
      Double.isFinite(upper) ? accepted[accepted.length - 1] : upper
    };
    List<Double> ends =
        (drawn ? Workers.ONE : study.workers())
            .map(
                "",
                2,
                side ->
                    end(
                        near(testers.get(), side == 1),
                        starts[side],
                        side == 0 ? -step : step,
                        range[side]));
    return Optional.of(new double[] {ends.get(0), ends.get(1)});
  }

  private static double finite(double value, double otherwise) {
    return Double.isFinite(value) ? value : otherwise;
  }

  private AcceptedBeyond outward(Tester tester, double start, double step, double limit) {
    double room = (limit - start) / step;
    return new AcceptedBeyond(
        steps -> steps < room ? outcome(tester, start + steps * step) : TestOutcome.IMPOSSIBLE,
        alpha);
  }

  private DoubleStream acceptedOutside(Tester tester, double start, double step, double limit) {
    return Double.isInfinite(start)
        ? DoubleStream.empty()
        : outward(tester, start, step, limit).find(fineness(step) / 64).stream()
            .map(steps -> start + steps * step);
  }

  /**
   * Twice the target's smallest step, as a share of the span that sets the search's step; at most
   * one.
   */
  private double fineness(double step) {
    double smallest =
        admissible.step(target.numerator()) / admissible.range(target.denominator())[1];
    return Math.min(1, 2 * smallest / Math.abs(step) / Math.sqrt(study.sample().units()));
  }

  private double end(Tester tester, double start, double step, double limit) {
    if (Double.isInfinite(start) || start == limit) {
      return start;
    }
    // Where a denominator may be zero, a ratio's far values are accepted though nearer ones are
    // not.
    if (accepts(tester, Double.isFinite(limit) ? limit : start + Crossing.FURTHEST * step)) {
      return limit;
    }
    double room = (limit - start) / step;
    AcceptedBeyond outward = outward(tester, start, step, limit);
    // Resolve no finer than 0.01 / n of the span, nor than the solver's precision of 1e-7.
    double root = Math.sqrt(study.sample().units());
    double usual = Math.max(0.01 / root, Tolerance.LENGTH * root);
    double least = Math.max(usual * fineness(step), 4 * Math.ulp(start) / Math.abs(step));
    double steps =
        new Crossing(distance -> outward.at(distance).pValue(), alpha)
            .find(
                room,
                new Crossing.Resolution(drawn ? 4e-3 : 2e-4, Math.max(usual, least), least),
                drawn ? edge -> OptionalDouble.empty() : outward::find);
    return steps == room
        ? limit
        : steps == 0
            ? start
            : Tolerance.tidy(start + steps * step, Math.abs(step) * Math.min(1, 1e3 * steps));
  }

  /** Whether the target's range dwarfs its smallest step. */
  boolean isWide() {
    double[] values = admissible.range(target.numerator());
    return values[1] - values[0] > Scaling.WIDE * admissible.step(target.numerator());
  }

  boolean isWholeRange(double[] ends) {
    return ends[0] < ends[1] && Arrays.equals(ends, range);
  }

  /** Whether the test cannot rule out that the denominator is zero. */
  boolean mayBeEmpty() {
    return target.shape() != Target.Shape.MEAN
        && !outcome(testers.get(), LinearForm.mean(target.denominator())).rejects(alpha);
  }
}
