package bracket.compiler.program;

import bracket.compiler.types.ModelTooLargeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A linear program: minimise the cost of non-negative columns subject to the rows.
 *
 * @param scale the least cost times this is the value asked for; it is negative for a maximum
 * @param unit what the cost's tolerances are relative to: see {@link Scaling#unit}
 */
public record Program(List<Row> rows, List<Columns> sources, double scale, double unit) {
  /** The most rows of a program, or of one {@link Part} of it. */
  public static final int ROWS = 10_100;

  /** The most rows for which a square matrix of that order is held, or many solves are made. */
  public static final int DENSE_ROWS = 1_500;

  public Program {
    if (rows.size() > ROWS && sources.stream().noneMatch(Part.class::isInstance)) {
      throw new ModelTooLargeException(
          String.format(
              Locale.ROOT,
              "this model is beyond reach: its program has %,d rows, and the limit is %,d",
              rows.size(),
              ROWS));
    }
  }

  public Program(List<Row> rows, List<Columns> sources, double scale) {
    this(rows, sources, scale, 1);
  }

  /** The least unit of the cost and the rows; it is below one if any of them is wide. */
  public double finestUnit() {
    double finest = unit;
    for (Row row : rows) {
      finest = Math.min(finest, row.unit());
    }
    return finest;
  }

  /** Low-cost columns from every source; see {@link Columns#cheapest}. */
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    List<Column> columns = new ArrayList<>();
    for (Columns source : sources) {
      columns.addAll(source.cheapest(costWeight, prices, most));
    }
    return columns;
  }

  public Optional<List<Column>> listed(int limit) {
    List<Column> columns = new ArrayList<>();
    for (Columns source : sources) {
      Optional<List<Column>> listed = source.listed(limit);
      if (listed.isEmpty()) {
        return listed;
      }
      columns.addAll(listed.get());
    }
    return Optional.of(columns);
  }

  /** With some more columns. */
  public Program with(List<Column> columns) {
    return new Program(
        rows,
        Stream.concat(sources.stream(), Stream.of(new ListedColumns(columns))).toList(),
        scale,
        unit);
  }

  public double[] bounds() {
    return rows.stream().mapToDouble(Row::bound).toArray();
  }
}
