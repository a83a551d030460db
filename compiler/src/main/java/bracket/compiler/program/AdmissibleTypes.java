package bracket.compiler.program;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.term.Quantity;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The response types that some assumptions admit, ready to be priced on some quantities. Compiling
 * this is the costly step; programs for any data, relaxation or objective are then built from it.
 */
public sealed interface AdmissibleTypes permits BlockTypes, StratifiedTypes {
  /**
   * Types with no covariates to split them by. Without {@code armShares} they have no cells, no
   * quantity may depend on the arm, and a covariate is like any other value of a unit.
   */
  static BlockTypes of(
      Graph graph,
      List<Assumption> assumptions,
      List<Quantity> wanted,
      double @Nullable [] armShares) {
    return new BlockTypes(
        graph,
        Assumption.sure(assumptions),
        TypeCompiler.quantities(assumptions, wanted),
        armShares,
        Collections.nCopies(graph.realOutcomes().size(), OutcomeScale.UNIT));
  }

  Graph graph();

  /** Whether its programs allocate the observed values of a real outcome to the types. */
  boolean usesExactValues();

  /** The least and greatest value, over the types, of a discrete quantity. */
  double[] range(Quantity quantity);

  /**
   * The smallest difference in a quantity that can decide an answer; infinite if it is constant.
   */
  double step(Quantity quantity);

  /** The values of forms for the type at which one is least, of those that show only open cells. */
  Optional<ToDoubleFunction<LinearForm>> leastType(LinearForm form, IntPredicate isOpen);

  boolean canShow(int cell);

  /** The quantities' means in a solution. One that is missing is zero. */
  Map<Quantity, Double> means(
      List<Column> columns, double[] amounts, ObservedDistribution observed);

  /**
   * Begins a program. The assumptions must be those compiled here, up to the shares that relax
   * them. Their choices must be settled, but for those that {@link Cases} leaves to a segment.
   */
  ProgramBuilder builder(List<Assumption> assumptions, @Nullable ObservedDistribution observed);

  /**
   * The least and greatest value that a discrete target could have, ignoring the data and
   * restrictions on shares; the first is above the second if its denominator is always zero. Uses
   * Dinkelbach's algorithm.
   */
  default double[] range(Target target) {
    if (!target.means().isEmpty()) {
      return TargetRange.sum(target.terms().stream().map(this::range).toList());
    }
    LinearForm numerator = LinearForm.mean(target.numerator());
    LinearForm denominator = LinearForm.mean(target.denominator());
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int side = 0; side < 2; side++) {
      int sign = side == 0 ? 1 : -1;
      Optional<ToDoubleFunction<LinearForm>> next =
          leastType(denominator.times(-1), cell -> true)
              .filter(type -> type.applyAsDouble(denominator) > 0);
      while (next.isPresent()) {
        range[side] = next.get().applyAsDouble(numerator) / next.get().applyAsDouble(denominator);
        LinearForm gap = LinearForm.gap(target, range[side]).times(sign);
        next =
            Double.isInfinite(range[side])
                ? Optional.empty()
                : leastType(gap, cell -> true).filter(type -> type.applyAsDouble(gap) < 0);
      }
    }
    return range;
  }

  /** Whether a discrete quantity is positive for some type that shows no empty cell. */
  default boolean canBePositive(Quantity quantity, ObservedDistribution observed) {
    LinearForm form = LinearForm.mean(quantity);
    return leastType(form.times(-1), cell -> observed.probabilities()[cell] > 0)
        .filter(type -> type.applyAsDouble(form) > 0)
        .isPresent();
  }
}
