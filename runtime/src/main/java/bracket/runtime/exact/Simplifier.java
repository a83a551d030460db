package bracket.runtime.exact;

import bracket.compiler.model.Graph;
import bracket.runtime.polyhedra.Direction;
import bracket.runtime.polyhedra.LinearSpan;
import bracket.runtime.polyhedra.WorkBudget;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a linear form with as few cells as it can, among the forms that agree on a model.
 *
 * <p>An arm's cells sum to one, so its most common coefficient can be moved into the constant, and
 * that is the best that the sums allow. Cells that the model keeps empty are dropped. Its other
 * equalities are used greedily. A form is the constant, the cells, then any entries to carry along.
 */
final class Simplifier {
  private static final int STEPS_PER_ENTRY = 150;

  /**
   * A state of the dynamic program: the constant subtracted from each arm's coefficients so far,
   * and the L1 norm of what remains.
   */
  private record Shifts(BigInteger last, @Nullable Shifts earlier, BigInteger size) {}

  private final int cells;
  private final BitSet empty = new BitSet();
  private final int[][] arms;
  private final List<Direction> others = new ArrayList<>();

  /** The arms' sums and the other equalities, in echelon form. */
  private final List<Direction> echelon = new ArrayList<>();

  private final Map<Direction, Integer> singleCells = new HashMap<>();

  /** The equalities are over the constant and the cells. */
  Simplifier(Graph graph, List<Direction> equalities, WorkBudget budget) {
    cells = graph.allCells();
    LinearSpan all = new LinearSpan(1 + cells, budget);
    equalities.forEach(all::add);
    IntStream.rangeClosed(1, cells)
        .filter(place -> all.normals().stream().allMatch(normal -> normal.sign(place) == 0))
        .forEach(empty::set);
    LinearSpan known = new LinearSpan(1 + cells, budget);
    empty.stream().forEach(place -> known.add(Direction.unit(1 + cells, place)));
    arms = new int[graph.arms()][];
    List<Direction> sums = new ArrayList<>();
    for (int arm = 0; arm < arms.length; arm++) {
      arms[arm] =
          IntStream.rangeClosed(1 + arm * graph.cells(), (arm + 1) * graph.cells())
              .filter(place -> !empty.get(place))
              .toArray();
      long[] sum = new long[1 + cells];
      sum[0] = -1;
      Arrays.stream(arms[arm]).forEach(place -> sum[place] = 1);
      sums.add(Direction.of(sum));
    }
    sums.forEach(known::add);
    for (Direction equality : equalities) {
      if (known.add(equality)) {
        others.add(shortened(bySums(equality, budget), budget));
      }
    }
    if (!others.isEmpty()) {
      Stream.concat(sums.stream(), others.stream()).forEach(e -> echelon.add(canonical(e, budget)));
      for (int place = cells; place >= 1; place--) {
        singleCells.put(canonical(Direction.unit(1 + cells, place), budget), place);
      }
    }
  }

  /** The model's equalities, other than the arms' sums. */
  List<Direction> equalities() {
    List<Direction> all = new ArrayList<>();
    others.forEach(e -> all.add(e.sign(leading(e)) < 0 ? e.negated() : e));
    empty.stream().forEach(place -> all.add(Direction.unit(1 + cells, place)));
    return all;
  }

  /** Forms that agree on the model come out the same. */
  Direction simplest(Direction form, WorkBudget budget) {
    if (others.isEmpty()) {
      return bySums(form, budget);
    }
    Direction canonical = canonical(form, budget);
    Integer single = singleCells.get(canonical);
    return single != null
        ? Direction.unit(1 + cells, single)
        : shortened(bySums(canonical, budget), budget);
  }

  private Direction canonical(Direction form, WorkBudget budget) {
    budget.spend(STEPS_PER_ENTRY / 10 * (1L + echelon.size()) * form.size());
    Direction reduced = Direction.of(withoutEmpty(form));
    for (Direction equality : echelon) {
      reduced = without(reduced, equality, leading(equality));
    }
    return reduced;
  }

  private Direction shortened(Direction form, WorkBudget budget) {
    Direction best = form;
    for (boolean improved = true; improved; ) {
      improved = false;
      for (Direction equality : others) {
        for (int place = 1; place <= cells; place++) {
          if (equality.sign(place) != 0 && best.sign(place) != 0) {
            Direction other = bySums(without(best, equality, place), budget);
            if (length(other) < length(best)) {
              best = other;
              improved = true;
            }
          }
        }
      }
    }
    return best;
  }

  private static Direction without(Direction form, Direction equality, int place) {
    if (form.sign(place) == 0) {
      return form;
    }
    BigInteger[] padded = Arrays.copyOf(equality.entries(), form.size());
    Arrays.fill(padded, equality.size(), padded.length, BigInteger.ZERO);
    return form.slid(Direction.of(padded), Direction.unit(form.size(), place));
  }

  private int leading(Direction form) {
    int place = 1;
    while (place < cells && form.sign(place) == 0) {
      place++;
    }
    return place;
  }

  private int length(Direction form) {
    int length = 0;
    for (int place = 0; place <= cells; place++) {
      length += Math.abs(form.sign(place));
    }
    return length;
  }

  private BigInteger[] withoutEmpty(Direction form) {
    BigInteger[] entries = form.entries();
    empty.stream().forEach(place -> entries[place] = BigInteger.ZERO);
    return entries;
  }

  /** Ties between common coefficients go to no constant, and then to the smallest coefficients. */
  private Direction bySums(Direction form, WorkBudget budget) {
    budget.spend((long) STEPS_PER_ENTRY * form.size());
    BigInteger[] entries = withoutEmpty(form);
    Map<BigInteger, Shifts> byConstant =
        Map.of(entries[0], new Shifts(BigInteger.ZERO, null, BigInteger.ZERO));
    for (int[] arm : arms) {
      Map<BigInteger, Shifts> next = new LinkedHashMap<>();
      for (BigInteger shift : mostCommon(entries, arm)) {
        budget.spend(STEPS_PER_ENTRY / 5 * ((long) byConstant.size() + arm.length));
        BigInteger size = BigInteger.ZERO;
        for (int place : arm) {
          size = size.add(entries[place].subtract(shift).abs());
        }
        for (Map.Entry<BigInteger, Shifts> sofar : byConstant.entrySet()) {
          next.merge(
              sofar.getKey().add(shift),
              new Shifts(shift, sofar.getValue(), sofar.getValue().size().add(size)),
              (a, b) -> b.size().compareTo(a.size()) < 0 ? b : a);
        }
      }
      byConstant = next;
    }
    Map.Entry<BigInteger, Shifts> best =
        Collections.min(
            byConstant.entrySet(),
            Comparator.comparing((Map.Entry<BigInteger, Shifts> e) -> e.getKey().signum() != 0)
                .thenComparing(e -> e.getValue().size().add(e.getKey().abs())));
    entries[0] = best.getKey();
    Shifts shifts = best.getValue();
    for (int arm = arms.length - 1; arm >= 0; arm--) {
      for (int place : arms[arm]) {
        entries[place] = entries[place].subtract(shifts.last());
      }
      shifts = Objects.requireNonNull(shifts.earlier());
    }
    return Direction.of(entries);
  }

  private static List<BigInteger> mostCommon(BigInteger[] entries, int[] places) {
    Map<BigInteger, Integer> counts = new LinkedHashMap<>();
    int most = 0;
    for (int place : places) {
      most = Math.max(most, counts.merge(entries[place], 1, Integer::sum));
    }
    counts.values().retainAll(List.of(most));
    return List.copyOf(counts.keySet());
  }
}
