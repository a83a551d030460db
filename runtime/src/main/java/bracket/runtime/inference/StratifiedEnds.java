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
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Status;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.StratifiedMeans;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The analytic method for a model with covariates, discrete or real. It works segment by segment,
 * so its cost grows with their number and not with its cube.
 *
 * <p>With many cells some will break an assumption by chance. So a value is judged by how much
 * further from the sample it lies than the model itself does, and the model has a test of its own.
 */
final class StratifiedEnds implements AnalyticSearch {
  private final Study study;
  private final List<Assumption> assumptions;
  private final Target target;
  private final StratifiedProgram program;
  private final StratifiedFit fit;
  private final Map<Boolean, EndCuts> cuts = new HashMap<>();
  private final Map<Boolean, StratifiedEnd> searches = new HashMap<>();
  private final Map<Boolean, Double> limits = new HashMap<>();
  private @Nullable Ends ends;
  private EndCuts.@Nullable Denominator denominator;

  StratifiedEnds(Study study, List<Assumption> assumptions, Target target, StratifiedMeans means) {
    this.study = study;
    this.assumptions = assumptions;
    this.target = target;
    program =
        new StratifiedProgram(
            study,
            assumptions,
            new BoundSolver(study.programs().fork(), assumptions, target),
            means);
    fit = new StratifiedFit(program, study.ends(assumptions, target).status() != Status.REFUTED);
  }

  @Override
  public Ends ends() {
    if (ends == null) {
      Ends own = study.ends(assumptions, target);
      ends = own.status() == Status.REFUTED ? fit.ends() : own;
    }
    return ends;
  }

  @Override
  public ObservedDistribution nearest() {
    return fit.distribution();
  }

  @Override
  public double[] outward(boolean upper) {
    return Vectors.scaled(error(upper).scores(), -1);
  }

  private SamplingError error(boolean upper) {
    return SamplingError.of(
        program,
        IntStream.range(0, program.segments().size())
            .mapToObj(segment -> cuts(upper).first(segment, fit.point().chosen()[segment]).get(0))
            .toList(),
        fit.point());
  }

  @Override
  public TestOutcome modelTest() {
    return fit.test();
  }

  @Override
  public double[] range() {
    return TargetRange.of(study.model().graph(), assumptions, target, study.observed().armShares());
  }

  private double end(boolean upper) {
    return (upper ? ends().upper() : ends().lower()).value();
  }

  private double share() {
    double[] share = ends().share();
    return share == null ? 1 : share[1];
  }

  private EndCuts cuts(boolean upper) {
    if (denominator == null) {
      denominator = EndCuts.Denominator.of(program, fit, target);
    }
    EndCuts.Denominator known = denominator;
    return cuts.computeIfAbsent(
        upper, absent -> new EndCuts(program, fit, known, target, end(upper), upper));
  }

  private StratifiedEnd search(boolean upper, double alpha) {
    if (searches.isEmpty() && isIdentified()) {
      cuts.values().forEach(EndCuts::markIdentified);
    }
    return searches.computeIfAbsent(
        upper,
        absent -> new StratifiedEnd(program, cuts(upper), alpha, end(true) - end(false), share()));
  }

  /**
   * Whether the two ends rest on the same prices, which makes the target a linear function of the
   * data.
   */
  private boolean isIdentified() {
    return ends().isPoint()
        && !program.isLinked()
        && IntStream.range(0, program.segments().size())
            .allMatch(
                segment -> {
                  if (fit.pool().variants(segment).size() > 1) {
                    return false;
                  }
                  double[] below = cuts(false).first(segment, 0).get(0).loadings();
                  return Vectors.norm(
                          SegmentCut.sum(below, 1, cuts(true).first(segment, 0).get(0).loadings()))
                      <= Tolerance.LOOSE * Vectors.norm(below);
                });
  }

  /** The standard error of bounds that are a point; none if the two ends' differ. */
  OptionalDouble se() {
    List<SamplingError> errors = List.of(error(false), error(true));
    double[] apart = errors.get(0).scores().clone();
    Vectors.add(apart, 1, errors.get(1).scores());
    double noise = ends().lower().accuracy().error() * share() / Math.sqrt(study.sample().units());
    double se = errors.get(0).plainSe();
    return Vectors.norm(apart) <= Tolerance.LOOSE * se + noise
        ? OptionalDouble.of(se <= noise ? 0 : se / share())
        : OptionalDouble.empty();
  }

  /** An end is open if types that make it infinite show only cells that have units. */
  private boolean isOpen(boolean upper) {
    return Double.isInfinite(end(upper))
        || ends().mayBeEmpty()
        || program.solver().unbounded(study.observed(), upper).isPresent();
  }

  /** The level must be the same in every call. */
  @Override
  public double limit(boolean upper, double alpha) {
    return limits.computeIfAbsent(
        upper,
        absent -> {
          double[] range = range();
          double reach =
              isOpen(upper)
                  ? Double.POSITIVE_INFINITY
                  : end(upper) == range[upper ? 1 : 0] ? 0 : search(upper, alpha).reach();
          return reach <= (upper ? ends().upper() : ends().lower()).accuracy().error()
              ? end(upper)
              : Tolerance.tidy(end(upper) + (upper ? reach : -reach), 1e5 * reach);
        });
  }

  @Override
  public TestOutcome test(Question.Threshold<Target> threshold, double alpha) {
    double value = threshold.value();
    Ends found = ends();
    boolean above =
        found.exist() && !threshold.relation().holds(-1) && found.upper().minus(value) < 0;
    boolean below =
        found.exist() && !threshold.relation().holds(1) && found.lower().minus(value) > 0;
    double[] range = range();
    if (above ? value > range[1] : below && value < range[0]) {
      return TestOutcome.IMPOSSIBLE;
    } else if (!(above || below) || isOpen(above)) {
      return new TestOutcome(0, 0, 1, TestWorkings.NONE);
    }
    double limit = limit(above, alpha);
    StratifiedEnd.Estimate estimate = search(above, alpha).refinedAt(Math.abs(value - end(above)));
    double distance = estimate.gap() <= 0 ? 0 : Math.pow(estimate.gap() / estimate.se(), 2);
    boolean isTwoSided = threshold.relation() == Relation.EQUAL;
    double p = estimate.test().pValue(distance, isTwoSided);
    if (isTwoSided) {
      // The two searches stop at different cuts, which must not put them on different sides.
      p =
          (above ? value <= limit : value >= limit)
              ? Math.max(p, alpha * (1 + Tolerance.LOOSE))
              : Math.min(p, alpha);
    }
    return new TestOutcome(
        estimate.test().statistic(distance),
        1,
        p,
        TestWorkings.analytic(null, estimate.test().denominatorDf()));
  }
}
