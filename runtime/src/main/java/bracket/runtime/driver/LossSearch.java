package bracket.runtime.driver;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.FirstLoss;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a conclusion is first lost from the answers at many relaxations, where no one program
 * gives it.
 */
public final class LossSearch {
  private final Map<List<Object>, Result> searched = new HashMap<>();

  /**
   * The least relaxation at which the bounds, or their interval, lose a conclusion. Small ones
   * matter most, so the search runs over the cube root.
   *
   * @param to what to return if there is none below it
   * @param answer gives the bound at a relaxation; if it is refuted, its nearest bounds count
   */
  public double firstLoss(
      Analysis.Breakdown<Target> breakdown,
      double from,
      double to,
      boolean byInterval,
      DoubleFunction<Result> answer) {
    DoubleUnaryOperator share = root -> from + (1 - from) * root * root * root;
    DoubleFunction<FirstLoss.Margin> margin =
        root -> {
          double at = share.applyAsDouble(root);
          Result result =
              searched.computeIfAbsent(
                  List.of(breakdown, at),
                  absent -> answer.apply(from == 0 ? at : Math.min(1, at + Tolerance.GAP)));
          Finding.Bound bound =
              result.finding() instanceof Finding.Bound own ? own : Finding.Bound.NONE;
          Interval interval = bound.interval();
          return !byInterval
              ? margin(breakdown, bound.lowerOrNearest(), bound.upperOrNearest())
              : interval == null || interval.empty()
                  ? FirstLoss.Margin.LOST
                  : margin(breakdown, interval.lower(), interval.upper());
        };
    double root = new FirstLoss(margin, 1, 9).find(0, 1, false);
    return Double.isInfinite(root)
        ? to
        : Math.min(
            to, Math.max(from, Tolerance.round(share.applyAsDouble(root), 1 / Tolerance.LENGTH)));
  }

  private static FirstLoss.Margin margin(
      Analysis.Breakdown<Target> breakdown, @Nullable Double lower, @Nullable Double upper) {
    return lower == null || upper == null
        ? FirstLoss.Margin.LOST
        : new FirstLoss.Margin(breakdown.margin(lower, upper), 0);
  }
}
