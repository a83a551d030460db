package bracket.compiler.types;

/** The node that each part already has, in an open-addressed table keyed by its factors. */
final class BuiltParts {
  static final int UNKNOWN = Integer.MIN_VALUE;

  /** Each entry is a part's hash, its node, its length, and then its factors. */
  private static final int HEAD = 3;

  private final Ints entries = new Ints();

  /** Where each entry's factors start; zero for an empty place. */
  private int[] starts = new int[16];

  private int count;

  int get(int[] ids, int from, int to) {
    int hash = hash(ids, from, to);
    int[] all = entries.at;
    for (int place = hash; starts[place &= starts.length - 1] != 0; place++) {
      int start = starts[place];
      if (all[start - HEAD] == hash && all[start - 1] == to - from) {
        int same = from;
        while (same < to && ids[same] == all[start + same - from]) {
          same++;
        }
        if (same == to) {
          return all[start - 2];
        }
      }
    }
    return UNKNOWN;
  }

  void put(int[] part, int node) {
    if (2 * ++count > starts.length) {
      int[] old = starts;
      starts = new int[4 * old.length];
      for (int start : old) {
        if (start != 0) {
          enter(start);
        }
      }
    }
    entries.add(hash(part, 0, part.length));
    entries.add(node);
    entries.add(part.length);
    int start = entries.size;
    for (int id : part) {
      entries.add(id);
    }
    enter(start);
  }

  private void enter(int start) {
    int place = entries.at[start - HEAD] & (starts.length - 1);
    while (starts[place] != 0) {
      place = (place + 1) & (starts.length - 1);
    }
    starts[place] = start;
  }

  private static int hash(int[] ids, int from, int to) {
    long hash = 1;
    for (int i = from; i < to; i++) {
      hash = (hash + ids[i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }
}
