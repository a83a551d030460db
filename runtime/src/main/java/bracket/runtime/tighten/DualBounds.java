package bracket.runtime.tighten;

import bracket.grammar.tree.Relation;
import bracket.runtime.inference.TestOutcome;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sampling.EndTest;
import java.util.List;
import java.util.Optional;

/**
 * Both ends of a target, with their interval and tests. The interval is that of Imbens and Manski,
 * joined with one about the ends' precision-weighted mean, so that it is neither empty nor too
 * short when they cross (Stoye 2020).
 */
final class DualBounds {
  private final ScoreMeans means;

  /** Of the target and of minus the target; none where the end is infinite. */
  private final List<Optional<Side>> sides;

  /** The weighted mean, seen from each side; none if an end is infinite. */
  private final List<Side> middles;

  /** A lower end, and its standard error. */
  private record Side(EndPath path, double end, double se) {
    static Side of(EndPath path) {
      double end = path.end();
      return new Side(path, end, path.gap().apply(end).se() / path.slope());
    }
  }

  DualBounds(ScoreMeans means, Optional<EndPath> lower, Optional<EndPath> upper) {
    this.means = means;
    sides = List.of(lower.map(Side::of), upper.map(Side::of));
    if (lower.isEmpty() || upper.isEmpty()) {
      middles = List.of();
      return;
    }
    double below = side(0).se;
    double above = side(1).se;
    EndPath middle =
        lower
            .get()
            .mixed(below + above == 0 ? 0.5 : below / (below + above), upper.get().mirrored());
    middles = List.of(Side.of(middle), Side.of(middle.mirrored()));
  }

  private Side side(int side) {
    return sides.get(side).orElseThrow();
  }

  private double end(int side) {
    return sides.get(side).map(Side::end).orElse(Double.NEGATIVE_INFINITY);
  }

  double lower() {
    return end(0);
  }

  double upper() {
    return -end(1);
  }

  /** The ends' weighted mean, which needs both. */
  double middle() {
    return middles.get(0).end;
  }

  /** Its standard error, without the allowance for rare cells. */
  double se() {
    Side middle = middles.get(0);
    ScoreMean at = middle.path.gap().apply(middle.end);
    return middle.se == 0 ? 0 : middle.se * Vectors.norm(at.scores()) / at.se();
  }

  /** The size of the ends' errors, below which digits are noise. */
  double scale() {
    return sides.stream().flatMap(Optional::stream).mapToDouble(Side::se).max().orElse(0);
  }

  private EndTest test(Side side, boolean isMiddle) {
    double width = isMiddle ? 0 : Math.max(0, upper() - lower());
    return means.test(side.path.gap().apply(side.end), width == 0 ? 0 : width / scale());
  }

  /** One end of the interval. */
  double limit(boolean upper, double alpha) {
    int at = upper ? 1 : 0;
    double limit =
        sides
            .get(at)
            .map(side -> side.path.limit(side.end, test(side, false).critical(alpha)))
            .orElse(Double.NEGATIVE_INFINITY);
    if (!middles.isEmpty()) {
      Side middle = middles.get(at);
      limit = Math.min(limit, middle.path.limit(middle.end, test(middle, true).critical(alpha)));
    }
    return upper ? -limit : limit;
  }

  /**
   * The test that the target meets a threshold. For a value, it rejects exactly outside the
   * interval.
   */
  TestOutcome test(Relation relation, double value) {
    TestOutcome worst = new TestOutcome(0, 1, 1, TestWorkings.NONE);
    for (int at = 0; at < 2; at++) {
      double signed = at == 0 ? value : -value;
      if (sides.get(at).isPresent() && !relation.holds(at == 0 ? 1 : -1)) {
        TestOutcome own = outcome(side(at), false, signed, relation);
        TestOutcome central =
            middles.isEmpty() ? own : outcome(middles.get(at), true, signed, relation);
        own = central.pValue() > own.pValue() ? central : own;
        worst = own.pValue() < worst.pValue() ? own : worst;
      }
    }
    return worst;
  }

  private TestOutcome outcome(Side side, boolean isMiddle, double value, Relation relation) {
    EndTest test = test(side, isMiddle);
    double distance = side.path.distance(value);
    return new TestOutcome(
        test.statistic(distance),
        1,
        test.pValue(distance, relation == Relation.EQUAL),
        TestWorkings.analytic(null, test.denominatorDf()));
  }

  /** The p-value of the null that the true ends do not cross. */
  double crossing() {
    double at = middle();
    ScoreMean sum = side(0).path.gap().apply(at).plus(1, side(1).path.gap().apply(-at));
    return sum.value() <= 0
        ? 1
        : Tails.student(sum.value() / sum.se(), means.test(sum, 0).denominatorDf());
  }
}
