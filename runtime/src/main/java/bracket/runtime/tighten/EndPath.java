package bracket.runtime.tighten;

import bracket.runtime.numerics.Tails;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;

/**
 * For each value t of a target N / D, an estimated lower bound on {@code N - t D}. The target's
 * lower end is where that is zero, and its interval ends where that is no longer clearly positive.
 *
 * @param start a value near the end
 * @param slope about the size of D
 */
record EndPath(DoubleFunction<ScoreMean> gap, double start, double slope) {
  /**
   * From scores at some values. A mixture of valid prices is valid, so they are interpolated.
   * Beyond them the bounds on D, {@code least} and {@code greatest}, carry them on.
   */
  static EndPath through(
      NavigableMap<Double, ScoreMean> known, ScoreMean least, ScoreMean greatest, double slope) {
    NavigableMap<Double, ScoreMean> knots = new TreeMap<>(known);
    return new EndPath(
        value -> {
          Map.Entry<Double, ScoreMean> below = knots.floorEntry(value);
          Map.Entry<Double, ScoreMean> above = knots.higherEntry(value);
          if (below == null) {
            return knots.firstEntry().getValue().plus(knots.firstKey() - value, least);
          } else if (above == null) {
            return below.getValue().plus(below.getKey() - value, greatest);
          }
          double part = (value - below.getKey()) / (above.getKey() - below.getKey());
          return below.getValue().times(1 - part).plus(part, above.getValue());
        },
        knots.lastKey(),
        slope);
  }

  /**
   * The same for minus the target, seen from the other side: a lower bound on that is an upper
   * bound on this.
   */
  EndPath mirrored() {
    return new EndPath(value -> gap.apply(-value).times(-1), -start, slope);
  }

  /** A weighted mean of two paths. */
  EndPath mixed(double part, EndPath other) {
    return new EndPath(
        value -> gap.apply(value).times(1 - part).plus(part, other.gap.apply(value)), start, slope);
  }

  double end() {
    double excess = gap.apply(start).value();
    double step = excess / slope;
    return excess == 0
        ? start
        : start
            + step * Tails.quantile(steps -> gap.apply(start + steps * step).value() / excess, 0);
  }

  /**
   * The squared distance in standard errors by which a value lies below the end; zero if it does
   * not.
   */
  double distance(double value) {
    ScoreMean own = gap.apply(value);
    return own.value() <= 0 ? 0 : Math.pow(own.value() / own.se(), 2);
  }

  /** The least value within some squared distance of the {@code end}. */
  double limit(double end, double critical) {
    double step = gap.apply(end).se() / slope;
    return step == 0
        ? end
        : end - step * Tails.quantile(steps -> -distance(end - steps * step), -critical);
  }
}
