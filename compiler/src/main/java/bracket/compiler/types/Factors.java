package bracket.compiler.types;

import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the factors, narrowings and leaves of one diagram, and does each piece of algebra on
 * terms once. The search itself then handles only numbers.
 */
final class Factors {
  private static final Narrowing[] NONE = new Narrowing[0];

  private record Slotted(int slot, Term term) {}

  private record Levels(int atom, BitSet levels) {}

  final List<Narrowing> narrowings = new ArrayList<>();
  final List<Leaf> leaves = new ArrayList<>();

  /** Slots below this hold cells, one slot for each arm. */
  final int arms;

  private final int cells;
  private final Map<Slotted, Factor> byTerm = new HashMap<>();
  private final Map<Levels, Narrowing> byLevels = new HashMap<>();
  private final Map<Leaf, Integer> leafNumbers = new HashMap<>();
  private Factor[] byId = new Factor[16];

  /** An open-addressed table, from a factor and a narrowing to what it leaves. */
  private long[] pairs = new long[16];

  private Factor.@Nullable Rest[] rests = new Factor.Rest[16];
  private int known;

  Factors(int arms, int cells) {
    this.arms = arms;
    this.cells = cells;
  }

  Factor get(int id) {
    return byId[id];
  }

  /** Splits a condition at its {@code and}s and a feature at its sums. */
  Factor.Rest rest(int slot, Term term) {
    Operation splits = slot == Factor.CONDITION ? Operation.AND : Operation.SUM;
    List<Term> parts =
        term instanceof Term.Apply apply && apply.operation() == splits
            ? apply.children()
            : List.of(term);
    int[] open = new int[parts.size()];
    int count = 0;
    double settled = 0;
    for (Term part : parts) {
      if (part instanceof Term.Constant constant) {
        settled += constant.value();
      } else {
        open[count++] = factor(slot, part).id;
      }
    }
    boolean settles = count < open.length;
    // Only an inadmissible type can give an undefined value: the checker has seen to that.
    boolean possible =
        Double.isFinite(settled) && (slot != Factor.CONDITION || !settles || settled == 1);
    boolean adds = possible && settles && slot != Factor.CONDITION && (slot < arms || settled != 0);
    return new Factor.Rest(
        possible, Arrays.copyOf(open, count), adds ? leaf(slot, settled) : Factor.NO_LEAF);
  }

  private Factor factor(int slot, Term term) {
    Slotted key = new Slotted(slot, term);
    Factor factor = byTerm.get(key);
    if (factor == null) {
      factor = new Factor(byTerm.size(), slot, term);
      byTerm.put(key, factor);
      byId = factor.id < byId.length ? byId : Arrays.copyOf(byId, 2 * factor.id);
      byId[factor.id] = factor;
    }
    return factor;
  }

  private int leaf(int slot, double value) {
    return leafNumbers.computeIfAbsent(
        slot < arms
            ? new Leaf(slot * cells + (int) value, 1)
            : new Leaf(arms * cells + slot - arms, value),
        leaf -> {
          leaves.add(leaf);
          return leaves.size() - 1;
        });
  }

  /** What a narrowing leaves of a factor, if that has been worked out. */
  Factor.@Nullable Rest known(Factor factor, Narrowing narrowing) {
    return rests[place(pair(factor, narrowing))];
  }

  /** Works it out. */
  Factor.Rest restrict(Factor factor, Narrowing narrowing) {
    Factor.Rest rest =
        rest(factor.slot, factor.term.restrict(narrowing.atom(), narrowing.levels()));
    if (2 * ++known > pairs.length) {
      long[] oldPairs = pairs;
      Factor.@Nullable Rest[] oldRests = rests;
      pairs = new long[4 * oldPairs.length];
      rests = new Factor.Rest[pairs.length];
      for (int i = 0; i < oldPairs.length; i++) {
        if (oldPairs[i] != 0) {
          put(oldPairs[i], oldRests[i]);
        }
      }
    }
    put(pair(factor, narrowing), rest);
    return rest;
  }

  private void put(long pair, Factor.@Nullable Rest rest) {
    int place = place(pair);
    pairs[place] = pair;
    rests[place] = rest;
  }

  private static long pair(Factor factor, Narrowing narrowing) {
    return ((factor.id + 1L) << 32) | narrowing.id();
  }

  private int place(long pair) {
    int place = (int) ((pair * 0x9E3779B97F4A7C15L) >>> 36) & (pairs.length - 1);
    while (pairs[place] != 0 && pairs[place] != pair) {
      place = (place + 1) & (pairs.length - 1);
    }
    return place;
  }

  private Narrowing narrowing(int atom, BitSet levels) {
    return byLevels.computeIfAbsent(
        new Levels(atom, levels),
        key -> {
          narrowings.add(new Narrowing(narrowings.size(), atom, levels));
          return narrowings.get(narrowings.size() - 1);
        });
  }

  /** The one narrowing that a condition on a single atom forces; none if it cannot hold. */
  Narrowing[] forced(Factor unit) {
    if (unit.forced == null) {
      BitSet allowed = ((Term.Table) unit.term).levels(value -> value == 1);
      unit.forced = allowed.isEmpty() ? NONE : new Narrowing[] {narrowing(unit.atoms[0], allowed)};
    }
    return unit.forced;
  }

  /** The levels of a cause at which a cell is settled, then its others; none if none settles it. */
  Narrowing[] settling(Factor cell) {
    if (cell.settling == null) {
      cell.settling = findSettling(cell.term);
    }
    return cell.settling;
  }

  private Narrowing[] findSettling(Term term) {
    if (term instanceof Term.Apply select && select.children().get(0) instanceof Term.Table cause) {
      BitSet settling =
          cause.levels(option -> select.children().get(1 + (int) option) instanceof Term.Constant);
      if (!settling.isEmpty()) {
        BitSet others = cause.levels(option -> true);
        others.andNot(settling);
        return new Narrowing[] {narrowing(cause.atom(), settling), narrowing(cause.atom(), others)};
      }
    }
    return NONE;
  }

  /** The first of some factors that reads an atom, if any does. */
  @Nullable Factor reader(int[] ids, int count, int atom) {
    for (int i = 0; i < count; i++) {
      if (byId[ids[i]].reads(atom)) {
        return byId[ids[i]];
      }
    }
    return null;
  }

  /** Each level that is still open to an atom that the factor reads. */
  Narrowing[] levels(Factor factor, int atom) {
    if (factor.levels == null) {
      factor.levels = new Narrowing[factor.atoms.length][];
    }
    int place = Arrays.binarySearch(factor.atoms, atom);
    Narrowing[] each = factor.levels[place];
    if (each == null) {
      BitSet open = factor.openLevels(atom);
      each = new Narrowing[open.cardinality()];
      for (int i = 0, level = -1; i < each.length; i++) {
        level = open.nextSetBit(level + 1);
        BitSet one = new BitSet();
        one.set(level);
        each[i] = narrowing(atom, one);
      }
      factor.levels[place] = each;
    }
    return each;
  }
}
