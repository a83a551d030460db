import bracket.compiler.program.Column;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.runtime.lp.Certificate;
import bracket.runtime.lp.LibrarySolver;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.WarmSolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Solves one program at many right-hand sides, warm and then by cold ojAlgo, both verified.
 *
 * <p>The arguments are a file of columns (the cost, then the entries), a file of right-hand sides,
 * and the number of equality rows. A line each gives the seconds a solve and the first optimum.
 */
public final class RepeatedSolves {
  private static final double SECONDS = 3;

  private RepeatedSolves() {}

  public static void main(String[] arguments) throws IOException {
    List<Column> columns =
        read(arguments[0]).stream()
            .map(line -> Column.named("x", line[0], Arrays.copyOfRange(line, 1, line.length)))
            .toList();
    List<double[]> sides = read(arguments[1]);
    int equalities = Integer.parseInt(arguments[2]);
    List<Row> rows =
        IntStream.range(0, sides.get(0).length)
            .mapToObj(row -> new Row("r", row < equalities, 0, -1))
            .toList();
    Program program = new Program(rows, List.of(new ListedColumns(columns)), 1);
    time(sides, new WarmSolver(program)::solve);
    time(
        sides,
        side -> {
          Solution solution = LibrarySolver.solve(program, side, columns);
          Certificate.fault(program, side, solution).ifPresent(System.err::println);
          return solution;
        });
  }

  /** The first pass lets the JIT compiler finish; the second is reported. */
  private static void time(List<double[]> sides, Function<double[], Solution> solver) {
    double each = 0;
    for (int pass = 0; pass < 2; pass++) {
      long start = System.nanoTime();
      int solves = 0;
      while (System.nanoTime() - start < SECONDS * 1e9) {
        solver.apply(sides.get(solves++ % sides.size()));
      }
      each = (System.nanoTime() - start) / 1e9 / solves;
    }
    System.out.println(each + " " + solver.apply(sides.get(0)).cost());
  }

  private static List<double[]> read(String file) throws IOException {
    return Files.readAllLines(Path.of(file)).stream()
        .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}
