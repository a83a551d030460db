package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.StratifiedMeans;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The nearest reweighting of a sample that a model with covariates allows, by cutting planes in
 * each segment, and the test of the model that its distance gives.
 */
final class StratifiedFit {
  private static final int ROUNDS = 60;

  /** A variant that is this much further from its segment's sample than the best is given up. */
  private static final double IMPLAUSIBLE = 16;

  private final StratifiedProgram program;
  private final CutPool pool;
  private final List<double[]> linkMultipliers = new ArrayList<>();
  private CutPool.Point point;

  /** If the sample {@code fits}, only the variants that it does not are worked on. */
  StratifiedFit(StratifiedProgram program, boolean fits) {
    this.program = program;
    pool = program.emptyPool();
    program.sum(
        segment -> {
          List<CutPool.Variant> variants = pool.variants(segment);
          double[] distances =
              IntStream.range(0, variants.size())
                  .mapToDouble(
                      variant -> fits && variants.size() == 1 ? 0 : project(segment, variant))
                  .toArray();
          double least = Arrays.stream(distances).min().orElseThrow();
          if (Double.isInfinite(least)) {
            throw new TooFewDrawsException(
                "where "
                    + program
                        .study()
                        .model()
                        .graph()
                        .blocks()
                        .name(program.segments().get(segment).blocks().get(0).number())
                    + ", no reweighting of the "
                    + program.means().sample().drawn()
                    + "s fits the assumptions, and the sample cannot show what it lacks");
          }
          IntStream.range(0, distances.length)
              .filter(variant -> distances[variant] > least + IMPLAUSIBLE)
              .forEach(
                  variant ->
                      variants
                          .get(variant)
                          .model()
                          .add(new SegmentCut(1, new double[0], SegmentCut.Kind.MODEL, List.of())));
          return least;
        });
    point = pool.solve(0, new double[0]);
    for (int round = 0;
        round < ROUNDS && !fits && program.isLinked() && meetsMoreLinks();
        round++) {
      point = pool.solve(0, point.weights());
    }
    if (!(point.distance() < program.means().sample().units() / Tolerance.CLEAR)) {
      throw new TooFewDrawsException(
          "no reweighting of these "
              + program.means().sample().drawn()
              + "s fits the assumptions, and the sample cannot show what it lacks");
    }
  }

  /** Cuts one variant's model until its nearest reweighting fits, and returns that distance. */
  private double project(int segment, int variant) {
    SegmentSample sample = program.segments().get(segment);
    CutPool.Variant own = pool.variants(segment).get(variant);
    SegmentProjection nearest = SegmentProjection.of(own.model(), List.of(), new double[0]);
    for (int round = 0; round < ROUNDS && nearest.exists(); round++) {
      double[] z = nearest.z();
      List<SegmentCut> cuts = sample.negativeCells(z);
      if (program.addBroken(own, cuts, z) == 0
          && program.addBroken(
                  own, sample.fit(variant, sample.moved(z, false)).cut().stream().toList(), z)
              == 0) {
        break;
      }
      nearest = SegmentProjection.of(own.model(), List.of(), new double[0]);
    }
    return nearest.distance();
  }

  /** Adds cuts from the links that the point breaks, and says whether they move it. */
  private boolean meetsMoreLinks() {
    Optional<double[]> broken =
        Double.isFinite(point.distance()) ? program.brokenLinks(point) : Optional.empty();
    if (broken.isEmpty()) {
      return false;
    }
    int known =
        IntStream.range(0, linkMultipliers.size())
            .filter(j -> areAlike(linkMultipliers.get(j), broken.get()))
            .findFirst()
            .orElse(-1);
    if (known < 0) {
      linkMultipliers.add(broken.get());
    }
    int family = known < 0 ? pool.addFamily(false) : known;
    return program.sum(
            segment -> {
              double added = 0;
              for (int variant = 0; variant < pool.variants(segment).size(); variant++) {
                CutPool.Variant own = pool.variants(segment).get(variant);
                SegmentProjection at = point.variants().get(segment).get(variant);
                List<SegmentCut> cuts = own.families().get(family);
                int before = own.model().size();
                Optional<SegmentCut> cut =
                    at.exists()
                        ? program.price(
                            segment, variant, own, at.z(), LinearForm.constant(0), broken.get())
                        : Optional.empty();
                if (cut.isPresent()
                    && (cuts.isEmpty()
                        || cut.get().at(at.z())
                            > CutPool.best(cuts, at.z()).at(at.z()) + Tolerance.CANCELLED)) {
                  cuts.add(cut.get());
                  added++;
                }
                added += own.model().size() - before;
              }
              return added;
            })
        > 0;
  }

  static boolean areAlike(double[] a, double[] b) {
    return Vectors.norm(Vectors.minus(a, b)) <= Tolerance.LENGTH * Vectors.norm(a);
  }

  CutPool pool() {
    return pool;
  }

  CutPool.Point point() {
    return point;
  }

  /** Those of each family in the pool, which are all the model's. */
  List<double[]> linkMultipliers() {
    return linkMultipliers;
  }

  /**
   * The bounds at the nearest distribution, or just inside the model if rounding leaves that
   * outside.
   */
  Ends ends() {
    return inside(at -> program.solver().solve(at, program.study().workers()));
  }

  ObservedDistribution distribution() {
    return inside(at -> at);
  }

  private <T> T inside(Function<ObservedDistribution, T> solve) {
    for (double nearby : CutSearch.NEARBY) {
      try {
        ObservedDistribution at = program.distribution(point, nearby, true);
        BoundSolver solver = program.solver();
        if (Solver.isFeasible(solver.builder(at).extreme(LinearForm.constant(0), false))) {
          return solve.apply(at);
        }
      } catch (UnsolvedException onACorner) {
        if (point.distance() == 0) {
          throw onACorner;
        }
      }
    }
    throw CutSearch.offTheEdge();
  }

  /**
   * Cox and Shi's test, with the segments' distances and degrees of freedom added up. Each distance
   * is first put on the chi-squared scale, since its covariance is estimated from few draws. A
   * segment with alternatives takes the one that is least against the model.
   */
  TestOutcome test() {
    double statistic = 0;
    int df = pool.bindingFamilies(point, program.angle());
    boolean isLinked = df > 0;
    List<double[]> byCluster = new ArrayList<>();
    for (int segment = 0; segment < program.segments().size(); segment++) {
      SegmentSample sample = program.segments().get(segment);
      SegmentProjection own =
          isLinked
              ? point.of(segment)
              : point.variants().get(segment).stream()
                  .filter(SegmentProjection::exists)
                  .min(
                      Comparator.comparingDouble(
                          variant ->
                              variant.distance() == 0
                                  ? Double.NEGATIVE_INFINITY
                                  : scaled(sample, variant) - normals(sample, variant).df()))
                  .orElseThrow();
      SegmentProjection.Normals normals = normals(sample, own);
      statistic += isLinked ? own.distance() : scaled(sample, own);
      df += normals.df();
      normals.span().basis().stream()
          .skip(normals.empty())
          .forEach(normal -> byCluster.add(byCluster(sample, normal)));
    }
    if (statistic < Tolerance.LAST_DIGIT) {
      return new TestOutcome(0, 0, 1, TestWorkings.NONE);
    }
    df = Math.max(1, df);
    if (isLinked) {
      SamplingError error =
          SamplingError.between(program, program.emptyPool().solve(0, new double[0]), point, 1);
      statistic /= Math.max(1, error.se() * error.se() / point.distance());
      return new TestOutcome(
          statistic,
          df,
          Tails.hotelling(statistic, df, Math.max(df, error.df())),
          TestWorkings.analytic(null, error.df()));
    }
    // Clusters that span blocks make the distances move together (Rao and Scott 1981).
    double squares = df;
    for (int a = 0; a < byCluster.size(); a++) {
      for (int b = 0; b < a; b++) {
        squares += 2 * Math.pow(Vectors.dot(byCluster.get(a), byCluster.get(b)), 2);
      }
    }
    double spread = squares / df;
    return new TestOutcome(
        statistic, df, Tails.chiSquared(statistic / spread, df / spread), TestWorkings.NONE);
  }

  private SegmentProjection.Normals normals(SegmentSample sample, SegmentProjection own) {
    return own.normals(sample.dimension(), program.angle());
  }

  /** The chi-squared value that is as far in its tail as a distance is in Hotelling's. */
  private double scaled(SegmentSample sample, SegmentProjection own) {
    int df = Math.max(1, normals(sample, own).df());
    double tail = Tails.hotelling(own.distance(), df, sample.df(own.z()));
    return tail == 1
        ? Math.min(own.distance(), df)
        : tail < Tolerance.UNDERFLOW
            ? own.distance()
            : Tails.quantile(value -> Tails.chiSquared(value, df), tail);
  }

  /** A direction of a segment's sample, summed within the whole sample's clusters. */
  private double[] byCluster(SegmentSample sample, double[] direction) {
    int[] clusters = program.means().sample().clusters();
    double[] sums = new double[program.means().sample().clusterCount()];
    for (int b = 0; b < sample.blocks().size() && sums.length > 0; b++) {
      StratifiedMeans.Block block = sample.blocks().get(b);
      int[] own =
          block.isSaturated()
              ? new int[0]
              : Arrays.stream(block.rows()).map(row -> clusters[row]).distinct().sorted().toArray();
      double[] move = sample.move(direction, b);
      IntStream.range(0, own.length).forEach(k -> sums[own[k]] += move[k]);
    }
    return sums;
  }
}
