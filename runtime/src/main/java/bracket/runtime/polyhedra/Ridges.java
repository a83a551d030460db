package bracket.runtime.polyhedra;

import java.util.Arrays;

/**
 * Finds the pairs of facets that meet in a ridge: those whose common generators lie on no third
 * facet together.
 *
 * <p>A ridge holds at least dimension - 2 generators, so only the facets that share that many with
 * a broken facet can be its partners, or rule one out. They are found 64 at a time, by counting in
 * bit planes. Among them, a third facet that rules out one partner tends to rule out many, so such
 * witnesses are remembered and tried first.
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
  private final int facets;
  private final int least;
  private final Budget budget;

  /** For each generator, the facets that it lies on. */
  private final long[][] columns;

  private final long[][] planes;
  private final long[] carry;
  private final long[] common;
  private final int[] near;
  private final int[] witnesses;
  private int nearCount;
  private int known;
  private long steps;

  Ridges(Incidence incidence, int generators, int dimension, Budget budget) {
    this.incidence = incidence;
    this.budget = budget;
    bits = incidence.bits();
    stride = incidence.words();
    words = (generators + 63) / 64;
    facets = incidence.rows();
    least = Math.max(0, dimension - 2);
    columns = incidence.columns(generators, budget);
    carry = new long[(facets + 63) / 64];
    planes = new long[33 - Integer.numberOfLeadingZeros(generators)][carry.length];
    common = new long[words];
    near = new int[facets];
    witnesses = new int[facets];
  }

  void between(int[] sides, Sink sink) {
    for (int lost = 0; lost < facets; lost++) {
      if (sides[lost] < 0) {
        findNear(lost);
        known = 0;
        for (int i = 0; i < nearCount; i++) {
          if (sides[near[i]] > 0 && meet(lost, near[i])) {
            sink.accept(lost, near[i]);
          }
        }
        budget.spend(steps + nearCount);
        steps = 0;
      }
    }
  }

  /**
   * Each counter starts at minus the number needed, so its sign bit clears when that is reached.
   */
  private void findNear(int facet) {
    int[] generators = incidence.get(facet).stream().toArray();
    int used = 33 - Integer.numberOfLeadingZeros(Math.max(least, generators.length - least));
    for (int plane = 0; plane < used; plane++) {
      Arrays.fill(planes[plane], -(long) (-least >> plane & 1));
    }
    int next = 0;
    for (; next + 1 < generators.length; next += 2) {
      addTwo(planes[0], columns[generators[next]], columns[generators[next + 1]]);
      ripple(used);
    }
    if (next < generators.length) {
      addTwo(planes[0], columns[generators[next]], new long[carry.length]);
      ripple(used);
    }
    steps += (long) generators.length * used * carry.length / 8;
    nearCount = 0;
    for (int block = 0; block < carry.length; block++) {
      for (long reached = ~planes[used - 1][block]; reached != 0; reached &= reached - 1) {
        int other = 64 * block + Long.numberOfTrailingZeros(reached);
        if (other < facets && other != facet) {
          near[nearCount++] = other;
        }
      }
    }
  }

  private void addTwo(long[] plane, long[] a, long[] b) {
    long[] out = carry;
    for (int i = 0; i < out.length; i++) {
      long odd = a[i] ^ b[i];
      out[i] = (a[i] & b[i]) | (odd & plane[i]);
      plane[i] ^= odd;
    }
  }

  private void ripple(int used) {
    for (int plane = 1; plane < used; plane++) {
      addCarry(planes[plane], carry);
    }
  }

  private static void addCarry(long[] plane, long[] carry) {
    for (int i = 0; i < carry.length; i++) {
      long before = plane[i];
      plane[i] = before ^ carry[i];
      carry[i] &= before;
    }
  }

  private boolean meet(int a, int b) {
    for (int w = 0; w < words; w++) {
      common[w] = bits[a * stride + w] & bits[b * stride + w];
    }
    steps += words;
    for (int i = 0; i < known; i++) {
      int witness = witnesses[i];
      if (holdsCommon(witness) && witness != b) {
        witnesses[i] = witnesses[i / 2];
        witnesses[i / 2] = witness;
        steps += i;
        return false;
      }
    }
    steps += known;
    for (int i = 0; i < nearCount; i++) {
      if (holdsCommon(near[i]) && near[i] != b) {
        witnesses[known++] = near[i];
        steps += i;
        return false;
      }
    }
    steps += nearCount;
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
