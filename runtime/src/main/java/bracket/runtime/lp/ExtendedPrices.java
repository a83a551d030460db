package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/** Dual prices to about 32 digits, so that a reduced cost stays accurate when huge terms cancel. */
record ExtendedPrices(DD[] values) {
  private static final int MOST_LISTED = 100_000;

  static ExtendedPrices of(Solution solution) {
    double[] tails = solution.priceTails();
    return new ExtendedPrices(
        IntStream.range(0, solution.prices().length)
            .mapToObj(i -> DD.ofSum(solution.prices()[i], tails.length == 0 ? 0 : tails[i]))
            .toArray(DD[]::new));
  }

  double[] heads() {
    return Arrays.stream(values).mapToDouble(DD::hi).toArray();
  }

  double[] tails() {
    return Arrays.stream(values).mapToDouble(DD::lo).toArray();
  }

  double reducedCost(Column column, double costWeight) {
    DD reduced = DD.of(costWeight * column.cost());
    for (int k = 0; k < column.rows().length; k++) {
      reduced = reduced.subtract(values[column.rows()[k]].multiply(column.values()[k]));
    }
    return reduced.doubleValue();
  }

  /**
   * Columns among which is the cheapest, to within a tolerance. A source prices in doubles, so
   * where those are too coarse, response types are listed instead. A real outcome's values need no
   * list: they are only compared with a threshold.
   */
  List<Column> candidates(Program program, double costWeight, double tolerance, int most) {
    double[] heads = heads();
    double largest = Math.max(costWeight, Arrays.stream(heads).map(Math::abs).max().orElse(0));
    List<Column> columns = new ArrayList<>();
    for (Columns source :
        program.sources().stream().flatMap(own -> own.split().stream()).toList()) {
      List<Column> cheapest = source.cheapest(costWeight, heads, most);
      Optional<List<Column>> listed =
          Tolerance.ROUNDING * largest > tolerance
              ? source.listed(MOST_LISTED)
              : Optional.of(cheapest);
      if (listed.isEmpty() && cheapest.stream().anyMatch(column -> column.type() != null)) {
        throw new UnsolvedException("there are too many columns to list");
      }
      columns.addAll(listed.orElse(cheapest));
    }
    return columns;
  }
}
