package bracket.compiler.program;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A source of a program's columns, of which there may be too many to list. */
public interface Columns {
  /**
   * Up to {@code most} columns of low reduced cost {@code costWeight * cost - prices . column}. The
   * least of all is always among them, so they prove or disprove that the prices are feasible.
   */
  List<Column> cheapest(double costWeight, double[] prices, int most);

  /** Every distinct column, if there are at most {@code limit}. */
  Optional<List<Column>> listed(int limit);

  /** The columns of the given response types, skipping any that this source does not have. */
  default List<Column> of(Collection<int[]> types) {
    return List.of();
  }

  /** The same columns with weights, if their sum can be taken without listing them. */
  default Optional<GibbsColumns> gibbs() {
    return Optional.empty();
  }

  /** The same columns, in the smallest sources that can be priced or listed by themselves. */
  default List<Columns> split() {
    return List.of(this);
  }
}
