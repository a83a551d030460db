package bracket.runtime.inference;

import bracket.compiler.program.Column;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Rescales the restrictions whose entries span many orders of magnitude (wide rows).
 *
 * <p>A projection in doubles cannot weigh an entry of one against an entry of 1e10. So each such
 * row is first measured in units (steps) of its smallest entry, and its huge entries are clipped to
 * a size that still keeps their columns out of any solution that does not need them. If the
 * projection uses no clipped column, it is also the projection under the original hypothesis.
 * Otherwise the step is increased and the projection repeated.
 */
final class WideRows {
  private static final int MOST_LISTED = 20_000;

  /** A row whose entries differ by less than this factor is not rescaled. */
  private static final double MODERATE = 1024;

  /** After rescaling, one step is {@code 1 / REACH} and entries are clipped at {@code REACH}. */
  private static final double REACH = 256;

  /**
   * A row's step grows by this factor when the solution's terms in it total more steps than this.
   */
  private static final double MOST_STEPS = 16;

  private final Hypothesis whole;
  private final List<Column> open;
  private final double[] steps;
  private final double[] largest;

  /** Columns that show an {@code empty} cell can have no share, so they set no scale. */
  WideRows(Hypothesis whole, BitSet empty) {
    this.whole = whole;
    List<Column> all = wideColumns(whole.program());
    open = all.stream().filter(c -> Arrays.stream(c.rows()).noneMatch(empty::get)).toList();
    largest = sizes(all, whole.rows(), 0, Math::max);
    steps = sizes(open, whole.rows(), Double.POSITIVE_INFINITY, Math::min);
    Arrays.setAll(
        steps,
        row ->
            whole.program().rows().get(row).unit() < 1
                ? Math.min(steps[row], largest[row])
                : largest[row]);
  }

  /** All the columns if some row is wide, and otherwise none. */
  private static List<Column> wideColumns(Program program) {
    Optional<List<Column>> listed =
        program.finestUnit() < 1 ? program.listed(MOST_LISTED) : Optional.of(List.of());
    if (listed.isEmpty() && program.finestUnit() < 1 / MODERATE) {
      throw new UnsolvedException(
          "precision is lost: the model is too large for values that differ so much in size");
    }
    return listed.orElse(List.of());
  }

  private static double[] sizes(
      List<Column> columns, int rows, double start, DoubleBinaryOperator pick) {
    double[] sizes = new double[rows];
    Arrays.fill(sizes, start);
    for (Column column : columns) {
      for (int k = 0; k < column.rows().length; k++) {
        int row = column.rows()[k];
        sizes[row] = pick.applyAsDouble(sizes[row], Math.abs(column.values()[k]));
      }
    }
    return sizes;
  }

  /** Scales up any row whose entries are all tiny because an offset cancels in them. */
  static Program withoutOffsets(Program program) {
    List<Column> all = wideColumns(program);
    double[] largest = sizes(all, program.rows().size(), 0, Math::max);
    IntPredicate isTiny = row -> largest[row] > 0 && largest[row] < 1 / REACH;
    if (IntStream.range(0, largest.length).noneMatch(isTiny)) {
      return program;
    }
    return new Program(
        program.rows(),
        List.of(
            new ListedColumns(
                mapped(all, (row, entry) -> isTiny.test(row) ? entry / largest[row] : entry))),
        1);
  }

  private interface EntryMap {
    double apply(int row, double entry);
  }

  private static List<Column> mapped(List<Column> columns, EntryMap map) {
    return columns.stream()
        .map(
            c ->
                new Column(
                    c.rows(),
                    IntStream.range(0, c.rows().length)
                        .mapToDouble(k -> map.apply(c.rows()[k], c.values()[k]))
                        .toArray(),
                    0,
                    c.type(),
                    c.name()))
        .toList();
  }

  private boolean isMagnified(int row) {
    return largest[row] > MODERATE * steps[row];
  }

  /** Whether any row is rescaled to a finer unit than its largest entry. */
  boolean isMagnified() {
    return IntStream.range(0, steps.length).anyMatch(this::isMagnified);
  }

  /** The hypothesis with its wide rows rescaled and clipped at the current steps. */
  Hypothesis hypothesis() {
    return !isMagnified()
        ? whole
        : whole.with(
            mapped(
                open,
                (row, entry) ->
                    isMagnified(row)
                        ? Math.max(-REACH, Math.min(REACH, entry / steps[row] / REACH))
                        : entry));
  }

  /**
   * Increases the step of each row in which the projection uses a clipped entry or too many steps,
   * and says whether there was one.
   */
  boolean lengthen(Minimiser nearest) {
    double[] used =
        sizes(
            nearest.support().stream().filter(c -> c.type() != null).toList(),
            steps.length,
            0,
            Math::max);
    int[] rows =
        IntStream.range(0, steps.length)
            .filter(
                row ->
                    isMagnified(row)
                        && (used[row] >= REACH || nearest.gross(row) > MOST_STEPS / REACH))
            .toArray();
    Arrays.stream(rows).forEach(row -> steps[row] *= MOST_STEPS);
    return rows.length > 0;
  }
}
