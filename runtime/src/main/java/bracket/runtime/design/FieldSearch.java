package bracket.runtime.design;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.compiler.numerics.Tolerance;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Words;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.DataSource;
import bracket.runtime.data.Loader;
import bracket.runtime.table.DataError;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Finds fields that a plan's column expressions turn into wanted values, so that a fake unit reads
 * back as itself. It searches among the values that the expressions suggest, and checks each
 * candidate with the loader.
 */
final class FieldSearch {
  private static final int MOST_TRIES = 50_000;

  /** The value that a column request must read as: a level, or a number. */
  record Goal(ColumnRequest request, double value) {
    List<String> columns() {
      return request.measure().formula().columns();
    }
  }

  private final DataSpec spec;
  private final Map<List<Goal>, Map<String, String>> solved = new ConcurrentHashMap<>();

  FieldSearch(DataSpec data) {
    spec = DataSpec.ofMissing(data.missing());
  }

  Map<String, String> fields(List<Goal> goals) {
    // Goals that share no column are solved separately.
    List<List<Goal>> groups = new ArrayList<>();
    for (Goal goal : goals) {
      List<List<Goal>> linked =
          groups.stream().filter(g -> !Collections.disjoint(columns(g), goal.columns())).toList();
      groups.removeAll(linked);
      groups.add(Stream.concat(linked.stream().flatMap(List::stream), Stream.of(goal)).toList());
    }
    Map<String, String> fields = new HashMap<>();
    groups.forEach(group -> fields.putAll(solved.computeIfAbsent(group, this::solve)));
    return fields;
  }

  private static List<String> columns(List<Goal> goals) {
    return goals.stream().flatMap(goal -> goal.columns().stream()).distinct().toList();
  }

  private Map<String, String> solve(List<Goal> goals) {
    Map<String, String> fields = new HashMap<>();
    if (!search(goals, columns(goals), fields, new int[] {MOST_TRIES})) {
      throw new InvalidDesignException(
          "no values were found for the columns "
              + Suggestions.quoted(columns(goals))
              + " that give "
              + goals.stream().map(FieldSearch::describe).collect(Collectors.joining(" and ")),
          "fake data must read back through the plan's 'from' and 'where' expressions");
    }
    return fields;
  }

  private static String describe(Goal goal) {
    return "'" + goal.request.name() + "' the value " + text(goal);
  }

  private boolean search(
      List<Goal> goals, List<String> columns, Map<String, String> fields, int[] triesLeft) {
    if (fields.size() == columns.size()) {
      return true;
    }
    String column = columns.get(fields.size());
    List<Goal> readers = goals.stream().filter(goal -> goal.columns().contains(column)).toList();
    for (String candidate : candidates(readers)) {
      fields.put(column, candidate);
      if (triesLeft[0]-- > 0
          && readers.stream()
              .allMatch(goal -> !fields.keySet().containsAll(goal.columns()) || meets(goal, fields))
          && search(goals, columns, fields, triesLeft)) {
        return true;
      }
      fields.remove(column);
    }
    return false;
  }

  private boolean meets(Goal goal, Map<String, String> fields) {
    Map<String, List<String>> row = new HashMap<>();
    fields.forEach((column, field) -> row.put(column, List.of(field)));
    try {
      double read =
          Loader.load(DataSource.columns(row), spec, List.of(goal.request)).columns()[0][0];
      return Math.abs(read - goal.value)
          <= Tolerance.LAST_DIGIT * Math.max(1, Math.abs(goal.value));
    } catch (DataError unreadable) {
      return false;
    }
  }

  private static String text(Goal goal) {
    Domain domain = goal.request.domain();
    return domain == null || domain instanceof Domain.Real
        ? Words.number(goal.value)
        : domain.label((int) goal.value);
  }

  private static Set<String> candidates(List<Goal> goals) {
    Set<String> candidates = new LinkedHashSet<>();
    TreeSet<Double> literals = new TreeSet<>();
    for (Goal goal : goals) {
      Formula formula = goal.request.measure().formula();
      if (formula instanceof Formula.Column) {
        return Set.of(text(goal));
      }
      double wanted =
          goal.request.domain() instanceof Domain.Numbers numbers
              ? numbers.values()[(int) goal.value]
              : goal.value;
      suggest(formula, wanted, literals, candidates);
    }
    for (double literal : literals) {
      Double next = literals.higher(literal);
      DoubleStream.of(literal, literal + 1, literal - 1, next == null ? 0 : (literal + next) / 2)
          .forEach(value -> candidates.add(Words.number(value)));
    }
    candidates.addAll(List.of("1", "0", "other", ""));
    return candidates;
  }

  /**
   * Inverts a formula's arithmetic to find candidate fields for a wanted value, and collects the
   * literals that it compares with.
   */
  private static void suggest(
      Formula formula, double wanted, Set<Double> literals, Set<String> candidates) {
    if (formula instanceof Formula.Column && Double.isFinite(wanted)) {
      candidates.add(Words.number(wanted));
    } else if (formula instanceof Formula.Text text) {
      candidates.add(text.value());
    } else if (formula instanceof Formula.Compare compare) {
      for (Formula side : List.of(compare.left(), compare.right())) {
        Formula other = side.equals(compare.left()) ? compare.right() : compare.left();
        if (side instanceof Formula.Literal literal) {
          literals.add(literal.value());
        } else if (other instanceof Formula.Literal literal && !(side instanceof Formula.Column)) {
          DoubleStream.of(0, 1, -1)
              .forEach(step -> suggest(side, literal.value() + step, literals, candidates));
        } else {
          suggest(side, Double.NaN, literals, candidates);
        }
      }
    } else if (formula instanceof Formula.Apply apply) {
      for (int i = 0; i < apply.operands().size(); i++) {
        suggest(apply.operands().get(i), undo(apply, i, wanted), literals, candidates);
      }
    }
  }

  /**
   * Solves for one operand. If the other is not a literal, it is taken to be 0 in a sum and 1 in a
   * product or quotient.
   */
  private static double undo(Formula.Apply apply, int operand, double wanted) {
    List<Formula> operands = apply.operands();
    boolean additive = apply.kind() == Formula.Kind.PLUS || apply.kind() == Formula.Kind.MINUS;
    double other =
        operands.size() == 2 && operands.get(1 - operand) instanceof Formula.Literal literal
            ? literal.value()
            : additive ? 0 : 1;
    return switch (apply.kind()) {
      case PLUS -> wanted - other;
      case MINUS -> operand == 0 ? wanted + other : other - wanted;
      case TIMES -> wanted / other;
      case DIVIDE -> operand == 0 ? wanted * other : other / wanted;
      case LOG -> StrictMath.exp(wanted);
      case EXP -> StrictMath.log(wanted);
      case SQRT -> wanted * wanted;
      case ABS -> wanted;
      default -> Double.NaN;
    };
  }
}
