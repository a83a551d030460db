package bracket.runtime.bounds;

import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.program.Family;
import bracket.compiler.program.Form;
import bracket.compiler.program.Observed;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Relation;
import bracket.runtime.lp.Tolerance;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.work.Workers;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a conclusion is first lost, by one program: the least relaxation at which some
 * population has the target on the wrong side.
 *
 * <p>That program also accepts a population whose stratum is empty, and rightly: mixing in ever so
 * little of any population that contradicts the conclusion contradicts it too. So it only remains
 * to check, under no restriction at all, that there is one.
 */
final class Breakdowns {
  private Breakdowns() {}

  static Result solve(
      Programs programs,
      List<Premise> baseline,
      Question.Breakdown breakdown,
      Observed observed,
      Workers workers) {
    List<Premise> elastic = Premise.change(baseline, breakdown.relaxing(), Premise::toMinimum);
    Question.Threshold conclusion = breakdown.conclusion();
    OptionalDouble fitting =
        Footing.leastShare(programs, elastic, conclusion.target().realParts(), observed);
    DoubleFunction<BoundSolver> at =
        share ->
            new BoundSolver(
                programs,
                Premise.change(baseline, breakdown.relaxing(), p -> p.relaxedBy(share)),
                conclusion.target());
    Ends loosest =
        fitting.isEmpty()
            ? Ends.none(
                Status.REFUTED,
                "no relaxation of " + Suggestions.quoted(breakdown.relaxing()) + " fits the data")
            : at.apply(1).solve(observed, workers);
    if (!loosest.exist()) {
      return Result.not(
          loosest.status(),
          loosest.message(),
          breakdown.name(),
          Scenario.BASELINE,
          finding(breakdown, null, null));
    }
    Family family = at.apply(1).family();
    double start = Tolerance.tidy(fitting.getAsDouble());
    if (holds(conclusion, loosest)) {
      return result(breakdown, Double.POSITIVE_INFINITY, start)
          .noting(List.of("The conclusion holds however far the assumptions are relaxed."));
    }
    boolean above = conclusion.relation() == Relation.GREATER;
    double value = start;
    // An unseen value without a range overturns a mean as soon as anyone at all may have it.
    if (conclusion.target().isDiscrete()
        || Double.isFinite((above ? loosest.lower() : loosest.upper()).value())) {
      Form gap = Form.gap(conclusion.target(), conclusion.value()).times(above ? 1 : -1);
      value =
          Math.max(
              start,
              programs.value(
                  family.draft(elastic, observed).require("lost", gap, false).leastRelaxation()));
    }
    if (value > start + Tolerance.SHARE) {
      return result(breakdown, value, start);
    }
    return result(breakdown, start, start)
        .noting(
            List.of(
                holds(conclusion, at.apply(start).solve(observed, workers))
                    ? "The conclusion holds at the smallest relaxation that fits, and is lost at"
                        + " any larger one."
                    : "The conclusion does not hold even at the smallest relaxation that fits."));
  }

  private static boolean holds(Question.Threshold conclusion, Ends ends) {
    return ends.exist()
        && (conclusion.relation() == Relation.GREATER
            ? ends.lower().minus(conclusion.value()) > 0
            : ends.upper().minus(conclusion.value()) < 0);
  }

  private static Result result(Question.Breakdown breakdown, double value, double start) {
    return Result.ok(breakdown.name(), Scenario.BASELINE, finding(breakdown, value, start));
  }

  static Finding.Breakdown finding(
      Question.Breakdown breakdown, @Nullable Double value, @Nullable Double start) {
    return new Finding.Breakdown(
        breakdown.bound().name(), breakdown.relaxing(), value, start, null);
  }
}
