package bracket.runtime.sampling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;

/**
 * Draws units, or whole clusters, and returns how many of each row's units were drawn. It draws
 * within strata (the arms), unless some cluster spans two.
 *
 * <p>Strata and their members are taken in order of size, so that recoding a variable's values,
 * even reversing them, gives the same draws as far as the sizes tell them apart.
 */
public final class Resampler implements Subsampler {
  private static final int UNITS_PER_MEMBER = 30;

  /** Rows or clusters, with the running total of their independent units. */
  private record Stratum(int[] members, long[] totals) {
    long size() {
      return totals[totals.length - 1];
    }

    int memberAt(long unit) {
      int found = size() == members.length ? (int) unit : Arrays.binarySearch(totals, unit + 1);
      return members[found >= 0 ? found : -found - 1];
    }
  }

  private final double[] counts;
  private final int[] clusters;
  private final int groups;
  private final boolean nested;
  private final List<Stratum> strata;

  /** Each array has an entry for each row; {@code clusters} is empty if units are independent. */
  public Resampler(double[] counts, int[] clusters, int[] strata) {
    this.counts = counts;
    this.clusters = clusters;
    groups = clusters.length == 0 ? counts.length : Arrays.stream(clusters).max().orElseThrow() + 1;
    int[] stratumOf = new int[groups];
    double[] sizes = new double[groups];
    boolean spans = false;
    for (int row = 0; row < counts.length; row++) {
      spans |= counts[row] > 0 && sizes[group(row)] > 0 && stratumOf[group(row)] != strata[row];
      stratumOf[group(row)] = counts[row] > 0 ? strata[row] : stratumOf[group(row)];
      sizes[group(row)] += counts[row];
    }
    nested = !spans;
    Map<Integer, List<Integer>> members =
        IntStream.range(0, groups)
            .filter(g -> sizes[g] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(g -> sizes[g]))
            .collect(
                Collectors.groupingBy(
                    g -> nested ? stratumOf[g] : 0, TreeMap::new, Collectors.toList()));
    this.strata =
        members.values().stream()
            .map(
                list -> {
                  long[] totals =
                      list.stream()
                          .mapToLong(g -> clusters.length == 0 ? (long) sizes[g] : 1)
                          .toArray();
                  for (int i = 1; i < totals.length; i++) {
                    totals[i] += totals[i - 1];
                  }
                  return new Stratum(list.stream().mapToInt(g -> g).toArray(), totals);
                })
            .sorted(Comparator.comparingLong(Stratum::size))
            .toList();
  }

  private int group(int row) {
    return clusters.length == 0 ? row : clusters[row];
  }

  /** Whether every cluster lies in one stratum. */
  public boolean isNested() {
    return nested;
  }

  @Override
  public long size() {
    return strata.stream().mapToLong(Stratum::size).sum();
  }

  /** A bootstrap sample of the original size. */
  public double[] bootstrap(UniformRandomProvider random) {
    return bootstrap(random, size());
  }

  /** So many units or clusters with replacement, shared among the strata by their sizes. */
  public double[] bootstrap(UniformRandomProvider random, long wanted) {
    double[] drawn = new double[groups];
    for (Stratum stratum : strata) {
      long left = share(stratum, wanted);
      if (left <= (long) UNITS_PER_MEMBER * stratum.members.length) {
        for (long i = 0; i < left; i++) {
          drawn[stratum.memberAt(random.nextLong(stratum.size()))]++;
        }
        continue;
      }
      long before = 0;
      for (int i = 0; i < stratum.members.length; i++) {
        long taken =
            binomial(
                random, left, (double) (stratum.totals[i] - before) / (stratum.size() - before));
        drawn[stratum.members[i]] = (double) taken;
        left -= taken;
        before = stratum.totals[i];
      }
    }
    return byRow(drawn);
  }

  /** About so many units or clusters without replacement, by Floyd's method. */
  @Override
  public Subsample subsample(UniformRandomProvider random, long wanted) {
    double[] drawn = new double[groups];
    for (Stratum stratum : strata) {
      Set<Long> chosen = new HashSet<>();
      for (long last = stratum.size() - Math.min(stratum.size(), share(stratum, wanted));
          last < stratum.size();
          last++) {
        long unit = random.nextLong(last + 1);
        unit = chosen.contains(unit) ? last : unit;
        chosen.add(unit);
        drawn[stratum.memberAt(unit)]++;
      }
    }
    return Subsample.of(byRow(drawn));
  }

  private long share(Stratum stratum, long wanted) {
    return Math.max(1, Math.round((double) wanted / size() * stratum.size()));
  }

  private double[] byRow(double[] drawn) {
    if (clusters.length == 0) {
      return drawn;
    }
    double[] rows = new double[counts.length];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = counts[row] * drawn[clusters[row]];
    }
    return rows;
  }

  /** Exact for any size: the median of n uniforms is a beta variate, and splits the rest in two. */
  public static long binomial(UniformRandomProvider random, long trials, double probability) {
    if (probability >= 1) {
      return trials;
    }
    long successes = 0;
    long n = trials;
    double p = probability;
    while (n > UNITS_PER_MEMBER) {
      long rank = 1 + n / 2;
      double median = ChengBetaSampler.of(random, (double) rank, (double) (n + 1 - rank)).sample();
      if (median >= p) {
        n = rank - 1;
        p /= median;
      } else {
        successes += rank;
        n -= rank;
        p = (p - median) / (1 - median);
      }
    }
    for (long i = 0; i < n; i++) {
      successes += random.nextDouble() < p ? 1 : 0;
    }
    return successes;
  }
}
