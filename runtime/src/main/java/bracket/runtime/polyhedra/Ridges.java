package bracket.runtime.polyhedra;

import java.util.stream.IntStream;

/**
 * Finds the pairs of facets that meet in a ridge: those whose common generators lie on no third
 * facet together.
 *
 * <p>The cones of response types are so degenerate that counting common generators rules out few
 * pairs. But the third facet that rules out one partner of a facet tends to rule out many, so such
 * witnesses are remembered and tried first.
 */
final class Ridges {
  /** Takes a broken facet and a kept one. */
  interface Sink {
    void accept(int lost, int kept);
  }

  private final long[] bits;
  private final int stride;
  private final int words;
  private final int facets;
  private final int least;
  private final Budget budget;
  private final long[] common;
  private final int[] witnesses;
  private int known;
  private long steps;

  Ridges(Incidence incidence, int generators, int dimension, Budget budget) {
    bits = incidence.bits();
    stride = incidence.words();
    words = (generators + 63) / 64;
    facets = incidence.rows();
    least = dimension - 2;
    this.budget = budget;
    common = new long[words];
    witnesses = new int[facets];
  }

  void between(int[] sides, Sink sink) {
    int[] kept = IntStream.range(0, facets).filter(f -> sides[f] > 0).toArray();
    for (int lost = 0; lost < facets; lost++) {
      if (sides[lost] < 0) {
        known = 0;
        for (int other : kept) {
          if (meet(lost, other)) {
            sink.accept(lost, other);
          }
        }
        budget.spend(steps + (long) kept.length * words);
        steps = 0;
      }
    }
  }

  private boolean meet(int a, int b) {
    int count = 0;
    for (int w = 0; w < words; w++) {
      common[w] = bits[a * stride + w] & bits[b * stride + w];
      count += Long.bitCount(common[w]);
    }
    if (count < least) {
      return false;
    }
    for (int i = 0; i < known; i++) {
      int witness = witnesses[i];
      if (holdsCommon(witness) && witness != b) {
        witnesses[i] = witnesses[i / 2];
        witnesses[i / 2] = witness;
        steps += i + words;
        return false;
      }
    }
    steps += known;
    for (int third = 0; third < facets; third++) {
      if (holdsCommon(third) && third != a && third != b) {
        witnesses[known++] = third;
        steps += third;
        return false;
      }
    }
    steps += facets;
    return true;
  }

  private boolean holdsCommon(int facet) {
    int at = facet * stride;
    for (int w = 0; w < words; w++) {
      if ((common[w] & ~bits[at + w]) != 0) {
        return false;
      }
    }
    return true;
  }
}
