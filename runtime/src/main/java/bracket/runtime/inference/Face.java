package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The directions normal to the smallest face of a hypothesis that holds a point, found from the
 * pricing oracle alone.
 *
 * <p>The point's own columns span part of the face. Any direction outside what is known is then
 * settled by two projections onto the cone, taken modulo that span. If either leaves a residual,
 * that is a new normal. If neither does, the columns that they use cancel, so they too lie in the
 * face.
 */
final class Face {

  private Face() {}

  static List<double[]> normals(Hypothesis hypothesis, List<Column> support) {
    int rows = hypothesis.rows();
    BitSet unused = new BitSet();
    unused.set(0, hypothesis.cells());
    support.forEach(column -> Arrays.stream(column.rows()).forEach(unused::clear));
    List<double[]> normals =
        new ArrayList<>(unused.stream().mapToObj(cell -> Vectors.unit(rows, cell)).toList());
    Subspace within = new Subspace(rows, Tolerance.LENGTH / 100);
    normals.forEach(within::add);
    support.forEach(column -> within.add(Vectors.dense(column, rows)));

    Subspace known = within.copy();
    int perArm = hypothesis.cells() / hypothesis.arms();
    for (int arm = 0; arm < hypothesis.arms(); arm++) {
      // That an arm sums to one has no variance, so it need not be returned.
      double[] sum = Vectors.scaled(Vectors.unit(rows, rows - 1), -1);
      Arrays.fill(sum, arm * perArm, (arm + 1) * perArm, 1);
      known.add(sum);
    }
    List<double[]> quotient = known.dimension() < rows ? within.complement(rows) : List.of();
    while (known.dimension() < rows) {
      int before = known.dimension();
      double[] direction = Vectors.times(quotient, known.complement(1).get(0));
      List<Column> used = new ArrayList<>();
      for (int sign = 1; sign >= -1 && known.dimension() == before; sign -= 2) {
        NearestPoint nearest =
            new NearestPoint(hypothesis, unused, quotient, Tolerance.LENGTH / 1e4);
        double[] residual = nearest.solve(Vectors.scaled(direction, sign), List.of());
        if (Vectors.norm(residual) > Tolerance.LENGTH) {
          normals.add(
              Vectors.combine(
                  quotient, Vectors.scaled(residual, 1 / Vectors.norm(residual)), rows));
          known.add(normals.get(normals.size() - 1));
        }
        IntStream.range(0, nearest.support().size())
            .filter(j -> nearest.amount(j) > Tolerance.LENGTH)
            .forEach(j -> used.add(nearest.support().get(j)));
      }
      if (known.dimension() == before) {
        used.stream()
            .map(column -> Vectors.dense(column, rows))
            .filter(within::add)
            .forEach(known::add);
        quotient = within.complement(rows);
      }
      if (known.dimension() == before) {
        throw new UnsolvedException("the degrees of freedom could not be settled");
      }
    }
    return normals;
  }
}
