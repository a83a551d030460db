package bracket.runtime.sampling;

import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Subsamples all arms together, in a time that grows with the subsample and not with the sample.
 */
public final class PooledSubsampler implements Subsampler {
  private final double[] counts;
  // How many units lie in each row and those before it.
  private final long[] reach;
  private final int[][] members;

  public PooledSubsampler(SamplingDesign design) {
    counts = design.counts();
    reach = Arrays.stream(counts).mapToLong(count -> (long) count).toArray();
    Arrays.parallelPrefix(reach, Long::sum);
    int[] clusters = design.clusters();
    members =
        IntStream.range(0, clusters.length)
            .boxed()
            .collect(Collectors.groupingBy(row -> clusters[row], TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(rows -> rows.stream().mapToInt(row -> row).toArray())
            .toArray(int[][]::new);
  }

  private boolean isClustered() {
    return members.length > 0;
  }

  @Override
  public long size() {
    return isClustered() ? members.length : reach[reach.length - 1];
  }

  @Override
  public Subsample subsample(UniformRandomProvider random, long wanted) {
    int size = Math.toIntExact(wanted);
    long[] drawn = distinct(size, size(), random);
    if (isClustered()) {
      int[] rows =
          Arrays.stream(drawn)
              .mapToInt(c -> (int) c)
              .flatMap(c -> Arrays.stream(members[c]))
              .sorted()
              .toArray();
      return new Subsample(rows, Vectors.pick(counts, rows));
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
    return new Subsample(Arrays.copyOf(rows, last + 1), Arrays.copyOf(taken, last + 1));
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
