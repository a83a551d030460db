package bracket.runtime.polyhedra;

/**
 * Finds the pairs of facets that meet in a ridge: those whose common generators lie on no third
 * facet together.
 *
 * <p>A ridge holds at least dimension - 2 generators, so only the facets that share that many with
 * a broken facet can be its partners, or rule one out. Among them, a third facet that rules out one
 * partner tends to rule out many, so such witnesses are remembered and tried first.
 */
final class Ridges {
  /** Takes a broken facet and a kept one. */
  interface Sink {
    void accept(int lost, int kept);
  }

  private final Incidence incidence;
  private final long[] bits;
  private final int stride;
  private final int words;
  private final WorkBudget budget;
  private final Overlaps overlaps;
  private final int[] near;

  /**
   * For each candidate facet, the generators it shares with the violated one, ORed into one word as
   * a quick filter for subset tests.
   */
  private final long[] folded;

  private final long[] common;
  private final int[] witnesses;
  private int nearCount;
  private int known;
  private long steps;

  Ridges(Incidence incidence, int generators, int dimension, WorkBudget budget) {
    this.incidence = incidence;
    this.budget = budget;
    bits = incidence.bits();
    stride = incidence.words();
    words = (generators + 63) / 64;
    overlaps = new Overlaps(incidence, generators, Math.max(0, dimension - 2), budget);
    common = new long[words];
    near = new int[incidence.rows()];
    folded = new long[near.length];
    witnesses = new int[near.length];
  }

  void between(int[] sides, Sink sink) {
    for (int lost = 0; lost < incidence.rows(); lost++) {
      if (sides[lost] < 0) {
        nearCount = overlaps.find(lost, near);
        fold(lost);
        known = 0;
        for (int i = 0; i < nearCount; i++) {
          if (sides[near[i]] > 0 && meets(lost, i)) {
            sink.accept(lost, near[i]);
          }
        }
        budget.spend(steps + 2L * nearCount * words);
        steps = 0;
      }
    }
  }

  private void fold(int facet) {
    for (int i = 0; i < nearCount; i++) {
      long word = 0;
      for (int w = 0; w < words; w++) {
        word = Long.rotateLeft(word, 13) | (bits[facet * stride + w] & bits[near[i] * stride + w]);
      }
      folded[i] = word;
    }
  }

  /**
   * The combinatorial adjacency test. The partner and the witnesses are indices into {@link #near}.
   */
  private boolean meets(int facet, int partner) {
    for (int w = 0; w < words; w++) {
      common[w] = bits[facet * stride + w] & bits[near[partner] * stride + w];
    }
    long word = folded[partner];
    for (int i = 0; i < known; i++) {
      int witness = witnesses[i];
      if ((word & ~folded[witness]) == 0 && witness != partner && holdsCommon(near[witness])) {
        witnesses[i] = witnesses[i / 2];
        witnesses[i / 2] = witness;
        steps += i + words;
        return false;
      }
    }
    steps += known;
    for (int i = 0; i < nearCount; i++) {
      if ((word & ~folded[i]) == 0 && i != partner && holdsCommon(near[i])) {
        witnesses[known++] = i;
        steps += i / 2;
        return false;
      }
    }
    steps += nearCount / 2;
    return true;
  }

  private boolean holdsCommon(int facet) {
    steps += words;
    long outside = 0;
    for (int w = 0; w < words; w++) {
      outside |= common[w] & ~bits[facet * stride + w];
    }
    return outside == 0;
  }
}
