package bracket.runtime.inference;

import bracket.compiler.program.Column;
import bracket.runtime.lp.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The facets of a small hypothesis, by the double description method in floating point.
 *
 * <p>An interval needs these anew at each trial value, and a simulation in each replication, which
 * exact arithmetic is too slow for. They only ever refine a p-value, and are checked on the
 * generators.
 */
final class Inequalities {
  private static final int COLUMNS = 100;
  private static final int GENERATORS = 700;
  private static final int FACETS = 300;
  private static final double ZERO = 1e-9;

  /** A form that is not negative on the cone, and the generators at which it is zero. */
  private record Facet(double[] form, BitSet tight) {}

  private Inequalities() {}

  /**
   * Forms in the cells that are not negative under the hypothesis, without those that only say a
   * cell is not; nothing if the hypothesis is not small. The cells' sums take the constants' place.
   */
  static Optional<List<double[]>> of(Hypothesis hypothesis) {
    return generators(hypothesis)
        .flatMap(
            points ->
                facets(points, hypothesis.cells())
                    .map(
                        facets -> {
                          Set<BitSet> emptyCells = new HashSet<>();
                          for (int cell = 0; cell < hypothesis.cells(); cell++) {
                            BitSet zero = new BitSet();
                            for (int j = 0; j < points.size(); j++) {
                              zero.set(j, points.get(j)[cell] == 0);
                            }
                            emptyCells.add(zero);
                          }
                          return facets.stream()
                              .filter(facet -> !emptyCells.contains(facet.tight))
                              .map(Facet::form)
                              .toList();
                        }));
  }

  /** The span of the distributions that a small hypothesis allows. */
  static Subspace span(Hypothesis hypothesis) {
    Subspace span = new Subspace(hypothesis.cells(), ZERO);
    generators(hypothesis).orElseThrow().forEach(span::add);
    return span;
  }

  /** Points whose hull is the hypothesis: each restriction is met by mixing pairs across it. */
  private static Optional<List<double[]>> generators(Hypothesis hypothesis) {
    List<Column> columns = hypothesis.listed().orElse(List.of());
    if (columns.isEmpty() || columns.size() > COLUMNS) {
      return Optional.empty();
    }
    List<double[]> points =
        columns.stream().map(column -> Vectors.dense(column, hypothesis.rows())).toList();
    for (int row = hypothesis.cells(); row < hypothesis.rows() - 1; row++) {
      List<double[]> met = new ArrayList<>();
      for (double[] low : points) {
        if (Math.abs(low[row]) <= ZERO || (low[row] < 0 && !hypothesis.isEquality(row))) {
          met.add(low);
        }
        for (double[] high : low[row] < -ZERO ? points : List.<double[]>of()) {
          if (high[row] > ZERO) {
            met.add(between(low, low[row], high, high[row]));
          }
        }
        if (met.size() > GENERATORS) {
          return Optional.empty();
        }
      }
      points = met;
    }
    return Optional.of(
        points.stream().map(point -> Arrays.copyOf(point, hypothesis.cells())).toList());
  }

  /**
   * The mixture of two vectors at which a function, negative at one and positive at the other, is
   * zero.
   */
  private static double[] between(double[] low, double atLow, double[] high, double atHigh) {
    double[] mixture = Vectors.scaled(low, atHigh / (atHigh - atLow));
    Vectors.add(mixture, -atLow / (atHigh - atLow), high);
    return mixture;
  }

  private static Optional<List<Facet>> facets(List<double[]> points, int size) {
    List<double[]> free =
        new ArrayList<>(IntStream.range(0, size).mapToObj(i -> Vectors.unit(size, i)).toList());
    List<Facet> facets = new ArrayList<>();
    for (int j = 0; j < points.size() && facets.size() <= FACETS; j++) {
      double[] point = points.get(j);
      Optional<double[]> pivot =
          free.stream()
              .filter(form -> Math.abs(Vectors.dot(form, point)) > ZERO)
              .max(Comparator.comparingDouble(form -> Math.abs(Vectors.dot(form, point))));
      if (pivot.isEmpty()) {
        facets = cut(facets, point, j, size - free.size());
        continue;
      }
      // The point is in a new direction: every form is turned to vanish on it, but for one.
      free.remove(pivot.get());
      double[] form = Vectors.scaled(pivot.get(), 1 / Vectors.dot(pivot.get(), point));
      free.forEach(other -> Vectors.add(other, -Vectors.dot(other, point), form));
      for (Facet facet : facets) {
        Vectors.add(facet.form, -Vectors.dot(facet.form, point), form);
        facet.tight.set(j);
      }
      facets.add(new Facet(form, new BitSet()));
      facets.get(facets.size() - 1).tight.set(0, j);
    }
    boolean valid =
        facets.size() <= FACETS
            && facets.stream()
                .allMatch(
                    facet ->
                        points.stream()
                            .allMatch(
                                point ->
                                    Vectors.dot(facet.form, point)
                                        >= -100 * ZERO * Vectors.norm(facet.form)));
    return valid ? Optional.of(facets) : Optional.empty();
  }

  private static List<Facet> cut(List<Facet> facets, double[] point, int number, int dimension) {
    double[] values = new double[facets.size()];
    for (int a = 0; a < values.length; a++) {
      double value = Vectors.dot(facets.get(a).form, point);
      values[a] = Math.abs(value) <= ZERO * Vectors.norm(facets.get(a).form) ? 0 : value;
    }
    List<Facet> next = new ArrayList<>();
    for (int a = 0; a < values.length; a++) {
      for (int b = 0; values[a] < 0 && b < values.length; b++) {
        if (values[b] > 0) {
          BitSet shared = (BitSet) facets.get(a).tight.clone();
          shared.and(facets.get(b).tight);
          if (shared.cardinality() >= dimension - 2 && areNeighbours(facets, a, b, shared)) {
            shared.set(number);
            next.add(
                new Facet(
                    between(facets.get(a).form, values[a], facets.get(b).form, values[b]), shared));
          }
        }
      }
    }
    for (int a = 0; a < values.length; a++) {
      if (values[a] >= 0) {
        facets.get(a).tight.set(number, values[a] == 0);
        next.add(facets.get(a));
      }
    }
    return next;
  }

  private static boolean areNeighbours(List<Facet> facets, int a, int b, BitSet shared) {
    for (int c = 0; c < facets.size(); c++) {
      int point = shared.nextSetBit(0);
      while (point >= 0 && facets.get(c).tight.get(point)) {
        point = shared.nextSetBit(point + 1);
      }
      if (point < 0 && c != a && c != b) {
        return false;
      }
    }
    return true;
  }
}
