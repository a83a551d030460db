package bracket.compiler.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A number that depends on a response type. A type gives each atom (one potential value, such as
 * {@code D(1)}) a level. Conditions are 0 or 1, and an undefined value is NaN. Terms are equal when
 * they have the same shape; {@link Terms} builds them in a simplified form.
 */
public abstract sealed class Term {
  private static final int ON_VALUES = 1;
  private static final int ON_BINS = 2;

  private final int hash;
  private final BitSet atoms;
  private final long size;

  private final int orders;

  private Term(int hash, BitSet atoms, long size, int orders) {
    this.orders = orders;
    this.hash = hash;
    this.atoms = atoms;
    this.size = size;
  }

  public abstract double evaluate(int[] type);

  /** This term among the types whose {@code atom} has one of the {@code allowed} levels. */
  public abstract Term restrict(int atom, BitSet allowed);

  abstract boolean sameShape(Term other);

  public List<Term> children() {
    return List.of();
  }

  public final boolean reads(int atom) {
    return atoms.get(atom);
  }

  public final int[] atoms() {
    int[] all = new int[atoms.cardinality()];
    for (int i = 0, atom = atoms.nextSetBit(0); atom >= 0; atom = atoms.nextSetBit(atom + 1)) {
      all[i++] = atom;
    }
    return all;
  }

  /** The number of nodes, with shared ones counted each time. */
  public final long size() {
    return size;
  }

  /** Whether it has an {@link Order}, which must be settled before it can be evaluated. */
  public final boolean hasOrder() {
    return orders != 0;
  }

  /** Whether it has an order that is held against the exact values in the data. */
  public final boolean ordersValues() {
    return (orders & ON_VALUES) != 0;
  }

  /** Whether it has an order that is held only against their bins. */
  public final boolean ordersBins() {
    return (orders & ON_BINS) != 0;
  }

  public final boolean is(double value) {
    return this instanceof Constant constant && constant.value == value;
  }

  @Override
  public final int hashCode() {
    return hash;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return this == other || (other instanceof Term term && hash == term.hash && sameShape(term));
  }

  /** The same for every type. */
  public static final class Constant extends Term {
    private static final BitSet NONE = new BitSet();
    private final double value;

    Constant(double value) {
      super(Double.hashCode(value + 0.0), NONE, 1, 0);
      this.value = value + 0.0;
    }

    public double value() {
      return value;
    }

    @Override
    public double evaluate(int[] type) {
      return value;
    }

    @Override
    public Term restrict(int atom, BitSet allowed) {
      return this;
    }

    @Override
    boolean sameShape(Term other) {
      return other instanceof Constant constant && Double.compare(value, constant.value) == 0;
    }
  }

  /** Any function of one atom, over the levels that it may still have. */
  public static final class Table extends Term {
    private final int atom;
    private final BitSet live;
    private final double[] values;

    Table(int atom, BitSet live, double[] values) {
      super((atom * 8191 + live.hashCode()) * 524_287 + mix(values), only(atom), 1, 0);
      this.atom = atom;
      this.live = live;
      this.values = values;
    }

    // Small whole doubles differ only in their top bits, which Arrays.hashCode spreads poorly.
    private static int mix(double[] values) {
      long hash = 0;
      for (double value : values) {
        hash =
            (Long.rotateLeft(hash, 23) ^ Double.doubleToLongBits(value)) * 0x9E3779B97F4A7C15L + 1;
      }
      return Long.hashCode(hash);
    }

    private static BitSet only(int atom) {
      BitSet set = new BitSet();
      set.set(atom);
      return set;
    }

    public int atom() {
      return atom;
    }

    /** The live levels at which the value passes a test. */
    public BitSet levels(DoublePredicate test) {
      BitSet levels = new BitSet();
      for (int level = live.nextSetBit(0); level >= 0; level = live.nextSetBit(level + 1)) {
        levels.set(level, test.test(values[level]));
      }
      return levels;
    }

    public double at(int level) {
      return values[level];
    }

    BitSet live() {
      return live;
    }

    Term with(IntToDoubleFunction value) {
      return Terms.table(atom, live, value);
    }

    @Override
    public double evaluate(int[] type) {
      return values[type[atom]];
    }

    @Override
    public Term restrict(int restricted, BitSet allowed) {
      if (restricted != atom) {
        return this;
      }
      int only = allowed.nextSetBit(0);
      if (only == allowed.length() - 1 && live.get(only)) {
        return Terms.constant(values[only]);
      }
      BitSet left = (BitSet) live.clone();
      left.and(allowed);
      return Terms.table(atom, left, this::at);
    }

    @Override
    boolean sameShape(Term other) {
      return other instanceof Table table
          && atom == table.atom
          && live.equals(table.live)
          && Arrays.equals(values, table.values);
    }
  }

  /** A condition on the values of real atoms, which their levels do not settle. */
  public static final class Order extends Term {
    private final ValueOrder difference;

    Order(ValueOrder difference) {
      super(difference.stableHash(), Constant.NONE, 1, difference.byBins() ? ON_BINS : ON_VALUES);
      this.difference = difference;
    }

    public ValueOrder difference() {
      return difference;
    }

    @Override
    public double evaluate(int[] type) {
      throw new IllegalStateException("a response type does not settle an order between values");
    }

    @Override
    public Term restrict(int atom, BitSet allowed) {
      return this;
    }

    @Override
    boolean sameShape(Term other) {
      return other instanceof Order order && difference.equals(order.difference);
    }
  }

  /** An operation on other terms. */
  public static final class Apply extends Term {
    private final Operation operation;
    private final List<Term> children;

    Apply(Operation operation, List<Term> children) {
      super(
          Integer.rotateLeft(children.hashCode() * 0x9E3779B1, 13) + operation.name().hashCode(),
          union(children),
          total(children),
          orders(children));
      this.operation = operation;
      this.children = List.copyOf(children);
    }

    private static BitSet union(List<Term> terms) {
      BitSet union = new BitSet();
      for (Term term : terms) {
        union.or(term.atoms);
      }
      return union;
    }

    private static int orders(List<Term> terms) {
      int orders = 0;
      for (Term term : terms) {
        orders |= term.orders;
      }
      return orders;
    }

    private static long total(List<Term> terms) {
      long total = 1;
      for (Term term : terms) {
        total = Math.min(total + term.size, Integer.MAX_VALUE);
      }
      return total;
    }

    public Operation operation() {
      return operation;
    }

    @Override
    public List<Term> children() {
      return children;
    }

    @Override
    public double evaluate(int[] type) {
      double value = children.get(0).evaluate(type);
      if (operation == Operation.SELECT) {
        return Double.isNaN(value) ? value : children.get(1 + (int) value).evaluate(type);
      }
      if (children.size() == 1) {
        return operation.apply(value, 0);
      }
      for (int i = 1; i < children.size() && !operation.isSettledBy(value); i++) {
        double next = children.get(i).evaluate(type);
        value = operation == Operation.SUM && next == 0 ? value : operation.apply(value, next);
      }
      return value;
    }

    @Override
    public Term restrict(int atom, BitSet allowed) {
      if (!reads(atom)) {
        return this;
      }
      List<Term> restricted = new ArrayList<>(children.size());
      for (Term child : children) {
        restricted.add(child.restrict(atom, allowed));
      }
      return Terms.apply(operation, restricted);
    }

    @Override
    boolean sameShape(Term other) {
      return other instanceof Apply apply
          && operation == apply.operation
          && children.equals(apply.children);
    }
  }
}
