package bracket.runtime.inference;

import bracket.runtime.numerics.Crossing;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.EndTest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One end of an analytic interval in a model with covariates.
 *
 * <p>Each segment's bound picks the prices that suit its own noise, so the sum over many is biased
 * inward. As in Cox and Shi's test, each kink or boundary at which the least favourable reweighting
 * stops adds a degree of freedom to its distance, and that undoes the bias. The prices found there
 * give an estimate whose {@link SamplingError} then sets the margin.
 */
final class StratifiedEnd {
  private static final int ROUNDS = 12;
  private static final int LINKED_ROUNDS = 30;

  /** A round whose cuts add less than this to the squared distance is the last. */
  private static final double SETTLED = 0.03;

  private static final double PRECISION = 0.003;

  private final StratifiedProgram program;
  private final CutPool.Point base;
  private final EndCuts cuts;
  private final double alpha;
  private final boolean hasThresholds;
  private final double width;
  private final double share;
  private final int[] baseDf;

  /** For each segment, what one of its kinks counts for. */
  private final double[] kinkDf;

  /** About a standard error of the gap. */
  private final double unit;

  /**
   * For each segment and variant, how its cuts turned between the base and a far point; or null.
   */
  private final @Nullable Turn[][] turns;

  private double price;
  private double[] weights;

  /** The change in a cut's loadings over a move, and its inner product with that move. */
  private record Turn(double[] change, double along) {}

  /** The gap at some distance, corrected for the choice of prices, with its error. */
  record Estimate(CutPool.Point point, double price, double gap, double se, EndTest test) {
    /** Positive if the value at that distance is ruled out. */
    double excess(double alpha) {
      return se == 0 ? gap : gap - se * Math.sqrt(test.critical(alpha));
    }
  }

  /** {@code width} is that of the bounds, and {@code share} the most that the denominator is. */
  StratifiedEnd(StratifiedProgram program, EndCuts cuts, double alpha, double width, double share) {
    this.program = program;
    base = cuts.base();
    this.cuts = cuts;
    this.alpha = alpha;
    hasThresholds = program.solver().hasThresholds();
    this.width = width;
    this.share = share;
    int count = program.segments().size();
    baseDf = IntStream.range(0, count).map(segment -> normals(segment, base).df()).toArray();
    double variance = 0;
    int noisy = 0;
    for (int segment = 0; segment < count; segment++) {
      double own = Vectors.norm(cuts.first(segment, base.chosen()[segment]).get(0).loadings());
      variance += own * own;
      noisy += own > 0 ? program.segments().get(segment).blocks().size() : 0;
    }
    // An end can stay put to first order and still move further out.
    unit =
        variance > 0
            ? Math.sqrt(variance)
            : (width > 0 && Double.isFinite(width) ? width : 1)
                * share
                / program.means().sample().units();
    // The search starts where every block has moved by a standard error or more, and comes inward.
    price = Math.sqrt(critical(2 + noisy)) / unit;
    CutPool.Point far = cuts.at(0).solve(price, base.weights());
    weights = far.weights();
    cuts.refine(far, 0, price);
    kinkDf =
        IntStream.range(0, count)
            .mapToDouble(segment -> kinkDf(program.segments().get(segment).df(far.of(segment).z())))
            .toArray();
    turns = new Turn[count][];
    Arrays.setAll(
        turns,
        segment ->
            IntStream.range(0, far.variants().get(segment).size())
                .mapToObj(variant -> turn(segment, variant, far))
                .toArray(Turn[]::new));
  }

  /**
   * The mean of a squared t ratio, given that it is not zero. Counts of units tie with a chance
   * near {@code 0.8 / sqrt(df)}, and a tie on a kink goes unseen.
   */
  private double kinkDf(double df) {
    double ties = program.means().sample().clusterCount() > 0 ? 0 : 0.8 / Math.sqrt(df);
    return 1 / Math.max(0.5, 1 - 2 / df - ties);
  }

  private @Nullable Turn turn(int segment, int variant, CutPool.Point far) {
    List<SegmentCut> first = cuts.first(segment, variant);
    if (first.size() < 2 || !program.solver().admissible().usesExactValues()) {
      return null;
    }
    double[] change = SegmentCut.sum(first.get(1).loadings(), -1, first.get(0).loadings());
    return new Turn(
        change,
        SegmentCut.inner(
            change,
            SegmentCut.sum(
                far.variants().get(segment).get(variant).z(),
                -1,
                base.variants().get(segment).get(variant).z())));
  }

  private SegmentProjection.Normals normals(int segment, CutPool.Point point) {
    return point.of(segment).normals(program.segments().get(segment).dimension(), program.angle());
  }

  private double critical(double df) {
    return Tails.quantile(
        statistic -> Tails.chiSquared(statistic, df), alpha / Cuts.caution(hasThresholds, df));
  }

  /**
   * How many more directions hold a point than hold the base. A trimmed mean has a curve in the
   * place of kinks, and counts by the part of a move that its curvature takes up (Stein's
   * divergence).
   */
  private double extraDf(CutPool pool, CutPool.Point point, double at) {
    double extra =
        Math.max(
            0,
            pool.bindingFamilies(point, program.angle())
                - pool.bindingFamilies(base, program.angle()));
    for (int segment = 0; segment < baseDf.length; segment++) {
      Turn turn = turns[segment][point.chosen()[segment]];
      if (point.of(segment).cuts().size() < 2 && turn == null) {

        continue;
      }
      SegmentProjection.Normals normals = normals(segment, point);
      extra += kinkDf[segment] * Math.max(0, normals.df() - baseDf[segment]);
      if (turn != null && turn.along > 0) {
        double free =
            Vectors.norm(
                normals
                    .span()
                    .rest(Arrays.copyOf(turn.change, program.segments().get(segment).dimension())));
        extra += at * free * free / (turn.along + at * free * free);
      }
    }
    return extra;
  }

  /** At the highest price of the target whose reweighting is still within its critical distance. */
  Estimate at(double distance) {
    CutPool pool = cuts.at(distance);
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double most = 1e3 / unit;
    for (int step = 0; ; step++) {
      CutPool.Point point = pool.solve(price, weights);
      if (!Double.isFinite(point.distance())) {
        throw CutSearch.offTheEdge();
      }
      weights = point.weights();
      double extra = extraDf(pool, point, price);
      double further = Math.max(0, point.distance() - base.distance());
      double critical = critical(1 + extra);
      double ratio = Math.min(4, Math.sqrt(critical / further));
      low = ratio > 1 ? price : low;
      high = ratio > 1 ? high : price;
      if (Math.abs(ratio - 1) < 0.01
          || (high == price && high < 1.03 * low)
          || (price >= most && ratio > 1)
          || step == 40) {
        // No reweighting moves a gap that has reached a limit of the target's own.
        boolean isFlat = price >= most && ratio > 1 && further > 0;
        return isFlat
            ? new Estimate(
                point, price, pool.value(point), 0, EndTest.regular(Double.POSITIVE_INFINITY, 0, 0))
            : estimate(
                pool, point, distance, extra, ratio > 0.99 && further > 0 ? critical - further : 0);
      }
      price =
          high < 1.03 * low
              ? high
              : price * ratio > low && price * ratio < high
                  ? Math.min(most, price * ratio)
                  : Math.sqrt(low * high);
    }
  }

  /** {@code missing} is the squared distance by which the point falls short of the critical one. */
  private Estimate estimate(
      CutPool pool, CutPool.Point point, double distance, double extra, double missing) {
    double moved = 0;
    for (int segment = 0; segment < baseDf.length; segment++) {
      moved +=
          Math.pow(
              Vectors.norm(SegmentCut.sum(point.of(segment).z(), -1, base.of(segment).z())), 2);
    }
    SamplingError error = SamplingError.between(program, base, point, price);
    // Of the move, the part that one degree of freedom would allow is left to the sampling error.
    double gap =
        pool.value(point)
            - missing / (2 * price)
            + Math.sqrt(Math.min(moved, critical(1)) * moved) / price;
    // The bounds at the nearest allowed distribution keep a margin of their own.
    return new Estimate(
        point,
        price,
        Math.min(gap, distance * share),
        error.se(),
        new EndTest(
            1,
            error.df(),
            extra > 0 || cuts.hasKinks() ? 0 : Double.POSITIVE_INFINITY,
            width == 0 || error.se() == 0 ? 0 : width * share / error.se(),
            error.skewness(),
            EndTest.Misfit.NONE));
  }

  /** The estimate at a distance, with the cuts that it needs. */
  Estimate refinedAt(double distance) {
    Estimate estimate = at(distance);
    for (int round = 0;
        round < rounds() && cuts.refine(estimate.point, distance, estimate.price) > SETTLED;
        round++) {
      estimate = at(distance);
    }
    return estimate;
  }

  private int rounds() {
    return program.isLinked() ? LINKED_ROUNDS : ROUNDS;
  }

  /** How far beyond the end the interval reaches. */
  double reach() {
    double reach = nearestReach();
    return Double.isFinite(reach) && hasThresholds && acceptsFurther(reach)
        ? Math.max(reach, nearestReach())
        : reach;
  }

  /**
   * Thresholds bind in greater number at a higher price, where the test can accept again. If it
   * does, the search goes on from there.
   */
  private boolean acceptsFurther(double distance) {
    for (double higher : new double[] {2 * price, 6 * price}) {
      CutPool.Point point = cuts.at(distance).solve(higher, weights);
      for (int round = 0;
          round < ROUNDS && cuts.refine(point, distance, higher) > SETTLED;
          round++) {
        point = cuts.at(distance).solve(higher, weights);
      }
      if (point.distance() - base.distance()
          <= critical(1 + extraDf(cuts.at(distance), point, higher))) {
        price = higher;
        return true;
      }
    }
    return false;
  }

  private double nearestReach() {
    double distance = 0;
    Estimate estimate = at(0);
    for (int round = 0; ; round++) {
      Root root = root(distance, estimate);
      distance = root.distance;
      estimate = root.estimate;
      if (round == rounds() || cuts.refine(estimate.point, distance, estimate.price) <= SETTLED) {
        return distance >= farthest() ? Double.POSITIVE_INFINITY : distance;
      }
      estimate = at(distance);
    }
  }

  private double farthest() {
    return Crossing.FURTHEST * unit / share;
  }

  private record Root(double distance, Estimate estimate) {}

  /** Where the cuts so far first rule a value out, by the secant method from a guess. */
  private Root root(double start, Estimate first) {
    double inside = Double.NaN;
    double outside = Double.POSITIVE_INFINITY;
    Root last = new Root(start, first);
    double slope = share;
    for (int step = 0; step < 60; step++) {
      double excess = last.estimate.excess(alpha);
      double distance = last.distance;
      inside = excess <= 0 ? distance : inside;
      outside = excess <= 0 ? outside : distance;
      double next = distance - excess / slope;
      if (Math.abs(excess) <= PRECISION * unit || outside == 0 || inside >= farthest()) {
        return new Root(Math.max(0, next), last.estimate);
      } else if (outside - inside <= PRECISION * outside && Double.isFinite(outside)) {
        return new Root(outside, last.estimate);
      } else if (Double.isInfinite(outside)) {
        next = Math.min(farthest(), step > 3 ? Math.max(next, 4 * distance) : next);
      } else if (!Double.isNaN(inside) && (next <= inside || next >= outside || step % 4 == 3)) {
        next = (inside + outside) / 2;
      }
      last = new Root(Math.max(0, next), at(Math.max(0, next)));
      double secant = (last.estimate.excess(alpha) - excess) / (last.distance - distance);
      slope = secant > 0 && Double.isFinite(secant) ? Math.min(secant, 4 * share) : slope / 4;
    }
    return last;
  }
}
