package bracket.compiler.program;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One outcome of a cell's units, in rising order.
 *
 * @param units the place of each among the cell's values
 * @param below the share before each, and lastly that of all
 */
record SortedValues(int[] units, double[] values, double[] below) {
  static SortedValues of(ObservedDistribution.Values cell, int outcome) {
    int size = cell.shares().length;
    double[] values = new double[size];
    Arrays.setAll(values, unit -> cell.outcomes()[unit][outcome] + 0.0);
    int[] units = IntStream.range(0, size).toArray();
    if (IntStream.range(1, size).anyMatch(unit -> values[unit] < values[unit - 1])) {
      Arrays.sort(values);
      int[] taken = new int[size];
      for (int unit = 0; unit < size; unit++) {
        int last = count(values, cell.outcomes()[unit][outcome]) - 1;
        units[last - taken[last]++] = unit;
      }
    }
    double[] below = new double[size + 1];
    double lost = 0;
    for (int k = 0; k < size; k++) {
      // Kahan's sum, so that a million shares still add up to one.
      double term = cell.shares()[units[k]] - lost;
      below[k + 1] = below[k] + term;
      lost = (below[k + 1] - below[k]) - term;
    }
    return new SortedValues(units, values, below);
  }

  /** How many are at most a number. */
  int count(double most) {
    return count(values, most);
  }

  static int count(double[] sorted, double most) {
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= most) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  double[] distinct() {
    return IntStream.range(0, values.length)
        .filter(k -> k == 0 || values[k] > values[k - 1])
        .mapToDouble(k -> values[k])
        .toArray();
  }
}
