package bracket.runtime.covariates;

import bracket.runtime.covariates.Listing.Goal;
import bracket.runtime.covariates.Listing.Premise;
import bracket.runtime.covariates.Listing.Rule;
import bracket.runtime.covariates.Strata.Design;
import bracket.runtime.covariates.Strata.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Assumptions and targets, each both as a plan's text and as a function of a listed type. */
record Menu(Strata strata) {
  /** That one variable rises, or falls, with its parent. */
  record Direction(String text, Predicate<Unit> holds) {}

  static Direction direction(Design design, boolean rises) {
    int sign = rises ? 1 : -1;
    String relation = rises ? ">=" : "<=";
    return switch (design) {
      case INSTRUMENT ->
          new Direction("D(1) " + relation + " D(0)", u -> sign * (u.d(1) - u.d(0)) >= 0);
      case ATTRITION ->
          new Direction("S(1) " + relation + " S(0)", u -> sign * (u.s(1) - u.s(0)) >= 0);
      case TRIAL, SELF_SELECTED ->
          new Direction("Y(1) " + relation + " Y(0)", u -> sign * (u.y(1) - u.y(0)) >= 0);
    };
  }

  private Direction direction(boolean rises) {
    return direction(strata.design, rises);
  }

  private IntStream levels() {
    return IntStream.range(0, strata.sizes.g());
  }

  private static double effect(Unit unit) {
    return unit.y(1) - unit.y(0);
  }

  Premise monotone() {
    return Premise.of(direction(true).text, Rule.of(direction(true).holds));
  }

  Premise monotoneExceptIn(int g) {
    return Premise.of(
        "G != " + g + " implies " + direction(true).text,
        Rule.of(direction(true).holds.or(u -> u.g() == g)));
  }

  /** At most a share goes against the direction, within each value of G. */
  Premise fewAgainst(double share) {
    Predicate<Unit> holds = direction(true).holds;
    return means(
        "P[not " + direction(true).text + "] <= " + share + " by G",
        levels()
            .<ToDoubleFunction<Unit>>mapToObj(
                g -> u -> u.g() != g ? 0 : (holds.test(u) ? 0 : 1) - share)
            .toList());
  }

  /** Those with one value of G who go against the direction are at most a share of everyone. */
  Premise fewOfEveryoneAgainstIn(int g, double share) {
    Predicate<Unit> holds = direction(true).holds;
    return means(
        "P[G == %d and not %s] <= %s".formatted(g, direction(true).text, share),
        List.of(u -> (u.g() == g && !holds.test(u) ? 1 : 0) - share));
  }

  /** A comparison that ties only the first two values of G. */
  Premise aheadBy(double margin) {
    ToDoubleFunction<Unit> gap = difference(u -> u.y(1), u -> u.g() == 1, u -> u.g() == 0);
    return means(
        "E[Y(1) | G == 1] >= E[Y(1) | G == 0] + " + margin,
        List.of(u -> margin - gap.applyAsDouble(u)));
  }

  Premise aboveAverage() {
    return means(
        "E[Y(0) | G == 1] >= E[Y(0)]",
        List.of(difference(u -> u.y(0), u -> true, u -> u.g() == 1)));
  }

  /** A floor for the mean effect, overall or within each value of G. */
  Premise effectAtLeast(double floor, boolean within) {
    return means(
        "E[Y(1) - Y(0)] >= " + floor + (within ? " by G" : ""),
        (within ? levels() : IntStream.of(0))
            .<ToDoubleFunction<Unit>>mapToObj(
                g -> u -> within && u.g() != g ? 0 : floor - effect(u))
            .toList());
  }

  Premise either(boolean within) {
    return new Premise(
        "either(%s, %s)%s"
            .formatted(direction(true).text, direction(false).text, within ? " by G" : ""),
        (within ? levels() : IntStream.of(0))
            .mapToObj(
                g ->
                    List.of(
                        Rule.of(direction(true).holds.or(u -> within && u.g() != g)),
                        Rule.of(direction(false).holds.or(u -> within && u.g() != g))))
            .toList(),
        0);
  }

  Premise eitherSpeltOut() {
    return new Premise(
        "forall g in G: P[not %s | G == g] == 0 or P[not %s | G == g] == 0"
            .formatted(direction(true).text, direction(false).text),
        either(true).choices(),
        0);
  }

  /** Some value of G has a mean effect of at least a floor. */
  Premise somewhereAtLeast(double floor) {
    return new Premise(
        "exists g in G: E[Y(1) - Y(0) | G == g] >= " + floor,
        List.of(
            levels()
                .mapToObj(
                    g -> new Rule(u -> true, List.of(u -> u.g() == g ? floor - effect(u) : 0)))
                .toList()),
        0);
  }

  /** Within each value of G, the mean effect is far from zero in one direction or the other. */
  Premise largeEitherWay(double size) {
    return new Premise(
        "E[Y(1) - Y(0)] >= %s or E[Y(1) - Y(0)] <= -%s by G".formatted(size, size),
        levels()
            .mapToObj(
                g ->
                    List.of(
                        new Rule(u -> true, List.of(u -> u.g() == g ? size - effect(u) : 0)),
                        new Rule(u -> true, List.of(u -> u.g() == g ? size + effect(u) : 0))))
            .toList(),
        0);
  }

  /** Bai et al.'s Remark 3.1: each treatment has some instrument value that most encourages it. */
  Premise encouragement(boolean within) {
    List<List<Rule>> choices = new ArrayList<>();
    for (int g : (within ? levels() : IntStream.of(0)).toArray()) {
      for (int d : IntStream.range(0, strata.sizes.treatments()).toArray()) {
        choices.add(
            IntStream.range(0, strata.sizes.arms())
                .mapToObj(
                    z -> Rule.of(u -> (within && u.g() != g) || u.d(z) == d || !u.ds().contains(d)))
                .toList());
      }
    }
    return new Premise(
        "forall d in D: exists z in Z: P[D(z) != d and (exists w in Z: D(w) == d)] == 0"
            + (within ? " by G" : ""),
        choices,
        0);
  }

  /** A monotone instrument, between neighbours or between all pairs. */
  Premise rising(boolean allPairs) {
    List<ToDoubleFunction<Unit>> rows = new ArrayList<>();
    for (int t : List.of(0, 1)) {
      levels()
          .skip(1)
          .forEach(g -> rows.addAll(atMost(u -> u.y(t), u -> u.g() == g - 1, u -> u.g() == g)));
    }
    return means(
        allPairs
            ? "forall t in {0, 1}, a in G, b in G: a > b implies"
                + " E[Y(t) | G == a] >= E[Y(t) | G == b]"
            : "forall t in {0, 1}, g in 1..%d: E[Y(t) | G == g] >= E[Y(t) | G == g - 1]"
                .formatted(strata.sizes.g() - 1),
        rows);
  }

  /** Monotone treatment selection. */
  Premise selection(boolean within) {
    List<ToDoubleFunction<Unit>> rows = new ArrayList<>();
    for (int t : List.of(0, 1)) {
      for (int g : (within ? levels() : IntStream.of(0)).toArray()) {
        Predicate<Unit> here = u -> !within || u.g() == g;
        rows.addAll(atMost(u -> u.y(t), here.and(u -> u.d() == 0), here.and(u -> u.d() == 1)));
      }
    }
    return means(
        "forall t in {0, 1}: E[Y(t) | D == 1] >= E[Y(t) | D == 0]" + (within ? " by G" : ""), rows);
  }

  /** Mean dominance between strata, whose shares are right if the population is monotone. */
  Premise dominance(boolean within) {
    List<ToDoubleFunction<Unit>> rows = new ArrayList<>();
    boolean selects = strata.design == Design.ATTRITION;
    Predicate<Unit> always = u -> (selects ? u.s(0) : u.d(0)) == 1;
    Predicate<Unit> moved = u -> selects ? u.s(1) > u.s(0) : u.d(1) > u.d(0);
    for (int g : (within ? levels() : IntStream.of(0)).toArray()) {
      Predicate<Unit> here = u -> !within || u.g() == g;
      rows.addAll(atMost(u -> u.y(1), here.and(moved), here.and(always)));
    }
    return means(
        "E[Y(1) | V(0) == 1] >= E[Y(1) | V(1) > V(0)]".replace("V", selects ? "S" : "D")
            + (within ? " by G" : ""),
        rows);
  }

  /** No row if either condition is empty. */
  private List<ToDoubleFunction<Unit>> atMost(
      ToDoubleFunction<Unit> value, Predicate<Unit> low, Predicate<Unit> high) {
    return strata.share(low) == 0 || strata.share(high) == 0
        ? List.of()
        : List.of(difference(value, low, high));
  }

  private ToDoubleFunction<Unit> difference(
      ToDoubleFunction<Unit> value, Predicate<Unit> first, Predicate<Unit> second) {
    double one = strata.share(first);
    double other = strata.share(second);
    return u ->
        value.applyAsDouble(u) * ((first.test(u) ? 1 / one : 0) - (second.test(u) ? 1 / other : 0));
  }

  private static Premise means(String text, List<ToDoubleFunction<Unit>> rows) {
    return Premise.of(text, new Rule(u -> true, rows));
  }

  static Goal average() {
    return Goal.of("E[Y(1) - Y(0)]", Menu::effect);
  }

  /** The effect in the stratum that the design is about. */
  Goal local() {
    return switch (strata.design) {
      case INSTRUMENT -> effectGiven("D(1) > D(0)", u -> u.d(1) > u.d(0));
      case ATTRITION -> effectGiven("S(0) == 1 and S(1) == 1", u -> u.s(0) + u.s(1) == 2);
      case TRIAL, SELF_SELECTED -> effectGiven("D == 0", u -> u.d() == 0);
    };
  }

  private static Goal effectGiven(String text, Predicate<Unit> condition) {
    return Goal.of("E[Y(1) - Y(0) | " + text + "]", Menu::effect).given(condition);
  }

  /** Targets that can be asked of each subgroup. */
  List<Goal> goals() {
    List<Goal> goals = new ArrayList<>();
    goals.add(average());
    goals.add(local());
    goals.add(effectGiven("D == 1", u -> u.d() == 1));
    goals.add(new Goal("E[Y(1)] / E[Y(0) + 0.5]", u -> u.y(1), u -> u.y(0) + 0.5));
    goals.add(Goal.of("E[(1 + G) * Y(1) - Y]", u -> (1 + u.g()) * u.y(1) - u.y(u.d())));
    if (!strata.isReal) {
      if (strata.design != Design.INSTRUMENT && strata.cells.stream().allMatch(Menu::showsY0)) {
        goals.add(new Goal("E[Y(1)] / E[Y(0)]", u -> u.y(1), u -> u.y(0)));
      }
      goals.add(Goal.of("P[Y(1) > Y(0)]", u -> effect(u) > 0 ? 1 : 0));
      goals.add(
          Goal.of("P[Y(1) > 0 | Y(0) == 0]", u -> u.y(1) > 0 ? 1 : 0).given(u -> u.y(0) == 0));
    }
    return goals;
  }

  private static boolean showsY0(Strata.Cell cell) {
    return cell.units().keySet().stream().anyMatch(u -> u.d() == 0 && u.s(0) * u.y(0) > 0);
  }

  Goal gap() {
    return Goal.of(
        "E[Y(1) - Y(0) | G == 1] - E[Y(1) - Y(0) | G == 0]",
        difference(Menu::effect, u -> u.g() == 1, u -> u.g() == 0));
  }

  /** Those, and targets that name or compare subgroups. */
  List<Goal> allGoals() {
    List<Goal> goals = goals();
    goals.add(effectGiven("G > 0", u -> u.g() > 0));
    if (strata.design != Design.TRIAL) {
      goals.add(gap());
    }
    if (strata.share(u -> u.d() == 1) > 0 && strata.share(u -> u.d() == 0 && u.g() > 0) > 0) {
      goals.add(
          Goal.of(
              "E[Y(0) | D == 1] - E[Y(0) | D == 0 and G > 0]",
              difference(u -> u.y(0), u -> u.d() == 1, u -> u.d() == 0 && u.g() > 0)));
    }
    return goals;
  }
}
