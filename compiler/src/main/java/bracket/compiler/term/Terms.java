package bracket.compiler.term;

import bracket.grammar.tree.Relation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds terms. Constants fold and every function of a single atom becomes a table, so that
 * equivalent partly evaluated terms tend to be equal, which component caching needs.
 */
public final class Terms {
  public static final Term ZERO = new Term.Constant(0);
  public static final Term ONE = new Term.Constant(1);

  private static final int STEP_VALUES = 64;

  private Terms() {}

  public static Term constant(double value) {
    return new Term.Constant(value);
  }

  /** The level of an atom that has so many levels. */
  public static Term level(int atom, int levels) {
    BitSet all = new BitSet();
    all.set(0, levels);
    return table(atom, all, level -> level);
  }

  static Term table(int atom, BitSet live, IntToDoubleFunction value) {
    double[] values = new double[live.length()];
    int first = live.nextSetBit(0);
    boolean varies = false;
    for (int level = first; level >= 0; level = live.nextSetBit(level + 1)) {
      values[level] = value.applyAsDouble(level) + 0.0;
      varies |= Double.compare(values[level], values[first]) != 0;
    }
    return varies ? new Term.Table(atom, live, values) : constant(values[first]);
  }

  public static Term apply(Operation operation, Term... operands) {
    return apply(operation, List.of(operands));
  }

  public static Term apply(Operation operation, List<Term> operands) {
    if (operation == Operation.SELECT) {
      return select(operands.get(0), operands.subList(1, operands.size()));
    }
    return operation.isAssociative()
        ? associative(operation, operands)
        : tabulated(operation, operands);
  }

  public static Term not(Term condition) {
    return condition instanceof Term.Apply a && a.operation() == Operation.NOT
        ? a.children().get(0)
        : apply(Operation.NOT, condition);
  }

  public static Term and(Term a, Term b) {
    return apply(Operation.AND, a, b);
  }

  public static Term equal(Term a, double value) {
    return apply(Operation.EQUAL, a, constant(value));
  }

  public static Term compare(Term a, Relation relation, Term b) {
    return switch (relation) {
      case EQUAL -> apply(Operation.EQUAL, a, b);
      case UNEQUAL -> not(apply(Operation.EQUAL, a, b));
      case LESS -> apply(Operation.LESS, a, b);
      case GREATER -> apply(Operation.LESS, b, a);
      case AT_MOST -> not(apply(Operation.LESS, b, a));
      case AT_LEAST -> not(apply(Operation.LESS, a, b));
    };
  }

  /** The value where the condition holds, and zero elsewhere. */
  public static Term where(Term condition, Term value) {
    return select(condition, List.of(ZERO, value));
  }

  /** Looks a level up in a list of numbers. */
  public static Term map(Term level, int levels, IntToDoubleFunction value) {
    if (level instanceof Term.Constant c) {
      return Double.isNaN(c.value()) ? c : constant(value.applyAsDouble((int) c.value()));
    }
    if (level instanceof Term.Apply a && a.operation() == Operation.SELECT) {
      List<Term> children = a.children();
      return select(
          children.get(0),
          children.stream().skip(1).map(option -> map(option, levels, value)).toList());
    }
    return select(
        level, IntStream.range(0, levels).mapToObj(i -> constant(value.applyAsDouble(i))).toList());
  }

  public static Term select(Term selector, List<Term> options) {
    if (selector instanceof Term.Constant c) {
      return Double.isNaN(c.value()) ? c : options.get((int) c.value());
    }
    BitSet reachable = new BitSet();
    if (selector instanceof Term.Table table && table.levels(Double::isNaN).isEmpty()) {
      BitSet live = table.live();
      for (int level = live.nextSetBit(0); level >= 0; level = live.nextSetBit(level + 1)) {
        reachable.set((int) table.at(level));
      }
    } else {
      reachable.set(0, options.size());
    }
    List<Term> children = new ArrayList<>(options.size() + 1);
    children.add(selector);
    Term first = options.get(reachable.nextSetBit(0));
    boolean alike = true;
    for (int i = 0; i < options.size(); i++) {
      children.add(reachable.get(i) ? options.get(i) : ZERO);
      alike &= !reachable.get(i) || options.get(i).equals(first);
    }
    return alike ? first : tabulated(Operation.SELECT, children);
  }

  /** The operation itself, or its table if at most one atom is read. */
  private static Term tabulated(Operation operation, List<Term> operands) {
    Term whole = new Term.Apply(operation, operands);
    Term.Table only = null;
    for (Term operand : operands) {
      if (operand instanceof Term.Apply
          || operand instanceof Term.Order
          || (operand instanceof Term.Table t && only != null && t.atom() != only.atom())) {
        return whole;
      }
      only = operand instanceof Term.Table t ? t : only;
    }
    if (only == null) {
      return constant(whole.evaluate(new int[0]));
    }
    int atom = only.atom();
    int[] type = new int[atom + 1];
    return only.with(
        level -> {
          type[atom] = level;
          return whole.evaluate(type);
        });
  }

  private static Term associative(Operation operation, List<Term> operands) {
    double neutral =
        switch (operation) {
          case SUM, OR -> 0;
          case MIN -> Double.POSITIVE_INFINITY;
          case MAX -> Double.NEGATIVE_INFINITY;
          default -> 1;
        };
    double constant = neutral;
    Map<Integer, Term> tables = new TreeMap<>();
    List<Term> others = new ArrayList<>();
    for (Term operand : operands) {
      for (Term part :
          operand instanceof Term.Apply a && a.operation() == operation
              ? a.children()
              : List.of(operand)) {
        Term merged = part;
        if (part instanceof Term.Table table) {
          Term earlier = tables.remove(table.atom());
          merged = earlier == null ? part : tabulated(operation, List.of(earlier, part));
        }
        if (merged instanceof Term.Constant c) {
          constant = operation.apply(constant, c.value());
        } else if (merged instanceof Term.Table table) {
          tables.put(table.atom(), table);
        } else {
          others.add(merged);
        }
      }
    }
    List<Term> parts = new ArrayList<>(tables.values());
    parts.addAll(others);
    if (operation.isSettledBy(constant) || parts.isEmpty()) {
      return constant(constant);
    }
    if (constant == neutral) {
      return parts.size() == 1 ? parts.get(0) : new Term.Apply(operation, parts);
    }
    Term factor = constant(constant);
    // Distribute a constant over a sum, so that its terms can still be optimised separately.
    if (operation == Operation.PRODUCT
        && parts.size() == 1
        && parts.get(0) instanceof Term.Apply sum
        && sum.operation() == Operation.SUM) {
      return apply(
          Operation.SUM,
          sum.children().stream().map(part -> apply(Operation.PRODUCT, factor, part)).toList());
    }
    parts.add(factor);
    return tabulated(operation, parts);
  }

  /** With another term in the place of each order. */
  public static Term replacing(Term term, Function<ValueOrder, Term> replacement) {
    if (term instanceof Term.Order order) {
      return replacement.apply(order.difference());
    }
    return term.hasOrder() && term instanceof Term.Apply apply
        ? apply(
            apply.operation(),
            apply.children().stream().map(child -> replacing(child, replacement)).toList())
        : term;
  }

  /** With a value in the place of one of its parts. */
  public static Term settling(Term term, Term part, double value) {
    if (term.equals(part)) {
      return constant(value);
    }
    return term instanceof Term.Apply apply && term.size() > part.size()
        ? apply(
            apply.operation(),
            apply.children().stream().map(child -> settling(child, part, value)).toList())
        : term;
  }

  /** A term's orders, as they come and with repeats. */
  public static Stream<ValueOrder> orders(Term term) {
    return term instanceof Term.Order order
        ? Stream.of(order.difference())
        : term.children().stream().filter(Term::hasOrder).flatMap(Terms::orders);
  }

  /** The least difference between two of a term's values, or less; infinite if it has only one. */
  public static double smallestStep(Term term) {
    Optional<Set<Double>> values =
        values(term, term.children().isEmpty() ? Integer.MAX_VALUE : STEP_VALUES);
    if (values.isEmpty()) {
      return term.children().stream().mapToDouble(Terms::smallestStep).min().orElse(1);
    }
    double step = Double.POSITIVE_INFINITY;
    double previous = Double.NaN;
    for (double value : values.get()) {
      step = value - previous < step && !Operation.same(value, previous) ? value - previous : step;
      previous = value;
    }
    return step;
  }

  /**
   * The least size that a term has where it is not zero; one if its values are too many to tell.
   */
  public static double smallestSize(Term term) {
    return values(term, STEP_VALUES).orElse(Set.of()).stream()
        .mapToDouble(Math::abs)
        .filter(size -> size > 0)
        .min()
        .orElse(1);
  }

  /** Every value that a term takes, and perhaps others; empty if there are over {@code limit}. */
  public static Optional<Set<Double>> values(Term term, int limit) {
    Set<Double> values = new TreeSet<>();
    if (term instanceof Term.Constant c) {
      values.add(c.value());
    } else if (term instanceof Term.Order) {
      values.addAll(List.of(0.0, 1.0));
    } else if (term instanceof Term.Table table) {
      table.live().stream().forEach(level -> values.add(table.at(level)));
    } else if (term instanceof Term.Apply apply) {
      boolean selects = apply.operation() == Operation.SELECT;
      for (int i = selects ? 1 : 0; i < apply.children().size(); i++) {
        Optional<Set<Double>> next = values(apply.children().get(i), limit);
        if (next.isEmpty() || values.size() > limit) {
          return Optional.empty();
        }
        if (selects || (i == 0 && apply.children().size() > 1)) {
          values.addAll(next.get());
        } else {
          List<Double> sofar = List.copyOf(values);
          values.clear();
          for (double b : next.get()) {
            if (i == 0) {
              values.add(apply.operation().apply(b, 0) + 0.0);
            }
            sofar.forEach(a -> values.add(apply.operation().apply(a, b) + 0.0));
          }
        }
      }
    }
    return values.size() > limit ? Optional.empty() : Optional.of(values);
  }
}
