package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.TargetRange;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Status;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.GroupedRows;
import bracket.runtime.sample.SharedMargin;
import bracket.runtime.sampling.EndTest;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Intervals and tests for the mean of a real outcome, without draws.
 *
 * <p>An end of the interval is the extreme of the bound over the reweightings of the units, or
 * clusters, that lie within a chi-squared distance of the sample and that the model allows. For
 * Wald's ratio this is Anderson and Rubin's interval, and for worst-case bounds Imbens and
 * Manski's. The critical distance is Cox and Shi's for the inequalities that bind two standard
 * errors out.
 */
final class AnalyticEnds implements AnalyticSearch {
  private static final double REFERENCE = 4;
  private static final double[] BEYOND = {0, 4, 16};

  private final Study study;
  private final List<Assumption> assumptions;
  private final Target target;
  private final BoundSolver solver;
  private final Reweighting reweighting;
  private final GroupedRows groups;
  private final CutSearch search;
  private final Cuts.Nearest allowed;
  private final Ends ends;
  private final @Nullable Pooling pooling;
  private double @Nullable [] steps;

  AnalyticEnds(
      Study study,
      List<Assumption> assumptions,
      Target target,
      ArmMeans means,
      GroupedRows groups,
      List<SharedMargin> margins) {
    this.study = study;
    this.assumptions = assumptions;
    this.target = target;

    this.groups = groups;
    solver = new BoundSolver(study.programs().fork(), assumptions, target);
    reweighting = Reweighting.forAttrition(means, solver.admissible());
    search = new CutSearch(study, solver, reweighting, groups, target);
    Ends own = study.ends(assumptions, target);
    pooling = own.status() == Status.REFUTED ? reweighting.pool(margins).orElse(null) : null;
    allowed = own.status() == Status.REFUTED ? search.nearestAllowed() : search.sample();
    if (Double.isInfinite(allowed.distance)) {
      throw new TooFewDrawsException(
          "no reweighting of these "
              + means.design().drawn()
              + "s fits the assumptions, and the sample cannot show what it lacks");
    }
    ends = own.status() == Status.REFUTED ? search.ends(allowed) : own;
  }

  @Override
  public Ends ends() {
    return ends;
  }

  @Override
  public ObservedDistribution nearest() {
    return search.distribution(allowed);
  }

  @Override
  public double[] outward(boolean upper) {
    return step(upper) == 0
        ? new double[0]
        : Vectors.minus(search.move(reach(upper, REFERENCE).nearest()), search.move(allowed));
  }

  private EndTest.Misfit misfit() {
    return new EndTest.Misfit(allowed.distance, allowed.df());
  }

  @Override
  public TestOutcome modelTest() {
    if (pooling == null) {
      return fitTest();
    }
    double[] move = pooling.rest(search.move(allowed));
    Vectors.add(move, 1, pooling.move());
    return fitTest(Vectors.dot(move, move), allowed.df() + pooling.df(), move);
  }

  /** The test of the model, given that the samples are of one population. */
  private TestOutcome fitTest() {
    return fitTest(allowed.distance, allowed.df(), search.move(allowed));
  }

  private TestOutcome fitTest(double distance, int restrictions, double[] move) {
    double df = reweighting.df(move);
    return new TestOutcome(
        distance,
        restrictions,
        Tails.hotelling(distance, restrictions, df),
        TestWorkings.analytic(null, df));
  }

  @Override
  public double[] range() {
    return TargetRange.of(study.model().graph(), assumptions, target, study.observed().armShares());
  }

  private double end(boolean upper) {
    return (upper ? ends.upper() : ends.lower()).value();
  }

  /** About a standard error, pointing outward; zero if the sample shows none. */
  private double step(boolean upper) {
    if (steps == null) {
      double[] errors = search.start(allowed, end(false), end(true));
      double share = ends.share() == null ? 1 : ends.share()[1];
      // An end can stay put to first order and still move further out.
      double otherwise =
          Math.max(
              Math.max(errors[0], errors[1]) / share,
              (Double.isFinite(end(true) - end(false)) ? end(true) - end(false) : 0)
                  / Math.sqrt(study.sample().units()));
      steps = Arrays.stream(errors).map(error -> error > 0 ? error / share : otherwise).toArray();
    }
    return upper ? steps[1] : -steps[0];
  }

  /**
   * Thresholds bind in greater number further out, and each adds a degree of freedom. So they are
   * counted again where the first count puts the end, and beyond it wherever that count accepts.
   */
  private EndTest endTest(boolean upper, double alpha) {
    EndTest test = endTest(upper, reach(upper, REFERENCE), REFERENCE);
    double first =
        solver.hasThresholds()
            ? Math.max(REFERENCE, critical(test, alpha) - allowed.distance)
            : Double.NaN;
    for (double beyond : Double.isFinite(first) ? BEYOND : new double[0]) {
      CutSearch.Reach reach = reach(upper, first + beyond);
      EndTest further = endTest(upper, reach, first + beyond);
      test =
          further.df() > test.df() && critical(further, alpha) >= reach.nearest().distance
              ? further
              : test;
    }
    return test;
  }

  private double critical(EndTest test, double alpha) {
    return test.critical(alpha / Cuts.caution(solver.hasThresholds(), test.df()));
  }

  private CutSearch.Reach reach(boolean upper, double further) {
    return search.reach(end(upper), step(upper), allowed.distance + further);
  }

  private EndTest endTest(boolean upper, CutSearch.Reach reach, double reference) {
    Cuts.Nearest nearest = reach.nearest();
    double[] move = search.move(nearest);
    double se = Math.abs(reach.value() - end(upper)) / Math.sqrt(reference);
    double width = end(true) - end(false);
    double df = reweighting.df(move);
    return new EndTest(
        Math.max(1, nearest.df()),
        df,
        // A threshold's neighbours are nearly binding, though no cut need have been made at them.
        solver.hasThresholds() ? 0 : nearest.slack(upper),
        width == 0 || Double.isInfinite(se) ? 0 : width / se,
        reweighting.skewness(Vectors.minus(move, search.move(allowed)), df),
        misfit());
  }

  /** Whether a near reweighting gives a share to types that make an end infinite. */
  private boolean isOpenNearby(boolean upper, double distance) {
    return solver
        .unbounded(study.observed(), upper)
        .filter(
            condition -> {
              CutSearch share =
                  new CutSearch(study, solver, reweighting, groups, Target.mean(condition));
              share.start(share.nearestAllowed(), Double.NEGATIVE_INFINITY, 0);
              return share.nearest(Tolerance.CLEAR, true).distance <= distance;
            })
        .isPresent();
  }

  @Override
  public double limit(boolean upper, double alpha) {
    double infinity = upper ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    if (Double.isInfinite(end(upper)) || ends.mayBeEmpty()) {
      return infinity;
    } else if (step(upper) == 0) {
      return end(upper);
    }
    double critical = critical(endTest(upper, alpha), alpha);
    if (Double.isInfinite(critical) || isOpenNearby(upper, critical)) {
      return infinity;
    }
    double reach = search.reach(end(upper), step(upper), critical).value();
    // The cuts' leeway for rounding moves even an end that the assumptions fix.
    double leeway = Tolerance.CLEAR * Math.abs(step(upper));
    return Math.abs(reach - end(upper)) <= leeway
        ? end(upper)
        : Math.abs(reach) <= leeway ? 0 : Tolerance.tidy(reach, 1e3 * step(upper));
  }

  @Override
  public TestOutcome test(Question.Threshold<Target> threshold, double alpha) {
    double value = threshold.value();
    boolean above =
        ends.exist() && !threshold.relation().holds(-1) && ends.upper().minus(value) < 0;
    boolean below = ends.exist() && !threshold.relation().holds(1) && ends.lower().minus(value) > 0;
    double[] range = range();
    if (above ? value > range[1] : below && value < range[0]) {
      return TestOutcome.IMPOSSIBLE;
    } else if (!(above || below) || ends.mayBeEmpty()) {
      return fitTest();
    } else if (step(above) == 0) {
      return TestOutcome.IMPOSSIBLE;
    }
    EndTest test = endTest(above, alpha);
    double distance = search.nearest(value, above).distance;
    if (isOpenNearby(above, Math.min(distance, allowed.distance + 2 * REFERENCE))) {
      return fitTest();
    }
    return new TestOutcome(
        test.statistic(distance),
        test.df(),
        Math.min(
            1,
            Cuts.caution(solver.hasThresholds(), test.df())
                * test.pValue(distance, threshold.relation() == Relation.EQUAL)),
        TestWorkings.analytic(null, test.denominatorDf()));
  }
}
