package bracket.runtime.lp;

import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.OjAlgo;
import bracket.runtime.numerics.UnsolvedException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import org.ojalgo.structure.Access1D;

/** Solves a listed program from cold with ojAlgo. */
public final class LibrarySolver {
  private static final int PIVOTS_PER_ROW = 200;

  private LibrarySolver() {}

  /**
   * An unverified optimum. ojAlgo gives no proof of infeasibility, so anything but an optimum
   * throws.
   */
  public static Solution solve(Program program, double[] bounds, List<Column> listed) {
    List<Column> columns =
        Stream.concat(listed.stream(), Simplex.slacks(program).stream()).toList();
    double[][] matrix = new double[bounds.length][columns.size()];
    for (int j = 0; j < columns.size(); j++) {
      Column column = columns.get(j);
      for (int k = 0; k < column.rows().length; k++) {
        matrix[column.rows()[k]][j] += column.values()[k];
      }
    }
    OjAlgo.prepare();
    try {
      LinearSolver.Builder builder =
          LinearSolver.newBuilder(columns.stream().mapToDouble(Column::cost).toArray());
      for (int i = 0; i < bounds.length; i++) {
        builder.equality(bounds[i], matrix[i]);
      }
      Optimisation.Options options = new Optimisation.Options();
      options.iterations_abort = PIVOTS_PER_ROW * bounds.length;
      Optimisation.Result result = builder.lower(0.0).build(options).solve();
      if (!result.getState().isOptimal()) {
        throw new UnsolvedException("ojAlgo found no optimum");
      }
      Access1D<?> duals = result.getDualSolution().orElseThrow().get();
      int[] used =
          IntStream.range(0, listed.size()).filter(j -> result.doubleValue(j) != 0).toArray();
      return Solution.optimal(
          Arrays.stream(used).mapToObj(listed::get).toList(),
          Arrays.stream(used).mapToDouble(result::doubleValue).toArray(),
          IntStream.range(0, bounds.length).mapToDouble(i -> -duals.doubleValue(i)).toArray());
    } catch (RuntimeException e) {
      throw e instanceof UnsolvedException unsolved
          ? unsolved
          : new UnsolvedException("ojAlgo failed: " + e.getMessage());
    }
  }
}
