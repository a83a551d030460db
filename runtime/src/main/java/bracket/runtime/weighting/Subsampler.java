package bracket.runtime.weighting;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Draws units, or whole clusters, without replacement. */
final class Subsampler {
  private final Units units;
  // How many units lie in each row and those before it.
  private final long[] reach;
  private final int[][] members;

  Subsampler(Survey survey) {
    units = survey.units();
    reach = Arrays.stream(units.counts()).mapToLong(count -> (long) count).toArray();
    Arrays.parallelPrefix(reach, Long::sum);
    int[] clusters = survey.clusters();
    members =
        IntStream.range(0, clusters.length)
            .boxed()
            .collect(Collectors.groupingBy(row -> clusters[row], TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(rows -> rows.stream().mapToInt(row -> row).toArray())
            .toArray(int[][]::new);
  }

  boolean isClustered() {
    return members.length > 0;
  }

  /** How many there are to draw from. */
  long population() {
    return isClustered() ? members.length : reach[reach.length - 1];
  }

  Units draw(int size, UniformRandomProvider random) {
    long[] drawn = distinct(size, population(), random);
    if (isClustered()) {
      int[] rows =
          Arrays.stream(drawn)
              .mapToInt(c -> (int) c)
              .flatMap(c -> Arrays.stream(members[c]))
              .sorted()
              .toArray();
      return units.take(rows, Units.pick(units.counts(), rows));
    }
    int[] rows = new int[Math.min(size, reach.length)];
    double[] taken = new double[rows.length];
    int last = -1;
    for (long unit : drawn) {
      if (last < 0 || unit >= reach[rows[last]]) {
        int found = Arrays.binarySearch(reach, unit + 1);
        rows[++last] = found >= 0 ? found : -found - 1;
      }
      taken[last]++;
    }
    return units.take(Arrays.copyOf(rows, last + 1), Arrays.copyOf(taken, last + 1));
  }

  /** A sorted sample of the numbers below a limit. The library's samplers list them all first. */
  static long[] distinct(int size, long limit, UniformRandomProvider random) {
    long[] drawn = new long[size];
    int have = 0;
    if (limit < 8L * size) {
      for (long next = 0; have < size; next++) {
        if (random.nextLong(limit - next) < size - have) {
          drawn[have++] = next;
        }
      }
    }
    while (have < size) {
      for (int i = have; i < size; i++) {
        drawn[i] = random.nextLong(limit);
      }
      Arrays.sort(drawn);
      have = 1;
      for (int i = 1; i < size; i++) {
        if (drawn[i] != drawn[have - 1]) {
          drawn[have++] = drawn[i];
        }
      }
    }
    return drawn;
  }
}
