package bracket.runtime.inference;

import bracket.compiler.program.Column;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Lists the inequalities of a small hypothesis, for Cox and Shi's refinement. */
final class Inequalities {
  private static final int COLUMNS = 100;
  private static final int GENERATORS = 2_500;

  private final Hypothesis hypothesis;
  private final List<double[]> columns;
  private final List<double[]> generators;

  private Inequalities(Hypothesis hypothesis, List<double[]> columns, List<double[]> generators) {
    this.hypothesis = hypothesis;
    this.columns = columns;
    this.generators = generators;
  }

  /**
   * Empty if the hypothesis is too large. Each restriction is imposed by a double description step:
   * keep the points that meet it, and add the boundary point between each pair on opposite sides.
   */
  static Optional<Inequalities> of(Hypothesis hypothesis) {
    // The last row, that the shares sum to one, is implied by the cells' sums.
    int size = hypothesis.rows() - 1;
    List<Column> listed = hypothesis.listed().orElse(List.of());
    if (listed.isEmpty()
        || listed.size() > COLUMNS
        || listed.size() + size - hypothesis.cells() > Facets.POINTS) {
      return Optional.empty();
    }
    List<double[]> points =
        listed.stream()
            .map(column -> Arrays.copyOf(Vectors.dense(column, size + 1), size))
            .toList();
    List<double[]> columns = new ArrayList<>(points);
    for (int row = hypothesis.cells(); row < size; row++) {
      List<double[]> met = new ArrayList<>();
      for (double[] low : points) {
        if (Math.abs(low[row]) <= Facets.ZERO || (low[row] < 0 && !hypothesis.isEquality(row))) {
          met.add(low);
        }
        for (double[] high : low[row] < -Facets.ZERO ? points : List.<double[]>of()) {
          if (high[row] > Facets.ZERO) {
            met.add(Facets.between(low, low[row], high, high[row]));
          }
        }
        if (met.size() > GENERATORS) {
          return Optional.empty();
        }
      }
      points = met;
      if (!hypothesis.isEquality(row)) {
        columns.add(0, Vectors.unit(size, row));
      }
    }
    return Optional.of(
        new Inequalities(
            hypothesis,
            columns,
            points.stream().map(point -> Arrays.copyOf(point, hypothesis.cells())).toList()));
  }

  /** Forms in the cells that are zero under the hypothesis. */
  List<double[]> equations() {
    Subspace span = new Subspace(hypothesis.cells(), Facets.ZERO);
    for (int j = 0;
        j < generators.size() && span.dimension() <= hypothesis.cells() - hypothesis.arms();
        j++) {
      span.add(generators.get(j));
    }
    return span.complement(hypothesis.cells());
  }

  /**
   * Forms in the cells that are not negative under the hypothesis: its facets, without those that
   * only say that a cell is not negative. They are the facets of the columns' cone with the
   * restrictions' entries set to zero, less any whose generators all lie on another.
   */
  Optional<List<double[]>> facets() {
    return Facets.of(columns, hypothesis.rows() - 1)
        .map(
            lifted -> {
              Map<BitSet, double[]> byTight = new LinkedHashMap<>();
              lifted.stream()
                  .map(form -> Arrays.copyOf(form, hypothesis.cells()))
                  .forEach(form -> byTight.putIfAbsent(tight(form), form));
              byTight.keySet().removeIf(tight -> tight.cardinality() == generators.size());
              List<BitSet> all = List.copyOf(byTight.keySet());
              byTight
                  .keySet()
                  .removeIf(
                      tight -> all.stream().anyMatch(other -> isStrictlyWithin(tight, other)));
              IntStream.range(0, hypothesis.cells())
                  .forEach(cell -> byTight.remove(tight(Vectors.unit(hypothesis.cells(), cell))));
              return List.copyOf(byTight.values());
            });
  }

  private BitSet tight(double[] form) {
    BitSet tight = new BitSet(generators.size());
    for (int j = 0; j < generators.size(); j++) {
      if (Math.abs(Vectors.dot(form, generators.get(j))) <= Facets.ZERO / 100) {
        tight.set(j);
      }
    }
    return tight;
  }

  private static boolean isStrictlyWithin(BitSet part, BitSet whole) {
    int point = part.nextSetBit(0);
    while (point >= 0 && whole.get(point)) {
      point = part.nextSetBit(point + 1);
    }
    return point < 0 && !part.equals(whole);
  }
}
