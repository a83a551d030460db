package bracket.runtime.exact;

import bracket.runtime.polyhedra.WorkBudget;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Solves sparse linear equations in fractions. They may be redundant or too few, which the
 * libraries' dense decompositions do not allow.
 */
final class Elimination {
  /** A sparse linear equation, with its coefficients keyed by the index of the unknown. */
  record Equation(Map<Integer, BigFraction> coefficients, BigFraction value) {}

  private static final class Row {
    private final Map<Integer, BigFraction> entries;
    private BigFraction value;
    private int pivot;

    Row(Equation equation) {
      entries = new TreeMap<>(equation.coefficients());
      entries.values().removeIf(entry -> Fractions.sign(entry) == 0);
      value = equation.value();
    }
  }

  private Elimination() {}

  /** Unknowns that the equations leave free keep their guesses. Empty if there is no solution. */
  static Optional<BigFraction[]> solve(
      List<Equation> equations, BigFraction[] guesses, WorkBudget budget) {
    List<Row> open = new ArrayList<>(equations.stream().map(Row::new).toList());
    int[] uses = new int[guesses.length];
    open.forEach(row -> row.entries.keySet().forEach(unknown -> uses[unknown]++));
    Deque<Row> done = new ArrayDeque<>();
    while (!open.isEmpty()) {
      budget.spend(2L * open.size());
      // The shortest row and its rarest unknown keep the fill small (Markowitz 1957).
      Row row = Collections.min(open, Comparator.comparingInt(r -> r.entries.size()));
      open.remove(row);
      if (row.entries.isEmpty()) {
        if (Fractions.sign(row.value) != 0) {
          return Optional.empty();
        }
        continue;
      }
      row.entries.keySet().forEach(unknown -> uses[unknown]--);
      row.pivot = Collections.min(row.entries.keySet(), Comparator.comparingInt(u -> uses[u]));
      for (int i = 0; i < open.size() && uses[row.pivot] > 0; i++) {
        eliminate(open.get(i), row, uses, budget);
      }
      done.push(row);
    }
    BigFraction[] solution = guesses.clone();
    for (Row row : done) {
      BigFraction rest = row.value;
      for (Map.Entry<Integer, BigFraction> entry : row.entries.entrySet()) {
        if (entry.getKey() != row.pivot) {
          rest = less(rest, entry.getValue(), solution[entry.getKey()], budget);
        }
      }
      solution[row.pivot] = rest.divide(Objects.requireNonNull(row.entries.get(row.pivot)));
    }
    return Optional.of(solution);
  }

  private static void eliminate(Row from, Row by, int[] uses, WorkBudget budget) {
    BigFraction lead = from.entries.get(by.pivot);
    if (lead == null) {
      return;
    }
    BigFraction factor = lead.divide(Objects.requireNonNull(by.entries.get(by.pivot)));
    from.value = less(from.value, factor, by.value, budget);
    by.entries.forEach(
        (unknown, entry) -> {
          BigFraction before = from.entries.remove(unknown);
          BigFraction after =
              less(before == null ? BigFraction.ZERO : before, factor, entry, budget);
          uses[unknown] -= before == null ? 0 : 1;
          if (Fractions.sign(after) != 0) {
            from.entries.put(unknown, after);
            uses[unknown]++;
          }
        });
  }

  private static BigFraction less(BigFraction a, BigFraction b, BigFraction c, WorkBudget budget) {
    BigFraction result = a.subtract(b.multiply(c));
    budget.spend(Fractions.cost(result));
    return result;
  }
}
