package bracket.runtime.data;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rows and units of one group, such as those used: in all, by arm, and by each level. */
final class UnitCounts {
  private static final long[] NONE = new long[2];

  private final CountedVariables counted;
  private final long[][] byLevel;
  private final Map<Long, long[]> byArm = new TreeMap<>();
  private long rows;
  private long units;

  UnitCounts(CountedVariables counted) {
    this.counted = counted;
    byLevel = new long[counted.requests().size()][];
    for (int place : counted.discrete()) {
      byLevel[place] = new long[counted.variable(place).size()];
    }
  }

  /** Counts a row. A level that is not known is NaN. */
  void add(double[] levels, long count) {
    rows++;
    units += count;
    for (int place : counted.discrete()) {
      if (!Double.isNaN(levels[place])) {
        byLevel[place][(int) levels[place]] += count;
      }
    }
    long arm = counted.arm(levels);
    if (arm >= 0) {
      long[] sizes = byArm.computeIfAbsent(arm, first -> new long[2]);
      sizes[0]++;
      sizes[1] += count;
    }
  }

  long rows() {
    return rows;
  }

  long units() {
    return units;
  }

  long unitsAt(int place, int level) {
    return byLevel[place][level];
  }

  List<Long> arms() {
    return List.copyOf(byArm.keySet());
  }

  long rowsIn(long arm) {
    return byArm.getOrDefault(arm, NONE)[0];
  }

  long unitsIn(long arm) {
    return byArm.getOrDefault(arm, NONE)[1];
  }
}
