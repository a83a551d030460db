package bracket.compiler.types;

import java.util.Arrays;

/** A list of whole numbers without boxes, since a diagram has millions. */
final class Ints {
  int[] at = new int[16];
  int size;

  void add(int value) {
    if (size == at.length) {
      at = Arrays.copyOf(at, 2 * size);
    }
    at[size++] = value;
  }

  /** Adds another list's numbers, between two of its places. */
  void add(Ints other, int from, int to) {
    if (size + to - from > at.length) {
      at = Arrays.copyOf(at, 2 * (size + to - from));
    }
    for (int i = from; i < to; i++) {
      at[size++] = other.at[i];
    }
  }

  int[] toArray() {
    return Arrays.copyOf(at, size);
  }
}
