package bracket.compiler.types;

import bracket.compiler.term.Terms;
import java.util.Arrays;

/**
 * The effects of one choice while a diagram is built, and of the choices that it forces. One
 * instance serves every choice at its depth of the search.
 */
final class ChoiceEffects {
  /** What an edge counts for, in the units of {@link #work}: a look at one factor is one. */
  static final int EDGE_COST = 12;

  private static final int SHORT = 64;

  /** The numbers of the narrowings made, of the leaves settled, and of the factors left. */
  final Ints narrowed = new Ints();

  final Ints settled = new Ints();
  Ints open = new Ints();

  /** Where in {@link #open} each independent part ends. */
  final Ints ends = new Ints();

  boolean possible;
  long work;

  private final Factors factors;
  private final int[] group;
  private Ints spare = new Ints();

  /** {@code group} is room for a number for each atom, which steps may share. */
  ChoiceEffects(Factors factors, int[] group) {
    this.factors = factors;
    this.group = group;
  }

  void clear() {
    narrowed.size = 0;
    settled.size = 0;
    open.size = 0;
    possible = true;
    work = EDGE_COST;
  }

  void narrow(int[] before, int count, Narrowing narrowing) {
    narrowed.add(narrowing.id());
    work += count;
    int atom = narrowing.atom();
    for (int i = 0; i < count; i++) {
      Factor factor = factors.get(before[i]);
      if (factor.reads(atom)) {
        Factor.Rest rest = factors.known(factor, narrowing);
        if (rest == null) {
          work += 2 * (EDGE_COST + factor.term.size());
          rest = factors.restrict(factor, narrowing);
        }
        take(rest);
      } else {
        open.add(factor.id);
      }
    }
  }

  void settle(int[] before, Tie tie, Tie.Way way) {
    for (int id : before) {
      Factor factor = factors.get(id);
      if (factor.slot >= factors.arms) {
        work += factor.term.size();
        take(factors.rest(factor.slot, Terms.settling(factor.term, tie.term(), way.value())));
      } else {
        open.add(id);
      }
    }
    take(factors.rest(Factor.CONDITION, way.condition()));
  }

  void take(Factor.Rest rest) {
    possible &= rest.possible();
    for (int id : rest.open()) {
      open.add(id);
    }
    if (rest.leaf() != Factor.NO_LEAF) {
      settled.add(rest.leaf());
    }
  }

  /** Unit propagation: a condition on a single atom narrows that atom's levels. */
  void propagate() {
    int next = 0;
    while (possible && next < open.size) {
      Factor factor = factors.get(open.at[next++]);
      if (factor.isUnit) {
        Narrowing[] forced = factors.forced(factor);
        possible = forced.length > 0;
        if (possible) {
          Ints before = swap();
          narrow(before.at, before.size, forced[0]);
        }
        next = 0;
      }
    }
  }

  /** Empties the open factors, and returns them. */
  private Ints swap() {
    Ints before = open;
    open = spare;
    open.size = 0;
    spare = before;
    return before;
  }

  /**
   * Orders the open factors into parts that share no atom, each sorted, with no condition twice.
   */
  void separate() {
    sort();
    int kept = 0;
    long seen = 0;
    boolean isJoined = group.length <= Long.SIZE;
    for (int i = 0; i < open.size; i++) {
      Factor factor = factors.get(open.at[i]);
      if (kept == 0 || factor.slot != Factor.CONDITION || factor.id != open.at[kept - 1]) {
        isJoined &= kept == 0 || (seen & factor.mask) != 0;
        seen |= factor.mask;
        open.at[kept++] = factor.id;
      }
    }
    open.size = kept;
    ends.size = 0;
    if (kept > 1 && !isJoined) {
      gather();
    } else if (kept > 0) {
      ends.add(kept);
    }
  }

  /** The factors are nearly in order, so few of them are sorted fastest by insertion. */
  private void sort() {
    int[] ids = open.at;
    if (open.size > SHORT) {
      Arrays.sort(ids, 0, open.size);
      return;
    }
    for (int i = 1; i < open.size; i++) {
      int id = ids[i];
      int place = i;
      for (; place > 0 && ids[place - 1] > id; place--) {
        ids[place] = ids[place - 1];
      }
      ids[place] = id;
    }
  }

  /** By union-find over the atoms. Parts come in the order of their first factors. */
  private void gather() {
    Ints all = swap();
    for (int i = 0; i < all.size; i++) {
      for (int atom : factors.get(all.at[i]).atoms) {
        group[atom] = atom;
      }
    }
    for (int i = 0; i < all.size; i++) {
      join(factors.get(all.at[i]).atoms);
    }
    while (all.size > 0) {
      int part = root(factors.get(all.at[0]).atoms[0]);
      int left = 0;
      for (int i = 0; i < all.size; i++) {
        if (root(factors.get(all.at[i]).atoms[0]) == part) {
          open.add(all.at[i]);
        } else {
          all.at[left++] = all.at[i];
        }
      }
      all.size = left;
      ends.add(open.size);
    }
  }

  private void join(int[] atoms) {
    int root = root(atoms[0]);
    for (int atom : atoms) {
      group[root(atom)] = root;
    }
  }

  private int root(int atom) {
    int at = atom;
    while (group[at] != at) {
      group[at] = group[group[at]];
      at = group[at];
    }
    return at;
  }
}
