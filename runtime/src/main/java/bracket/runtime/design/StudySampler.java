package bracket.runtime.design;

import bracket.compiler.design.Design;
import bracket.compiler.model.Limits;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.sample.Adjustment;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Resampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;

/**
 * Draws studies of any size from a sample, by unit or by cluster, with each arm's number fixed. In
 * a blocked study the blocks' sizes are random, and the arms' proportions are fixed within each.
 *
 * <p>With mixing t, a draw for any arm but the first comes from that arm with probability t, and
 * otherwise from the first (Kwon and Roth 2024, Section 4.1). At t = 0 the arms are alike.
 */
final class StudySampler {
  /** The rows of one unit or cluster, and how likely it is to be drawn. */
  private record Member(int[] rows, double mass) {}

  /** Where a fixed share of the draws comes from, and the arm they go to; -1 keeps their own. */
  private record Urn(
      int arm, double share, List<Member> members, SharedStateDiscreteSampler sampler) {
    static Urn of(int arm, double share, List<Member> members) {
      double[] masses = members.stream().mapToDouble(Member::mass).toArray();
      // Each study lends the sampler its own stream, so this one is never read.
      return new Urn(
          arm, share, members, AliasMethodDiscreteSampler.of(new SplitMix64(0L), masses));
    }
  }

  private final Sample source;
  private final Design design;
  private final boolean makesClusters;

  /** For a blocked study, those of one block are consecutive, an urn for each arm. */
  private final List<Urn> urns = new ArrayList<>();

  /**
   * A source without clusters gives each study clusters of the design's size, if it is asked to.
   */
  StudySampler(Sample source, Design design, double mixing, boolean isClustered) {
    this.source = source;
    this.design = design;
    makesClusters = isClustered && !source.isClustered();
    List<Member> all = members();
    if (all.stream().anyMatch(m -> Arrays.stream(m.rows).map(source::arm).distinct().count() > 1)) {
      if (design.isBlocked()) {
        throw new InvalidDesignException(
            "the pilot's clusters hold several arms, so 'blocked' cannot apply",
            "such clusters are drawn whole, as they are");
      } else if (mixing != 1 || design.hasAllocation()) {
        throw new InvalidDesignException(
            "the pilot's clusters hold several arms, so 'mixing' and 'allocation' cannot apply",
            "such clusters are drawn whole, as they are");
      }
      urns.add(Urn.of(-1, 1, scaled(all, 1)));
      return;
    }
    if (design.isBlocked()
        && all.stream()
            .anyMatch(m -> Arrays.stream(m.rows).map(this::block).distinct().count() > 1)) {
      throw new InvalidDesignException(
          "the pilot's clusters span covariate cells, so 'blocked' cannot apply",
          "a cluster is assigned whole, so it must lie in one block");
    }
    all.stream()
        .collect(Collectors.groupingBy(m -> block(m.rows[0]), TreeMap::new, Collectors.toList()))
        .forEach(
            (block, members) ->
                addUrns(
                    members,
                    design.isBlocked() ? mass(members) / mass(all) : 1,
                    design.allocation(block, source.graph().arms()),
                    mixing));
  }

  private int block(int row) {
    return design.isBlocked() ? source.graph().blockOf(source.cells()[row]) : 0;
  }

  /** An urn for each arm of a block that has some share of the study. */
  private void addUrns(List<Member> all, double part, List<Double> allocation, double mixing) {
    Map<Integer, List<Member>> byArm =
        all.stream().collect(Collectors.groupingBy(m -> source.arm(m.rows[0])));
    for (int arm = 0; arm < source.graph().arms(); arm++) {
      List<Member> own = Objects.requireNonNull(byArm.get(arm));
      double share = part * (allocation.isEmpty() ? mass(own) / mass(all) : allocation.get(arm));
      List<Member> members = new ArrayList<>(scaled(own, arm == 0 ? 1 : mixing));
      members.addAll(scaled(Objects.requireNonNull(byArm.get(0)), arm == 0 ? 0 : 1 - mixing));
      urns.add(Urn.of(arm, share, members));
    }
  }

  private boolean byCluster() {
    return source.isClustered();
  }

  private List<Member> members() {
    if (!byCluster()) {
      return IntStream.range(0, source.rows())
          .mapToObj(row -> new Member(new int[] {row}, source.counts()[row]))
          .toList();
    }
    return IntStream.range(0, source.rows())
        .boxed()
        .collect(
            Collectors.groupingBy(row -> source.clusters()[row], TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(rows -> new Member(rows.stream().mapToInt(row -> row).toArray(), 1))
        .toList();
  }

  private static double mass(List<Member> members) {
    return members.stream().mapToDouble(Member::mass).sum();
  }

  private static List<Member> scaled(List<Member> members, double total) {
    double factor = total / mass(members);
    return total == 0
        ? List.of()
        : members.stream().map(m -> new Member(m.rows, m.mass * factor)).toList();
  }

  /** The population that the studies are drawn from: its counts are the expected ones. */
  Sample expected() {
    Rows rows = new Rows();
    for (Urn urn : urns) {
      for (Member member : urn.members) {
        for (int row : member.rows) {
          double units = byCluster() ? source.counts()[row] : 1;
          rows.add(row, urn.arm, urn.share * member.mass * units, 0);
        }
      }
    }
    return rows.sample(false);
  }

  /** Each urn's draws, by largest remainders. */
  int[] split(int size) {
    int[] draws =
        urns.stream().mapToInt(urn -> (int) (size * urn.share + Tolerance.NEGLIGIBLE)).toArray();
    IntStream.range(0, draws.length)
        .boxed()
        .sorted(
            Comparator.comparingLong(i -> Math.round(1e6 * (draws[i] - size * urns.get(i).share))))
        .limit(Math.max(0, size - Arrays.stream(draws).sum()))
        .toList()
        .forEach(i -> draws[i]++);
    if (Arrays.stream(draws).anyMatch(n -> n < 2)) {
      throw new InvalidDesignException(
          "a study of size " + size + " would have fewer than 2 in some arm", "");
    }
    double each = byCluster() ? source.units() / source.clusterCount() : design.clusterSize();
    if ((byCluster() || makesClusters) && size * each > Limits.STUDY_SIZE) {
      throw new InvalidDesignException(
          "a study of " + size + " clusters would have over " + Limits.STUDY_SIZE + " units",
          "where the data are clustered, sizes count clusters");
    }
    return draws;
  }

  /**
   * Each urn's draws in a blocked study. A block's odd units go to its arms by systematic sampling.
   */
  private int[] splitByBlock(int size, UniformRandomProvider random) {
    int arms = source.graph().arms();
    int[] draws = new int[urns.size()];
    long left = size;
    double rest = 1;
    for (int first = 0; first < draws.length; first += arms) {
      double share = urns.subList(first, first + arms).stream().mapToDouble(Urn::share).sum();
      long units =
          first + arms == draws.length ? left : Resampler.binomial(random, left, share / rest);
      left -= units;
      rest -= share;
      double reached = random.nextDouble();
      for (int urn = first; urn < first + arms; urn++) {
        double next = reached + (double) units * urns.get(urn).share / share;
        draws[urn] = (int) next - (int) reached;
        reached = next;
      }
    }
    return draws;
  }

  Sample draw(int size, UniformRandomProvider random) {
    int[] draws = design.isBlocked() ? splitByBlock(size, random) : split(size);
    Rows rows = new Rows();
    int cluster = 0;
    for (int i = 0; i < draws.length; i++) {
      Urn urn = urns.get(i);
      SharedStateDiscreteSampler sampler = urn.sampler.withUniformRandomProvider(random);
      if (byCluster()) {
        for (int n = 0; n < draws[i]; n++, cluster++) {
          for (int row : urn.members.get(sampler.sample()).rows) {
            rows.add(row, urn.arm, source.counts()[row], cluster);
          }
        }
      } else if (makesClusters) {
        // Two units both copy their cluster's draw with probability icc, which is then the
        // correlation of anything about them.
        int clusterSize = design.clusterSize();
        double copying = Math.sqrt(design.icc());
        for (int n = 0; n < draws[i]; n++, cluster++) {
          int shared = sampler.sample();
          tally(
              urn,
              clusterSize,
              () -> random.nextDouble() < copying ? shared : sampler.sample(),
              cluster,
              rows);
        }
      } else {
        tally(urn, draws[i], sampler::sample, 0, rows);
      }
    }
    return rows.sample(byCluster() || makesClusters);
  }

  private static void tally(Urn urn, int units, IntSupplier next, int cluster, Rows rows) {
    int[] times = new int[urn.members.size()];
    for (int unit = 0; unit < units; unit++) {
      times[next.getAsInt()]++;
    }
    for (int member = 0; member < times.length; member++) {
      if (times[member] > 0) {
        rows.add(urn.members.get(member).rows[0], urn.arm, times[member], cluster);
      }
    }
  }

  /** Rows of the source, gathered into another sample. */
  private final class Rows {
    private record Taken(int row, int cell, double count, int cluster) {}

    private final List<Taken> taken = new ArrayList<>();

    void add(int row, int arm, double count, int cluster) {
      int perArm = source.graph().cells();
      int cell = source.cells()[row];
      taken.add(new Taken(row, arm < 0 ? cell : arm * perArm + cell % perArm, count, cluster));
    }

    Sample sample(boolean clustered) {
      Adjustment adjustment = source.adjustment();
      return new Sample(
          source.graph(),
          taken.stream().mapToInt(Taken::cell).toArray(),
          taken.stream().mapToDouble(Taken::count).toArray(),
          pick(source.weights()),
          clustered ? taken.stream().mapToInt(Taken::cluster).toArray() : new int[0],
          taken.stream().map(t -> source.outcomes()[t.row]).toArray(double[][]::new),
          adjustment == null
              ? null
              : adjustment.ofRows(taken.stream().mapToInt(Taken::row).toArray()));
    }

    private double[] pick(double[] column) {
      return taken.stream().mapToDouble(t -> column[t.row]).toArray();
    }
  }
}
