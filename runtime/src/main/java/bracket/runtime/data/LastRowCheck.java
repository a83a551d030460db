package bracket.runtime.data;

import bracket.compiler.model.Domain;
import bracket.compiler.numerics.Tolerance;
import java.util.List;

/** Warns of a last row that has no word such as "Total", but holds the sum of the rows above. */
final class LastRowCheck {
  /** Among fewer rows, a number is too often the sum of the others by chance. */
  private static final int FEWEST = 4;

  private LastRowCheck() {}

  /** {@code last} is the table's last row, already added to {@code tally}. */
  static void review(
      List<ColumnRequest> requests, double[] last, UnitGrouper tally, BoundColumns fields) {
    for (int place = 0; place < requests.size(); place++) {
      ColumnRequest request = requests.get(place);
      if ((request.domain() instanceof Domain.Real || request.kind() == ColumnRequest.Kind.NUMBER)
          && isSum(place, last[place], tally)) {
        fields.warn(
            "In the last row, '"
                + request.measure().text()
                + "' is the sum of all the rows above. If that is a row of totals, remove it.");
      }
    }
  }

  private static boolean isSum(int place, double value, UnitGrouper tally) {
    double[] sum = {0};
    double[] units = {0};
    double[] asLarge = {0};
    tally.forEach(
        (unit, times) -> {
          if (!Double.isNaN(unit[place])) {
            sum[0] += unit[place] * times;
            units[0] += times;
            asLarge[0] += Math.abs(unit[place]) >= Math.abs(value) ? times : 0;
          }
        });
    return units[0] > FEWEST
        && asLarge[0] == 1
        && Math.abs(sum[0] - 2 * value) <= Tolerance.NEGLIGIBLE * Math.abs(value);
  }
}
