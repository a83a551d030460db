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
  private BreakdownSolver() {}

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
            ? Ends.none(
                Status.REFUTED,
                "no relaxation of " + Suggestions.quoted(breakdown.relaxing()) + " fits the data")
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
                  admissible
                      .builder(elastic, observed)
                      .require("lost", gap, false)
                      .leastRelaxation()));
    }
    if (value > start + Tolerance.SHARE) {
      return Loss.at(value, start);
    }
    return Loss.at(start, start)
        .noting(
            holds(breakdown, onEdge(at, start, observed, workers))
                ? "The conclusion holds at the smallest relaxation that fits, and is lost at"
                    + " any larger one."
                : "The conclusion does not hold even at the smallest relaxation that fits.");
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
