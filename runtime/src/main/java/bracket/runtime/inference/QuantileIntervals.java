package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Method;
import bracket.compiler.model.Quantile;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Cases;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.DistributionBounds;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.QuantileBounds;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Status;
import bracket.runtime.results.TestWorkings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * Intervals and tests for quantiles, which need no density (Woodruff 1952). A number is a plausible
 * quantile if the analytic interval for the share below it reaches the level. So each quantile has
 * a margin in its level, and two have an ellipse, over which their sum is taken to its extreme.
 */
final class QuantileIntervals {
  private static final int ANGLES = 6;
  private static final int HALVINGS = 12;

  /** The most margins that a test tells apart. */
  private static final double FURTHEST = 8;

  /** A quantile may err outward by this part of its margin. */
  private static final double SLACK = 0.02;

  /** How far one end of a quantile's level may move, and the draws' direction that moves it. */
  private record Margin(double size, double[] direction) {}

  private final Inferences inferences;
  private final Study study;
  private final List<Assumption> assumptions;
  private final Target target;
  private final QuantileBounds bounds;
  private final Map<List<Object>, Margin> margins = new HashMap<>();

  QuantileIntervals(Inferences inferences, List<Assumption> assumptions, Target target) {
    this.inferences = inferences;
    this.assumptions = assumptions;
    this.target = target;
    study = inferences.study();
    if (study.resolved(assumptions).fits()) {
      bounds = study.quantiles(assumptions, target);
    } else {
      List<Assumption> best =
          inferences
              .nearest()
              .best(cases().stream().map(Cases.Case::assumptions).toList(), Target.NONE, true);
      List<Assumption> linear = inferences.linearised(best, Target.NONE, false).assumptions();
      // A target that reads the values keeps the nearest distribution from filling cells that have
      // none.
      Target reading =
          Target.mean(
              target
                  .quantiles()
                  .get(0)
                  .share(study.model().graph(), Relation.AT_MOST, DistributionBounds.FAR)
                  .numerator());
      bounds =
          new QuantileBounds(
              study.programs(), inferences.analytic(linear, reading).nearest(), linear, target);
      if (bounds.ends().status() == Status.REFUTED) {
        throw CutSearch.offTheEdge();
      }
    }
  }

  private List<Cases.Case> cases() {
    return Cases.of(study.model().graph(), assumptions, List.of());
  }

  /** Those of the sample or, if that refutes the model, of the nearest allowed distribution. */
  QuantileBounds bounds() {
    return bounds;
  }

  /** At one number, the margin of the share's bound that gives the upper or the lower quantile. */
  private Margin at(int term, double number, boolean upper) {
    Target share =
        target.quantiles().get(term).share(study.model().graph(), Relation.AT_MOST, number);
    Margin widest = new Margin(0, new double[0]);
    for (List<Assumption> own : inferences.nearest().plausible(cases(), share)) {
      Linearisation linear = inferences.linearised(own, share, !upper);
      AnalyticSearch search = inferences.analytic(linear.assumptions(), linear.target());
      if (!search.ends().exist() || search.ends().mayBeEmpty()) {
        return new Margin(Double.POSITIVE_INFINITY, new double[0]);
      }
      double size =
          (upper ? -1 : 1)
              * (search.limit(!upper, inferences.settings().alpha())
                  - bounds.distribution(term).share(number, upper));
      if (size > widest.size + Tolerance.LOOSE) {
        widest =
            new Margin(
                size, target.quantiles().size() > 1 ? search.outward(!upper) : new double[0]);
      }
    }
    return widest;
  }

  /**
   * For the nearest number that an interval ending here rejects; if no unit lies beyond that, for
   * the other side.
   */
  private Margin beside(int term, double end, boolean upper) {
    double below = end - bounds.distribution(term).resolution(end);
    Margin outer = at(term, upper ? end : below, upper);
    return outer.size > 0 ? outer : at(term, upper ? below : end, upper);
  }

  /** The margin is taken at the quantile, and then again where that puts the interval's end. */
  private Margin margin(int term, boolean upper) {
    return margins.computeIfAbsent(
        List.of(term, upper),
        absent -> {
          DistributionBounds distribution = bounds.distribution(term);
          double level = target.quantiles().get(term).level();
          double estimate = distribution.quantile(level, upper, 0);
          if (Double.isInfinite(estimate)) {
            return new Margin(0, new double[0]);
          }
          Margin first = beside(term, estimate, upper);
          double moved =
              Math.max(
                  Tolerance.LOOSE,
                  Math.min(1 - Tolerance.LOOSE, level + (upper ? first.size : -first.size)));
          double end =
              distribution.quantile(
                  moved, upper, Double.isFinite(first.size) ? SLACK * first.size : 0);
          Margin second =
              Double.isInfinite(end) || end == estimate ? first : beside(term, end, upper);
          return second.size > 0 ? second : first;
        });
  }

  /** One end of the interval, with the margins stretched by a factor. */
  private double limit(boolean upper, double stretch) {
    int terms = target.quantiles().size();
    List<Margin> own =
        IntStream.range(0, terms)
            .mapToObj(term -> margin(term, bounds.needsUpper(term, upper)))
            .toList();
    double apart = terms == 1 ? 0 : angle(own.get(0).direction, own.get(1).direction);
    double slack =
        SLACK * own.stream().mapToDouble(Margin::size).filter(Double::isFinite).min().orElse(0);
    double limit = (upper ? bounds.ends().upper() : bounds.ends().lower()).value();

    double[] levels = target.quantiles().stream().mapToDouble(Quantile::level).toArray();
    for (int k = 0; k <= (apart == 0 ? 0 : ANGLES); k++) {
      double[] moved = levels.clone();
      for (int term = 0; term < terms; term++) {
        double size = own.get(term).size;
        moved[term] +=
            (bounds.needsUpper(term, upper) ? 1 : -1)
                * (Double.isInfinite(size)
                    ? size
                    : stretch * size * StrictMath.cos(apart * k / ANGLES - term * apart));
      }
      double value = bounds.apart(moved, upper, slack);
      limit = upper ? Math.max(limit, value) : Math.min(limit, value);
    }
    return limit;
  }

  /** Without both directions, the two are taken to move together. */
  private static double angle(double[] a, double[] b) {
    double lengths = Vectors.norm(a) * Vectors.norm(b);
    return lengths == 0 || a.length != b.length
        ? 0
        : StrictMath.acos(Math.max(-1, Math.min(1, Vectors.dot(a, b) / lengths)));
  }

  Optional<Interval> interval() {
    Ends ends = bounds.ends();
    boolean isOpen = !ends.exist() || ends.mayBeEmpty();
    double lower = isOpen ? bounds.limit(false) : limit(false, 1);
    double upper = isOpen ? bounds.limit(true) : limit(true, 1);
    String note =
        isOpen
            ? "The interval is the target's whole range, because the stratum may be empty."
            : (Double.isInfinite(lower) && Double.isFinite(ends.lower().value()))
                    || (Double.isInfinite(upper) && Double.isFinite(ends.upper().value()))
                ? "The interval has no end where the bounds have one: chance cannot rule out that"
                    + " the quantile lies beyond every value seen."
                : lower == upper
                    ? "The interval is one number, because so many units share that value."
                    : null;
    return Optional.of(
            Interval.of(
                lower, upper, inferences.settings().level(), Method.Kind.ANALYTIC.keyword(), note))
        .filter(interval -> lower <= upper);
  }

  private double critical() {
    return Math.sqrt(
        Tails.quantile(
            statistic -> Tails.hotelling(statistic, 1, df()), inferences.settings().alpha()));
  }

  private double df() {
    return Math.max(1, study.sample().independent() - study.model().graph().arms());
  }

  /** For a point, half the interval's width over its critical value. */
  OptionalDouble se() {
    double width = limit(true, 1) - limit(false, 1);
    return width > 0 && Double.isFinite(width)
        ? OptionalDouble.of(width / 2 / critical())
        : OptionalDouble.empty();
  }

  /**
   * The statistic is the stretch at which the interval takes in the value, in standard errors and
   * squared.
   */
  TestOutcome test(Question.Threshold<Target> threshold) {
    Ends ends = bounds.ends();
    double value = threshold.value();
    boolean above =
        ends.exist() && !threshold.relation().holds(-1) && ends.upper().minus(value) < 0;
    boolean below = ends.exist() && !threshold.relation().holds(1) && ends.lower().minus(value) > 0;
    if (above ? value > bounds.limit(true) : below && value < bounds.limit(false)) {
      return TestOutcome.IMPOSSIBLE;
    } else if (!(above || below) || ends.mayBeEmpty()) {
      return new TestOutcome(0, 0, 1, TestWorkings.NONE);
    }
    DoublePredicate excludes =
        stretch -> above ? limit(true, stretch) < value : limit(false, stretch) > value;
    double stretch =
        (excludes.test(1) ? new Bisection(1 + Tolerance.LOOSE, FURTHEST) : new Bisection(0, 1))
            .narrowed(HALVINGS, 0, excludes)
            .holds();
    double statistic = Math.pow(stretch * critical(), 2);
    double p = Tails.hotelling(statistic, 1, df());
    return new TestOutcome(
        statistic,
        1,
        threshold.relation() != Relation.EQUAL && ends.isPoint() ? p / 2 : p,
        TestWorkings.NONE);
  }
}
