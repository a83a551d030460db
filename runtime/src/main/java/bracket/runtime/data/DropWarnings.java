package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Warns where the units that are left may be another population than the plan speaks of. */
final class DropWarnings {
  private static final double LARGE_SHARE = 0.2;

  /** Shares differ clearly if they are this far apart, and by more than chance would make them. */
  private static final double GAP = 0.05;

  /** The 1% point of chi-squared with one degree of freedom. */
  private static final double BEYOND_CHANCE = 6.63;

  /** So wide a gap in missing values matters even in a study too small to rule out chance. */
  private static final double WIDE_GAP = 0.25;

  private static final int LISTED = 6;

  private final CountedVariables counted;
  private final UnitCounts used;
  private final Map<DropCause, UnitCounts> dropped;
  private final @Nullable ColumnExpression where;

  /** Of the units in an arm or at a level, how many were lost. */
  private record Loss(String group, long lost, long all) {
    double share() {
      return (double) lost / all;
    }

    String text() {
      return count(lost) + " of " + count(all) + " (" + percent(share()) + ") with " + group;
    }
  }

  DropWarnings(
      CountedVariables counted,
      UnitCounts used,
      Map<DropCause, UnitCounts> dropped,
      @Nullable ColumnExpression where) {
    this.counted = counted;
    this.used = used;
    this.dropped = dropped;
    this.where = where;
  }

  List<String> all() {
    List<String> warnings = new ArrayList<>();
    largeShare().ifPresent(warnings::add);
    for (int place : counted.discrete()) {
      warnings.addAll(lostLevels(place));
      if (counted.variable(place).role() == Role.SELECTION) {
        unequalSelection(place).ifPresent(warnings::add);
      }
    }
    unequal(arms(cause -> !cause.isChosen(), cause -> false), WIDE_GAP)
        .map(
            shares ->
                "Missing values drop different shares of the arms: "
                    + shares
                    + ". The units left may not be comparable; where an outcome is missing, a"
                    + " selection variable keeps the unit.")
        .ifPresent(warnings::add);
    if (whereShouldSpareArms()) {
      unequal(arms(DropCause.WHERE::equals, cause -> true), Double.POSITIVE_INFINITY)
          .map(
              shares ->
                  "'where' drops different shares of the arms: "
                      + shares
                      + ". If it tests what the arm can affect, the units left are not comparable.")
          .ifPresent(warnings::add);
    }
    return warnings;
  }

  private long lost(Predicate<DropCause> causes, ToLongFunction<UnitCounts> units) {
    return dropped.entrySet().stream()
        .filter(entry -> causes.test(entry.getKey()))
        .mapToLong(entry -> units.applyAsLong(entry.getValue()))
        .sum();
  }

  private String causes(Predicate<DropCause> causes, ToLongFunction<UnitCounts> units) {
    return dropped.entrySet().stream()
        .filter(entry -> causes.test(entry.getKey()) && units.applyAsLong(entry.getValue()) > 0)
        .map(entry -> entry.getKey().text())
        .collect(Collectors.joining("; "));
  }

  /** A plan that keeps few units with 'where' means to, so only missing values count here. */
  private Optional<String> largeShare() {
    long lost = lost(cause -> !cause.isChosen(), UnitCounts::units);
    long all = lost + used.units();
    return lost < Math.max(2, LARGE_SHARE * all)
        ? Optional.empty()
        : Optional.of(
            count(lost)
                + " of "
                + count(all)
                + " units ("
                + percent((double) lost / all)
                + ") were dropped ("
                + causes(cause -> !cause.isChosen(), UnitCounts::units)
                + "). The results concern only the other "
                + count(used.units())
                + ".");
  }

  private List<String> lostLevels(int place) {
    boolean isSelection = counted.variable(place).role() == Role.SELECTION;
    List<String> warnings = new ArrayList<>();
    for (int level = 0; level < counted.variable(place).size(); level++) {
      ToLongFunction<UnitCounts> units = at(place, level);
      long lost = lost(cause -> true, units);
      if (lost > 0 && units.applyAsLong(used) == 0 && warnings.size() < LISTED) {
        warnings.add(
            (lost == 1 ? "The only unit" : "All " + count(lost) + " units")
                + " with "
                + counted.levelName(place, level)
                + (lost == 1 ? " was" : " were")
                + " dropped ("
                + causes(cause -> true, units)
                + "), so the results "
                + (isSelection && level == 0
                    ? "treat the selected as the whole population."
                    : "concern a population without that value."));
      }
    }
    return warnings;
  }

  private static ToLongFunction<UnitCounts> at(int place, int level) {
    return counts -> counts.unitsAt(place, level);
  }

  private Optional<String> unequalSelection(int place) {
    IntFunction<Loss> loss =
        level -> {
          long lost = lost(cause -> !cause.isChosen(), at(place, level));
          return new Loss(counted.levelName(place, level), lost, lost + used.unitsAt(place, level));
        };
    List<Loss> losses = IntStream.range(0, counted.variable(place).size()).mapToObj(loss).toList();
    // The loss of a whole level has its own warning.
    return losses.stream().anyMatch(each -> each.lost() == each.all())
        ? Optional.empty()
        : unequal(losses, WIDE_GAP)
            .map(
                shares ->
                    "Missing values change the share that is selected: they drop " + shares + ".");
  }

  /**
   * For each arm, the units dropped for {@code causes}, out of those used or dropped for {@code
   * causes} or {@code others}.
   */
  private List<Loss> arms(Predicate<DropCause> causes, Predicate<DropCause> others) {
    return Stream.concat(Stream.of(used), dropped.values().stream())
        .flatMap(counts -> counts.arms().stream())
        .distinct()
        .sorted()
        .map(
            arm ->
                new Loss(
                    counted.armName(arm),
                    lost(causes, counts -> counts.unitsIn(arm)),
                    used.unitsIn(arm) + lost(causes.or(others), counts -> counts.unitsIn(arm))))
        .filter(loss -> loss.all() > 0)
        .toList();
  }

  /**
   * Whether 'where' should drop similar shares of all arms: they are randomized, and it does not
   * read their columns.
   */
  private boolean whereShouldSpareArms() {
    List<String> columns = where == null ? List.of() : where.formula().columns();
    return IntStream.of(counted.arms())
        .mapToObj(counted::variable)
        .allMatch(
            arm ->
                arm.isRandomized()
                    && Collections.disjoint(columns, arm.source().formula().columns()));
  }

  /** The groups' losses, if one of them differs clearly from the others together. */
  private static Optional<String> unequal(List<Loss> losses, double wideGap) {
    long lost = losses.stream().mapToLong(Loss::lost).sum();
    long all = losses.stream().mapToLong(Loss::all).sum();
    double share = (double) lost / all;
    // With more groups, one is more likely to stand out by chance.
    double critical = BEYOND_CHANCE + 2 * Math.log(Math.max(1, losses.size() - 1));
    List<Loss> apart = new ArrayList<>();
    for (Loss loss : losses) {
      long rest = all - loss.all();
      double gap = Math.abs(loss.share() - (double) (lost - loss.lost()) / rest);
      double variance = share * (1 - share) * (1.0 / loss.all() + 1.0 / rest);
      if ((gap >= GAP && gap * gap >= critical * variance)
          || (gap >= wideGap && losses.size() == 2 && lost > 1)) {
        apart.add(loss);
      }
    }
    return apart.isEmpty()
        ? Optional.empty()
        : Optional.of(
            (losses.size() <= LISTED ? losses : apart)
                    .stream().limit(LISTED).map(Loss::text).collect(Collectors.joining(", "))
                + (losses.size() <= LISTED ? "" : ", against " + percent(share) + " of all"));
  }

  private static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
