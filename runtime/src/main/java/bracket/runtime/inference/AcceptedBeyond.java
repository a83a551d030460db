package bracket.runtime.inference;

import bracket.runtime.numerics.Crossing;
import bracket.runtime.numerics.Tails;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleFunction;

/**
 * Looks for a value that Cox-Shi accepts beyond one that it rejects. The statistic only rises with
 * the distance from the bounds, but the degrees of freedom jump, and just past a jump the test can
 * accept again. So an interval of values is subdivided only if the statistic at its inner end would
 * be accepted with degrees of freedom that may occur within it.
 */
final class AcceptedBeyond {
  private static final double[] PROBES = {2, 1.6, 1.35, 1.2, 1.1};

  /**
   * The search goes outward while this many more degrees of freedom would make a value accepted.
   */
  private static final int UNSEEN_DF = 4;

  /**
   * If the statistic's square root rises by more than this between two points, a temporary extra
   * degree of freedom may lie between them.
   */
  private static final double COARSE = 0.4;

  private static final double FINEST = 1e-3;

  private final DoubleFunction<TestOutcome> test;
  private final double alpha;
  private final NavigableMap<Double, TestOutcome> tried = new TreeMap<>();

  /**
   * The test takes a distance from the starting point, and returns {@code IMPOSSIBLE} beyond the
   * target's range.
   */
  AcceptedBeyond(DoubleFunction<TestOutcome> test, double alpha) {
    this.test = test;
    this.alpha = alpha;
  }

  TestOutcome at(double distance) {
    return tried.computeIfAbsent(distance, test::apply);
  }

  /** An accepted distance beyond a rejected one, if one is found. */
  OptionalDouble find(double edge) {
    for (double factor : PROBES) {
      if (!at(factor * edge).rejects(alpha)) {
        return OptionalDouble.of(factor * edge);
      }
    }
    double near = edge;
    while (Double.isFinite(at(near).statistic()) && near < Crossing.FURTHEST) {
      Double far = tried.higherKey(near);
      if (far != null && !at(far).rejects(alpha)) {
        return OptionalDouble.of(far);
      } else if (far == null && passes(at(near), df(at(near)) + UNSEEN_DF)) {
        at(near * (rise(at(tried.lowerKey(near)), at(near)) < COARSE / 8 ? 8 : 2));
      } else if (far == null) {
        break;
      } else if (far - near > FINEST * near && mayHide(at(near), at(far))) {
        at((near + far) / 2);
      } else {
        near = far;
      }
    }
    return OptionalDouble.empty();
  }

  private boolean mayHide(TestOutcome near, TestOutcome far) {
    int df = Math.max(df(near), df(far));
    return passes(near, rise(near, far) > COARSE ? df + 1 : df);
  }

  private static double rise(TestOutcome near, TestOutcome far) {
    return Math.sqrt(far.statistic()) - Math.sqrt(near.statistic());
  }

  private static int df(TestOutcome outcome) {
    return Objects.requireNonNullElse(outcome.df(), 1);
  }

  private boolean passes(TestOutcome outcome, int df) {
    return df > df(outcome)
        && Tails.hotelling(outcome.statistic(), df, outcome.denominatorDf()) > alpha;
  }
}
