package bracket.runtime.inference;

import bracket.compiler.model.Graph;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.program.Row;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A null hypothesis as a cone: it allows the cell probabilities p for which {@code (p, 0, 1)} is a
 * non-negative combination of its columns (Bai et al. 2024, Lemma 4.1). The rows are the cells,
 * then the restrictions, each with a slack column if it is an inequality, then the sum of the
 * shares.
 */
final class Hypothesis implements Generators {
  private static final int LISTED = 1_500;

  private final Graph graph;
  private final Program program;
  private final List<Column> slacks;
  private final Optional<List<Column>> listed;
  private final Columns types;

  Hypothesis(Graph graph, ProgramBuilder builder) {
    this(graph, WideRows.withoutOffsets(builder.nullHypothesis()));
  }

  private Hypothesis(Graph graph, Program program) {
    this.graph = graph;
    this.program = program;
    slacks =
        IntStream.range(0, rows())
            .filter(row -> !program.rows().get(row).isEquality())
            .mapToObj(row -> Column.unit("slack", 0, row, 1))
            .toList();
    listed = program.listed(LISTED);
    types = listed.<Columns>map(ListedColumns::new).orElse(program.sources().get(0));
  }

  Program program() {
    return program;
  }

  /** The same rows with other columns for the response types. */
  Hypothesis with(List<Column> columns) {
    return new Hypothesis(
        graph, new Program(program.rows(), List.of(new ListedColumns(columns)), 1));
  }

  int cells() {
    return graph.allCells();
  }

  int arms() {
    return graph.arms();
  }

  @Override
  public int rows() {
    return program.rows().size();
  }

  boolean isEquality(int row) {
    return program.rows().get(row).isEquality();
  }

  /** The response types' columns, without the slacks, if they are few. */
  Optional<List<Column>> listed() {
    return listed;
  }

  List<Columns> sources() {
    return List.of(types, new ListedColumns(slacks));
  }

  /** The vector {@code (p, 0, 1)}. */
  double[] lift(double[] probabilities) {
    double[] lifted = Arrays.copyOf(probabilities, rows());
    lifted[rows() - 1] = 1;
    return lifted;
  }

  /**
   * The pricing oracle: the slacks, and columns with a large inner product with a direction, the
   * largest included. Types that show a barred cell are left out.
   */
  @Override
  public List<Column> furthest(double[] direction, BitSet barred, int most) {
    double[] prices = direction.clone();
    barred.stream().forEach(cell -> prices[cell] = Double.NEGATIVE_INFINITY);
    List<Column> columns = new ArrayList<>(slacks);
    types.cheapest(0, prices, most).stream()
        .filter(column -> Double.isFinite(column.dot(prices)))
        .forEach(columns::add);
    return columns;
  }

  /** The columns of the given response types, and the slacks, as a warm start. */
  List<Column> columnsOf(List<int[]> known) {
    return Stream.concat(program.sources().get(0).of(known).stream(), slacks.stream()).toList();
  }

  /** The largest size of a row's entries, or one if they are all zero. */
  double size(int row) {
    double largest = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      double[] direction = Vectors.scaled(Vectors.unit(rows(), row), sign);
      for (Column column : types.cheapest(0, direction, 1)) {
        largest = Math.max(largest, Math.abs(column.dot(direction)));
      }
    }
    return largest == 0 ? 1 : largest;
  }

  /**
   * Whether some non-negative combination x of the columns that show no barred cell has {@code
   * forms . x = values}.
   */
  boolean allows(List<double[]> forms, double[] values, BitSet barred) {
    Function<Column, Column> image =
        column ->
            Column.named(
                "image",
                0,
                forms.stream()
                    .mapToDouble(column::dot)
                    .map(v -> Math.abs(v) < Tolerance.SAME ? 0 : v)
                    .toArray());
    Columns images =
        new Columns() {
          @Override
          public List<Column> cheapest(double costWeight, double[] prices, int most) {
            return furthest(Vectors.combine(forms, prices, rows()), barred, most).stream()
                .map(image)
                .toList();
          }

          @Override
          public Optional<List<Column>> listed(int limit) {
            return Optional.empty();
          }
        };
    return Solver.isFeasible(
        new Program(
            Arrays.stream(values).mapToObj(value -> new Row("form", true, value, -1)).toList(),
            List.of(images),
            1));
  }

  /** The rows that do not depend on the data, as forms. */
  List<double[]> knownRows() {
    return IntStream.range(cells(), rows()).mapToObj(row -> Vectors.unit(rows(), row)).toList();
  }

  /** Whether any population at all meets the hypothesis. */
  boolean isPossible() {
    return allows(knownRows(), Vectors.unit(rows() - cells(), rows() - cells() - 1), new BitSet());
  }
}
