package bracket.compiler.estimates;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Formula;
import java.util.List;
import java.util.function.Function;

/** One number in the computation of a plan's estimates. */
public sealed interface Step {
  /** A number that the data give. */
  sealed interface Input extends Step {
    <R> R match(Function<Mean, R> ifMean, Function<Bound, R> ifBound);
  }

  record Constant(double value) implements Step {}

  /** An operation on earlier steps. One with a single operand has it on both sides. */
  record Apply(Formula.Kind kind, int left, int right) implements Step {}

  /**
   * The mean of a value among the units that meet a condition.
   *
   * @param readings what it takes its variables to be
   * @param onlySeen whether the condition was narrowed to the units whose outcome is seen
   */
  record Mean(
      String text,
      ColumnExpression value,
      ColumnExpression condition,
      List<Reading> readings,
      boolean onlySeen)
      implements Input {
    @Override
    public <R> R match(Function<Mean, R> ifMean, Function<Bound, R> ifBound) {
      return ifMean.apply(this);
    }
  }

  /**
   * A formula that stands in for a variable: for its number or, if {@code level} is not {@link
   * #NUMBER}, for its having that label.
   */
  record Reading(String variable, int level, Formula formula) {
    public static final int NUMBER = -1;
  }

  /** A bound whose ends must meet. */
  record Bound(String name) implements Input {
    @Override
    public <R> R match(Function<Mean, R> ifMean, Function<Bound, R> ifBound) {
      return ifBound.apply(this);
    }
  }
}
