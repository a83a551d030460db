package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.runtime.lp.Solution;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * FSST's distance from a vector g to a hypothesis's cone: the least t with {@code g = A x + Omega
 * v}, {@code x >= 0} and {@code |v| <= t}. Only the right-hand side changes from draw to draw. With
 * {@code w = v + t} the variables are all non-negative, and {@code w <= 2 t} takes a row each.
 */
final class ConeDistance {
  private final Program program;
  private final int rows;
  private final double unit;

  /** Each of the {@code directions} is a column of Omega. */
  ConeDistance(Hypothesis hypothesis, List<double[]> directions) {
    rows = hypothesis.rows();
    int all = rows + directions.size();
    unit = directions.stream().mapToDouble(Vectors::norm).max().orElseThrow();
    List<Column> columns = new ArrayList<>();
    double[] radius = new double[all];
    for (int k = 0; k < directions.size(); k++) {
      double[] entries = Arrays.copyOf(Vectors.scaled(directions.get(k), 1 / unit), all);
      Vectors.add(radius, -1, entries);
      entries[rows + k] = 1;
      radius[rows + k] = -2;
      columns.add(Column.named("w", 0, entries));
    }
    columns.add(Column.named("t", 1, radius));
    program =
        new Program(
            IntStream.range(0, all).mapToObj(row -> new Row("cone", row < rows, 0, -1)).toList(),
            Stream.concat(hypothesis.sources().stream(), Stream.of(new ListedColumns(columns)))
                .toList(),
            1);
  }

  Program program() {
    return program;
  }

  double[] bounds(double[] vector) {
    return Arrays.copyOf(vector, program.rows().size());
  }

  double distance(Solution solution) {
    return solution.cost() < Tolerance.SHARE / 10 ? 0 : solution.cost() / unit;
  }

  /** The cone's nearest point, {@code A x}. */
  double[] nearest(Solution solution) {
    double[] point = new double[rows];
    for (int j = 0; j < solution.amounts().length; j++) {
      Column column = solution.columns().get(j);
      if (column.type() != null || column.name().equals("slack")) {
        column.addTo(point, solution.amounts()[j]);
      }
    }
    return point;
  }
}
