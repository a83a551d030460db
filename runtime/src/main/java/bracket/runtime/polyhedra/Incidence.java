package bracket.runtime.polyhedra;

import java.util.Arrays;
import java.util.BitSet;

/** Which generators lie on which facets: a row of bits for each facet, all in one array. */
final class Incidence {
  private final int words;
  private long[] bits;
  private int rows;

  Incidence(int generators) {
    this(generators / 64 + 1, 16);
  }

  private Incidence(int words, int room) {
    this.words = words;
    bits = new long[words * room];
  }

  Incidence emptyLike() {
    return new Incidence(words, rows + 16);
  }

  int words() {
    return words;
  }

  int rows() {
    return rows;
  }

  long[] bits() {
    return bits;
  }

  BitSet get(int row) {
    return BitSet.valueOf(Arrays.copyOfRange(bits, row * words, (row + 1) * words));
  }

  /** The transpose: for each of the first {@code generators}, a bit set of its facets. */
  long[][] columns(int generators, WorkBudget budget) {
    long[][] columns = new long[generators][(rows + 63) / 64];
    long steps = 4L * generators + (long) rows * words;
    for (int row = 0; row < rows; row++) {
      for (int w = 0; w < words; w++) {
        for (long word = bits[row * words + w]; word != 0; word &= word - 1) {
          columns[64 * w + Long.numberOfTrailingZeros(word)][row / 64] |= 1L << row;
          steps++;
        }
      }
    }
    budget.spend(steps);
    return columns;
  }

  void set(int row, int generator) {
    bits[row * words + generator / 64] |= 1L << generator;
  }

  /** Adds a row with the first so many generators. */
  void addAllBefore(int generators) {
    int row = grow();
    for (int generator = 0; generator < generators; generator++) {
      set(row, generator);
    }
  }

  /** Adds a row with what two rows of another table share. */
  void addCommon(Incidence from, int a, int b) {
    int row = grow();
    for (int w = 0; w < words; w++) {
      bits[row * words + w] = from.bits[a * words + w] & from.bits[b * words + w];
    }
  }

  private int grow() {
    if ((rows + 1) * words > bits.length) {
      bits = Arrays.copyOf(bits, 2 * bits.length);
    }
    return rows++;
  }
}
