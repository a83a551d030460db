package bracket.runtime.polyhedra;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the facets that share at least so many generators with a given one. It keeps a counter for
 * every facet in bit planes, 64 to a word, and adds generators to them by carry-save adders.
 */
final class Overlaps {
  /** Generators are added in groups of 2 to this power, with one ripple of the carry for each. */
  private static final int GROUP = 3;

  private final Incidence incidence;
  private final int least;
  private final WorkBudget budget;

  /** For each generator, the facets that it lies on. */
  private final long[][] columns;

  private final long[][] planes;
  private final long[][] carries;
  private final long[] none;
  private BitSet generators = new BitSet();
  private int next;

  Overlaps(Incidence incidence, int generators, int least, WorkBudget budget) {
    this.incidence = incidence;
    this.least = least;
    this.budget = budget;
    columns = incidence.columns(generators, budget);
    none = new long[(incidence.rows() + 63) / 64];
    planes = new long[planesFor(generators)][none.length];
    carries = new long[2 * GROUP][none.length];
  }

  private static int planesFor(int largest) {
    return Math.max(GROUP + 1, 33 - Integer.numberOfLeadingZeros(largest));
  }

  /** Fills {@code found} with them, and says how many there are. */
  int find(int facet, int[] found) {
    generators = incidence.get(facet);
    int count = generators.cardinality();
    int used = planesFor(Math.max(least, count - least));
    // Each counter starts at minus the number needed, so its sign bit clears when that is reached.
    for (int plane = 0; plane < used; plane++) {
      Arrays.fill(planes[plane], -(long) (-least >> plane & 1));
    }
    for (next = generators.nextSetBit(0); next >= 0; ) {
      long[] carry = addGroup(GROUP, 0);
      for (int plane = GROUP; plane < used; plane++) {
        ripple(planes[plane], carry);
      }
    }
    budget.spend((count + 8L) * (8 + none.length / 2));
    int size = 0;
    for (int block = 0; block < none.length; block++) {
      for (long reached = ~planes[used - 1][block]; reached != 0; reached &= reached - 1) {
        int other = 64 * block + Long.numberOfTrailingZeros(reached);
        if (other < incidence.rows() && other != facet) {
          found[size++] = other;
        }
      }
    }
    return size;
  }

  /** Adds the next 2^level generators to the planes below that level, and gives the carry. */
  private long[] addGroup(int level, int slot) {
    if (next < 0) {
      return none;
    } else if (level == 0) {
      long[] column = columns[next];
      next = generators.nextSetBit(next + 1);
      return column;
    }
    long[] carry = carries[2 * (level - 1) + slot];
    addTwo(planes[level - 1], addGroup(level - 1, 0), addGroup(level - 1, 1), carry);
    return carry;
  }

  private static void addTwo(long[] plane, long[] a, long[] b, long[] carry) {
    for (int i = 0; i < carry.length; i++) {
      long odd = a[i] ^ b[i];
      carry[i] = (a[i] & b[i]) | (odd & plane[i]);
      plane[i] ^= odd;
    }
  }

  private static void ripple(long[] plane, long[] carry) {
    for (int i = 0; i < carry.length; i++) {
      long before = plane[i];
      long in = carry[i];
      plane[i] = before ^ in;
      carry[i] = before & in;
    }
  }
}
