package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each grid's table for each bound, laid out as Tables 2 to 5 of Huber and Lafférs (2022). */
public record Grids(List<Table> value) implements Detail.Plain {

  /**
   * One bound in one grid.
   *
   * @param rows the subsets of assumptions, such as {@code A1 + A3}
   * @param columns the entropies
   */
  public record Table(
      String name,
      String of,
      List<String> rows,
      List<String> columns,
      List<Cell> cells,
      List<String> notes) {}

  /** The bound with one subset of assumptions relaxed by one entropy. */
  public record Cell(
      String row,
      String column,
      List<String> relaxing,
      Status status,
      @Nullable String message,
      Finding finding,
      List<Detail> details) {}

  @Override
  public String key() {
    return "grids";
  }
}
