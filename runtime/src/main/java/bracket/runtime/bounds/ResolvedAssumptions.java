package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.Cases;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.term.Quantity;
import bracket.runtime.lp.Solution;
import bracket.runtime.results.Fits;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Assumptions resolved against an observed distribution.
 *
 * @param assumptions with each relaxation by the minimum replaced by the least share that fits, if
 *     one does
 */
public record ResolvedAssumptions(
    List<Assumption> assumptions, boolean fits, Fits.@Nullable Relaxation minimum) {
  /**
   * The least relaxation must fit the cells, and the means of any real outcome in {@code wanted}.
   */
  public static ResolvedAssumptions of(
      ProgramCache programs,
      List<Assumption> assumptions,
      List<Quantity> wanted,
      ObservedDistribution observed) {
    ProgramBuilder.checkReach(programs.graph(), observed);
    List<String> least =
        assumptions.stream()
            .filter(p -> p.hold() == Assumption.Hold.MINIMUM)
            .map(Assumption::name)
            .toList();
    if (least.isEmpty()) {
      return new ResolvedAssumptions(assumptions, fits(programs, assumptions, observed), null);
    }
    OptionalDouble share = leastShare(programs, assumptions, wanted, observed);
    return new ResolvedAssumptions(
        Assumption.change(assumptions, least, assumption -> assumption.relaxedBy(share.orElse(1))),
        share.isPresent(),
        share.isPresent() ? new Fits.Relaxation(least, Tolerance.tidy(share.getAsDouble())) : null);
  }

  /** Whether some population meets the assumptions, under any of their alternatives. */
  public static boolean fits(
      ProgramCache programs, List<Assumption> assumptions, ObservedDistribution observed) {
    return cases(programs, assumptions)
        .anyMatch(
            settled -> {
              AdmissibleTypes admissible = programs.admissible(settled, List.of());
              ProgramBuilder builder = ProgramCache.builder(admissible, settled, observed);
              return (admissible.usesExactValues() || programs.graph().hasCovariates())
                  ? programs
                      .solve(
                          observed,
                          data ->
                              admissible
                                  .builder(settled, data)
                                  .extreme(LinearForm.constant(0), false))
                      .solution()
                      .isFeasible()
                  : programs.value(builder.largestFit(false)) >= 1 - Tolerance.SHARE;
            });
  }

  private static Stream<List<Assumption>> cases(
      ProgramCache programs, List<Assumption> assumptions) {
    return Cases.of(programs.graph(), assumptions, List.of()).stream().map(Cases.Case::assumptions);
  }

  /** The least common share for the assumptions held at their minimum; none if no share fits. */
  public static OptionalDouble leastShare(
      ProgramCache programs,
      List<Assumption> assumptions,
      List<Quantity> wanted,
      ObservedDistribution observed) {
    return cases(programs, assumptions)
        .map(
            settled ->
                programs
                    .solve(
                        observed,
                        data ->
                            ProgramCache.builder(
                                    programs.admissible(settled, wanted), settled, data)
                                .leastRelaxation())
                    .solution())
        .filter(Solution::isFeasible)
        .mapToDouble(solution -> solution.cost() < Tolerance.SHARE ? 0 : solution.cost())
        .min();
  }
}
