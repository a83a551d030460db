package bracket.runtime.bounds;

import bracket.compiler.model.Premise;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Draft;
import bracket.compiler.program.Family;
import bracket.compiler.program.Form;
import bracket.compiler.program.Observed;
import bracket.compiler.term.Quantity;
import bracket.runtime.lp.Solution;
import bracket.runtime.results.Fits;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Premises as they stand with an observed distribution.
 *
 * @param premises with any minimum replaced by its share, if some share fits
 */
public record Footing(List<Premise> premises, boolean fits, Fits.@Nullable Relaxation minimum) {
  /** A minimum fits the cells, and the means of any real outcome that is in a wanted quantity. */
  public static Footing of(
      Programs programs, List<Premise> premises, List<Quantity> wanted, Observed observed) {
    Draft.checkReach(programs.graph(), observed);
    List<String> least =
        premises.stream().filter(p -> p.hold() == Premise.Hold.MINIMUM).map(Premise::name).toList();
    if (least.isEmpty()) {
      return new Footing(premises, fits(programs, premises, observed), null);
    }
    OptionalDouble share = leastShare(programs, premises, wanted, observed);
    return new Footing(
        Premise.change(premises, least, premise -> premise.relaxedBy(share.orElse(1))),
        share.isPresent(),
        share.isPresent() ? new Fits.Relaxation(least, Tolerance.tidy(share.getAsDouble())) : null);
  }

  public static boolean fits(Programs programs, List<Premise> premises, Observed observed) {
    Family family = programs.family(premises, List.of());
    Draft draft = Programs.draft(family, premises, observed);
    return family.usesExactValues()
        ? programs.solve(draft.extreme(Form.constant(0), false)).isFeasible()
        : programs.value(draft.largestFit(false)) >= 1 - Tolerance.SHARE;
  }

  /** The least common share for the premises held at their minimum; none if no share fits. */
  public static OptionalDouble leastShare(
      Programs programs, List<Premise> premises, List<Quantity> wanted, Observed observed) {
    Solution solution =
        programs.solve(
            Programs.draft(programs.family(premises, wanted), premises, observed)
                .leastRelaxation());
    return solution.isFeasible()
        ? OptionalDouble.of(solution.cost() < Tolerance.SHARE ? 0 : solution.cost())
        : OptionalDouble.empty();
  }
}
