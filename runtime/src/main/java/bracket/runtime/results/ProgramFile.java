package bracket.runtime.results;

import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A program to export, with all of its columns. One that cannot be exported has no rows, and its
 * comments say why.
 *
 * @param name such as {@code ate.lower}
 * @param isPartial whether it has only the columns that were generated for these data
 */
public record ProgramFile(
    String name,
    List<String> comments,
    boolean isPartial,
    boolean maximise,
    List<Constraint> rows,
    List<Unknown> columns) {
  public static final String PARTIAL =
      "The columns were generated: no other column improves the optimum on these data, but one"
          + " may on other data.";

  /** A row that equals its bound, or is at most it. */
  public record Constraint(String name, boolean isEquality, double bound) {}

  /** A non-negative variable, with its cost and its entries. */
  public record Unknown(String name, double cost, int[] rows, double[] values) {}

  public static ProgramFile none(String name, String why) {
    return new ProgramFile(name, List.of(why), false, false, List.of(), List.of());
  }

  /** A badly scaled row is divided by its unit, since other solvers drop tiny entries. */
  public static ProgramFile of(
      String name,
      List<String> comments,
      boolean isPartial,
      Program program,
      List<Column> columns,
      Function<Column, String> nameOf) {
    return new ProgramFile(
        name,
        comments,
        isPartial,
        program.scale() < 0,
        program.rows().stream()
            .map(row -> new Constraint(row.name(), row.isEquality(), row.bound() / row.unit()))
            .toList(),
        columns.stream()
            .map(
                c ->
                    new Unknown(
                        nameOf.apply(c),
                        c.cost() * program.scale(),
                        c.rows(),
                        IntStream.range(0, c.rows().length)
                            .mapToDouble(
                                k -> c.values()[k] / program.rows().get(c.rows()[k]).unit())
                            .toArray()))
            .toList());
  }
}
