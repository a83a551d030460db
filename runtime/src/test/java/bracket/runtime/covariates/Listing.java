package bracket.runtime.covariates;

import bracket.runtime.covariates.Strata.Cell;
import bracket.runtime.covariates.Strata.Unit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Bounds from a variable for every response type in every cell, and a program for every combination
 * of alternatives. It shares no code with the compiler or the engine.
 */
final class Listing {
  /** A condition on each unit, and values whose means are at most zero. */
  record Rule(Predicate<Unit> holds, List<ToDoubleFunction<Unit>> atMostZero) {
    static Rule of(Predicate<Unit> holds) {
      return new Rule(holds, List.of());
    }
  }

  /** One rule of each choice holds, but for a share of the population; NaN for the least share. */
  record Premise(String text, List<List<Rule>> choices, double share) {
    static Premise of(String text, Rule rule) {
      return new Premise(text, List.of(List.of(rule)), 0);
    }

    Premise relaxed(double by) {
      return new Premise(text, choices, by);
    }
  }

  /** A ratio of two means. */
  record Goal(String text, ToDoubleFunction<Unit> top, ToDoubleFunction<Unit> bottom) {
    static Goal of(String text, ToDoubleFunction<Unit> value) {
      return new Goal(text, value, unit -> 1);
    }

    Goal given(Predicate<Unit> condition) {
      return new Goal(
          text,
          unit -> condition.test(unit) ? top.applyAsDouble(unit) : 0,
          unit -> condition.test(unit) ? bottom.applyAsDouble(unit) : 0);
    }
  }

  /** The alternative taken in one choice of one premise. */
  record Pick(int premise, int choice, int alternative) {}

  private static final Goal NOTHING = Goal.of("0", unit -> 0);

  private final List<Cell> cells;
  private final List<Premise> premises;
  private final List<List<Pick>> fitting = new ArrayList<>();

  Listing(List<Cell> cells, List<Premise> premises) {
    this.cells = cells;
    this.premises = premises;
    List<Pick> plain = new ArrayList<>();
    List<Pick> open = new ArrayList<>();
    for (int p = 0; p < premises.size(); p++) {
      for (int c = 0; c < premises.get(p).choices.size(); c++) {
        (premises.get(p).choices.get(c).size() == 1 ? plain : open).add(new Pick(p, c, 0));
      }
    }
    extend(plain, open);
  }

  private void extend(List<Pick> taken, List<Pick> open) {
    if (Double.isNaN(solve(taken, NOTHING, 1))) {
      return;
    } else if (open.isEmpty()) {
      fitting.add(taken);
      return;
    }
    Pick next = open.get(0);
    for (int a = 0; a < premises.get(next.premise).choices.get(next.choice).size(); a++) {
      List<Pick> more = new ArrayList<>(taken);
      more.add(new Pick(next.premise, next.choice, a));
      extend(more, open.subList(1, open.size()));
    }
  }

  boolean fits() {
    return !fitting.isEmpty();
  }

  boolean fits(Pick pick) {
    return fitting.stream().anyMatch(taken -> taken.contains(pick));
  }

  /** The least common share for the premises that leave theirs open; NaN if none fits. */
  double leastShare() {
    return fitting.stream().mapToDouble(taken -> solve(taken, NOTHING, 1)).min().orElse(Double.NaN);
  }

  /** NaN if nothing fits, or if the denominator is surely zero. */
  double lower(Goal goal) {
    return least(goal, 1, taken -> true);
  }

  double upper(Goal goal) {
    return -least(goal, -1, taken -> true);
  }

  /** The least of {@code sign} times the goal, over some of the combinations. */
  double least(Goal goal, int sign, Predicate<List<Pick>> among) {
    return fitting.stream()
        .filter(among)
        .mapToDouble(taken -> solve(taken, goal, sign))
        .filter(value -> !Double.isNaN(value))
        .min()
        .orElse(Double.NaN);
  }

  /** Charnes and Cooper's program, in which each cell's variables sum to the scale. */
  private double solve(List<Pick> taken, Goal goal, int sign) {
    Tableau program = new Tableau();
    int scale = program.variable();
    int open = program.variable();
    Map<Integer, Double> costs = new HashMap<>(Map.of(open, 1.0));
    List<Predicate<Unit>> sure = new ArrayList<>();
    List<ToDoubleFunction<Unit>> values =
        new ArrayList<>(List.of(unit -> sign * goal.top.applyAsDouble(unit), goal.bottom));
    List<Map<Integer, Double>> rows = new ArrayList<>(List.of(costs, program.equalTo(1)));
    for (Map.Entry<Integer, List<Pick>> picks :
        taken.stream().collect(Collectors.groupingBy(Pick::premise)).entrySet()) {
      Premise premise = premises.get(picks.getKey());
      List<Rule> rules =
          picks.getValue().stream()
              .map(pick -> premise.choices.get(pick.choice).get(pick.alternative))
              .toList();
      Predicate<Unit> holds = unit -> rules.stream().allMatch(rule -> rule.holds.test(unit));
      if (premise.share == 0) {
        sure.add(holds);
      } else {
        boolean isOpen = Double.isNaN(premise.share);
        values.add(unit -> holds.test(unit) ? 0 : 1);
        rows.add(program.atMostZero());
        rows.get(rows.size() - 1).put(isOpen ? open : scale, isOpen ? -1 : -premise.share);
      }
      for (Rule rule : rules) {
        values.addAll(rule.atMostZero);
        rule.atMostZero.forEach(value -> rows.add(program.atMostZero()));
      }
    }
    double total = cells.stream().mapToDouble(Cell::size).sum();
    for (Cell cell : cells) {
      double units = cell.units().values().stream().mapToInt(n -> n).sum();
      Map<List<Double>, Map<Integer, Double>> seen = new HashMap<>();
      Strata.shown(cell)
          .forEach(
              (shown, n) ->
                  seen.computeIfAbsent(shown, first -> program.equalTo(0)).put(scale, -n / units));
      for (Unit type : cell.types()) {
        List<List<Double>> shown =
            IntStream.range(0, cell.odds().length).mapToObj(z -> type.in(z).shown()).toList();
        if (seen.keySet().containsAll(shown) && sure.stream().allMatch(s -> s.test(type))) {
          int share = program.variable();
          shown.forEach(one -> seen.get(one).put(share, 1.0));
          for (int i = 0; i < rows.size(); i++) {
            rows.get(i).put(share, cell.mean(values.get(i), type) * cell.size() / total);
          }
        }
      }
    }
    return program.minimum(costs);
  }
}
