package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The facets of the cone over a few points, by the double description method in floating point.
 *
 * <p>An interval needs these anew at each trial value, and a simulation in each replication, which
 * exact arithmetic is too slow for. They only ever refine a p-value, and are checked on the points.
 */
final class Facets {
  static final int POINTS = 2 * Long.SIZE;
  static final double ZERO = Tolerance.NEGLIGIBLE;

  private static final int MOST = 400;

  /**
   * A linear form that is non-negative on the cone, with a bit set for each point at which it is
   * zero.
   */
  private record Facet(double[] form, long low, long high) {
    Facet tightAt(int point) {
      return point < Long.SIZE
          ? new Facet(form, low | 1L << point, high)
          : new Facet(form, low, high | 1L << (point - Long.SIZE));
    }
  }

  private Facets() {}

  /** Empty if the intermediate facets are too many, or if the result fails its check. */
  static Optional<List<double[]>> of(List<double[]> points, int size) {
    List<double[]> free =
        new ArrayList<>(IntStream.range(0, size).mapToObj(i -> Vectors.unit(size, i)).toList());
    List<Facet> facets = new ArrayList<>();
    for (int j = 0; j < points.size() && facets.size() <= MOST; j++) {
      double[] point = points.get(j);
      double[] values = Vectors.times(free, point);
      int pivot = -1;
      for (int i = 0; i < values.length; i++) {
        pivot = Math.abs(values[i]) > (pivot < 0 ? ZERO : Math.abs(values[pivot])) ? i : pivot;
      }
      if (pivot < 0) {
        facets = cut(facets, point, j, size - free.size());
        continue;
      }
      // The point leaves the span so far. One equality becomes a facet, and multiples of it are
      // subtracted from the other forms so that they vanish at the point.
      Facet fresh = new Facet(Vectors.scaled(free.remove(pivot), 1 / values[pivot]), 0, 0);
      for (double[] other : free) {
        Vectors.add(other, -Vectors.dot(other, point), fresh.form);
      }
      for (int a = 0; a < facets.size(); a++) {
        Vectors.add(facets.get(a).form, -Vectors.dot(facets.get(a).form, point), fresh.form);
        facets.set(a, facets.get(a).tightAt(j));
      }
      for (int earlier = 0; earlier < j; earlier++) {
        fresh = fresh.tightAt(earlier);
      }
      facets.add(fresh);
    }
    List<double[]> forms =
        facets.stream()
            .map(facet -> Vectors.scaled(facet.form, 1 / Vectors.norm(facet.form)))
            .toList();
    return forms.size() <= MOST
            && points.stream()
                .allMatch(
                    point ->
                        Arrays.stream(Vectors.times(forms, point))
                            .allMatch(value -> value >= -100 * ZERO))
        ? Optional.of(forms)
        : Optional.empty();
  }

  /**
   * The convex combination of two vectors at which a linear function, negative at one and positive
   * at the other, is zero.
   */
  static double[] between(double[] low, double atLow, double[] high, double atHigh) {
    double[] mixture = Vectors.scaled(low, atHigh / (atHigh - atLow));
    Vectors.add(mixture, -atLow / (atHigh - atLow), high);
    return mixture;
  }

  private static List<Facet> cut(List<Facet> facets, double[] point, int number, int dimension) {
    int count = facets.size();
    double[] values = new double[count];
    long[] lows = new long[count];
    long[] highs = new long[count];
    List<Facet> next = new ArrayList<>();
    for (int a = 0; a < count; a++) {
      Facet facet = facets.get(a);
      double value = Vectors.dot(facet.form, point);
      values[a] = Math.abs(value) <= ZERO * Vectors.norm(facet.form) ? 0 : value;
      lows[a] = facet.low;
      highs[a] = facet.high;
      if (values[a] >= 0) {
        next.add(values[a] == 0 ? facet.tightAt(number) : facet);
      }
    }
    for (int a = 0; a < count && next.size() <= MOST; a++) {
      for (int b = 0; values[a] < 0 && b < count; b++) {
        long low = lows[a] & lows[b];
        long high = highs[a] & highs[b];
        if (values[b] > 0
            && Long.bitCount(low) + Long.bitCount(high) >= dimension - 2
            && isRidge(lows, highs, low, high)) {
          next.add(
              new Facet(
                      between(facets.get(a).form, values[a], facets.get(b).form, values[b]),
                      low,
                      high)
                  .tightAt(number));
        }
      }
    }
    return next;
  }

  /** Two facets are neighbours when no third holds all the points that they share. */
  private static boolean isRidge(long[] lows, long[] highs, long low, long high) {
    int holders = 0;
    for (int c = 0; c < lows.length && holders <= 2; c++) {
      holders += (lows[c] & low) == low && (highs[c] & high) == high ? 1 : 0;
    }
    return holders == 2;
  }
}
