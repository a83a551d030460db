package bracket.runtime.bounds;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.Cases;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.grammar.source.Suggestions;
import bracket.runtime.driver.Loss;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Status;
import bracket.runtime.work.Workers;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/**
 * Finds where a conclusion is first lost, by one program: the least relaxation at which some
 * population has the target on the wrong side.
 *
 * <p>That program also accepts a population whose stratum is empty, and rightly: mixing in ever so
 * little of any population that contradicts the conclusion contradicts it too. So it only remains
 * to check, under no restriction at all, that there is one.
 */
final class BreakdownSolver {
  private static final String ONLY_AT_FIRST =
      "The conclusion holds at the smallest relaxation that fits, and is lost at any larger one.";
  private static final String NOT_EVEN =
      "The conclusion does not hold even at the smallest relaxation that fits.";
  private static final int HALVINGS = 22;

  private BreakdownSolver() {}

  /**
   * A quantile is no linear form, so its breakdown point is bracketed. Its bounds widen with the
   * relaxation.
   */
  static Loss bySearch(
      Study study, List<Assumption> baseline, Analysis.Breakdown<Target> breakdown) {
    OptionalDouble fitting =
        ResolvedAssumptions.leastShare(
            study.programs(),
            Assumption.change(baseline, breakdown.relaxing(), Assumption::toMinimum),
            List.of(),
            study.observed());
    if (fitting.isEmpty()) {
      return Loss.none(Status.REFUTED, noRelaxation(breakdown));
    }
    DoubleFunction<Ends> at =
        share ->
            study.ends(
                Assumption.change(baseline, breakdown.relaxing(), a -> a.relaxedBy(share)),
                breakdown.bound().target());
    double start = Tolerance.tidy(fitting.getAsDouble());
    double first = start == 0 ? 0 : Math.min(1, start + Tolerance.GAP);
    if (!at.apply(1).exist()) {
      return Loss.none(at.apply(1).status(), at.apply(1).message());
    } else if (holds(breakdown, at.apply(1))) {
      return Loss.at(Double.POSITIVE_INFINITY, start);
    } else if (!holds(breakdown, at.apply(first))) {
      return Loss.at(start, start).noting(NOT_EVEN);
    }
    double lost =
        new Bisection(first, 1)
            .narrowed(HALVINGS, 0, share -> holds(breakdown, at.apply(share)))
            .holds();
    return lost == first
        ? Loss.at(start, start).noting(ONLY_AT_FIRST)
        : Loss.at(Math.rint(lost / Tolerance.LOOSE) / (1 / Tolerance.LOOSE), start);
  }

  private static String noRelaxation(Analysis.Breakdown<Target> breakdown) {
    return "no relaxation of " + Suggestions.quoted(breakdown.relaxing()) + " fits the data";
  }

  /** Under alternatives, the conclusion is lost as soon as it is under any. */
  static Loss solve(
      ProgramCache programs,
      List<Assumption> baseline,
      Analysis.Breakdown<Target> breakdown,
      ObservedDistribution observed,
      Workers workers) {
    List<Loss> all =
        Cases.of(programs.graph(), baseline, breakdown.bound().target().means()).stream()
            .map(settled -> ofCase(programs, settled.assumptions(), breakdown, observed, workers))
            .toList();
    List<Loss> found = all.stream().filter(loss -> loss.status() == Status.OK).toList();
    if (found.isEmpty()) {
      return all.get(0);
    }
    Loss first = Collections.min(found, Comparator.comparingDouble(Loss::byBounds));
    double start =
        found.stream()
            .mapToDouble(loss -> Objects.requireNonNull(loss.start()))
            .min()
            .orElseThrow();
    return first.byBounds() > start ? Loss.at(first.byBounds(), start) : first;
  }

  private static Loss ofCase(
      ProgramCache programs,
      List<Assumption> baseline,
      Analysis.Breakdown<Target> breakdown,
      ObservedDistribution observed,
      Workers workers) {
    List<Assumption> elastic =
        Assumption.change(baseline, breakdown.relaxing(), Assumption::toMinimum);
    Target target = breakdown.bound().target();
    OptionalDouble fitting =
        ResolvedAssumptions.leastShare(programs, elastic, target.realParts(), observed);
    DoubleFunction<BoundSolver> at =
        share ->
            new BoundSolver(
                programs,
                Assumption.change(baseline, breakdown.relaxing(), p -> p.relaxedBy(share)),
                target);
    Ends loosest =
        fitting.isEmpty()
            ? Ends.none(Status.REFUTED, noRelaxation(breakdown))
            : at.apply(1).solve(observed, workers);
    if (!loosest.exist()) {
      return Loss.none(loosest.status(), loosest.message());
    }
    AdmissibleTypes admissible = at.apply(1).admissible();
    double start = Tolerance.tidy(fitting.getAsDouble());
    if (holds(breakdown, loosest)) {
      return Loss.at(Double.POSITIVE_INFINITY, start);
    }
    boolean above = breakdown.isAbove();
    double value = start;
    // With an unbounded outcome, any positive share of units whose value is unobserved overturns a
    // conclusion about a mean.
    if (target.isDiscrete()
        || Double.isFinite((above ? loosest.lower() : loosest.upper()).value())) {
      LinearForm gap = LinearForm.gap(target, breakdown.value()).times(above ? 1 : -1);
      value =
          Math.max(
              start,
              programs.value(
                  observed,
                  data ->
                      admissible
                          .builder(elastic, data)
                          .require("lost", gap, false)
                          .leastRelaxation()));
    }
    if (value > start + Tolerance.SHARE) {
      return Loss.at(value, start);
    }
    return Loss.at(start, start)
        .noting(holds(breakdown, onEdge(at, start, observed, workers)) ? ONLY_AT_FIRST : NOT_EVEN);
  }

  /**
   * At the smallest relaxation the data lie on the model's edge, where rounding can put them
   * outside.
   */
  private static Ends onEdge(
      DoubleFunction<BoundSolver> at,
      double start,
      ObservedDistribution observed,
      Workers workers) {
    try {
      return at.apply(start).solve(observed, workers);
    } catch (UnsolvedException outside) {
      return at.apply(start + Tolerance.GAP).solve(observed, workers);
    }
  }

  private static boolean holds(Analysis.Breakdown<Target> breakdown, Ends ends) {
    return ends.exist()
        && (breakdown.isAbove()
            ? ends.lower().minus(breakdown.value()) > 0
            : ends.upper().minus(breakdown.value()) < 0);
  }
}
