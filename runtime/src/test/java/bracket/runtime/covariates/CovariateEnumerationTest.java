package bracket.runtime.covariates;

import static bracket.runtime.covariates.Comparisons.CLOSE;
import static bracket.runtime.covariates.Comparisons.assertBound;
import static bracket.runtime.covariates.Comparisons.check;
import static bracket.runtime.covariates.Comparisons.checkFits;
import static bracket.runtime.covariates.Comparisons.checkSubgroups;
import static bracket.runtime.covariates.Comparisons.context;
import static bracket.runtime.covariates.Comparisons.listing;
import static bracket.runtime.covariates.Comparisons.plan;
import static bracket.runtime.covariates.Comparisons.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.covariates.Listing.Goal;
import bracket.runtime.covariates.Listing.Premise;
import bracket.runtime.covariates.Strata.Design;
import bracket.runtime.covariates.Strata.Sizes;
import bracket.runtime.covariates.Strata.Unit;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.results.Subgroups;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Bounds with covariates and alternatives, against listing every type in every cell. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class CovariateEnumerationTest {
  @Property(tries = 100, seed = "1")
  void boundsEqualEnumeration(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, pick(random, Design.values()), 2 + random.nextInt(2), 3);
    check(menu, premises(random, menu), pick(random, menu.allGoals()));
  }

  @Property(tries = 15, seed = "2")
  void boundsEqualEnumerationInManyCells(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, pick(random, Design.values()), 20 + random.nextInt(6), 1);
    check(menu, premises(random, menu), pick(random, menu.allGoals()));
  }

  @Property(tries = 20, seed = "3")
  void longMonotoneInstrumentsEqualEnumeration(@ForAll long seed) {
    Random random = new Random(seed);
    int values = 9 + random.nextInt(4);
    Design design = pick(random, Design.SELF_SELECTED, Design.ATTRITION);
    // Outcomes that nobody shows leave room for the chain to fit.
    Strata strata =
        new Strata(
            random,
            design,
            new Sizes(values, 1, design == Design.ATTRITION ? 2 : 1, 2, 3),
            random.nextBoolean(),
            u ->
                u.y(u.d()) + 1.2 >= 2.0 * u.g() / values
                    && u.y(u.d()) - 1.5 <= 2.0 * u.g() / values);
    Menu menu = new Menu(strata);
    List<Premise> premises = new ArrayList<>(List.of(menu.rising(random.nextInt(4) == 0)));
    if (random.nextBoolean()) {
      premises.add(
          design == Design.ATTRITION
              ? menu.monotone().relaxed(pick(random, 0.2, Double.NaN))
              : menu.selection(random.nextBoolean()));
    }
    check(menu, premises, pick(random, menu.allGoals()));
  }

  @Property(tries = 50, seed = "4")
  void meanDominanceEqualsEnumeration(@ForAll long seed) {
    checkDominance(new Random(seed), true);
  }

  @Property(tries = 20, seed = "15")
  void dataThatBreakMeanDominanceRefuteIt(@ForAll long seed) {
    checkDominance(new Random(seed), false);
  }

  @Property(tries = 15, seed = "16")
  void differencesBetweenSubgroupsOfATrialEqualEnumeration(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, Design.TRIAL, 2 + random.nextInt(2), 2);
    check(menu, premises(random, menu), menu.gap());
  }

  private static void checkDominance(Random random, boolean fits) {
    Design design = pick(random, Design.ATTRITION, Design.INSTRUMENT);
    Strata strata =
        new Strata(
            random,
            design,
            new Sizes(pick(random, 2, 3, 10), 1 + random.nextInt(2), 2, 2, 2 + random.nextInt(2)),
            design == Design.ATTRITION && random.nextBoolean(),
            Menu.direction(design, true).holds());
    Menu menu = new Menu(strata);
    List<Premise> premises = List.of(menu.monotone(), menu.dominance(random.nextBoolean()));
    if (listing(menu, premises).fits() != fits) {
      checkDominance(random, fits);
      return;
    }
    check(menu, premises, random.nextBoolean() ? menu.local() : pick(random, menu.allGoals()));
  }

  @Property(tries = 40, seed = "5")
  void subgroupsAreTheTargetGivenEachValue(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, pick(random, Design.values()), 2 + random.nextInt(2), 2);
    List<Premise> premises =
        random.nextInt(3) == 0 ? choices(random, menu) : premises(random, menu);
    checkSubgroups(menu, premises, pick(random, menu.goals()));
  }

  @Property(tries = 20, seed = "12")
  void aShareOfEveryoneStaysSoInASubgroup(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, pick(random, Design.ATTRITION, Design.INSTRUMENT), 3, 2);
    checkSubgroups(menu, List.of(menu.fewOfEveryoneAgainstIn(1, 0.05)), menu.local());
  }

  @Property(tries = 4, seed = "13")
  void directionsFitOnlyWithinTheirSharedRelaxation(@ForAll long seed) {
    checkDirections(new Random(seed), 20);
  }

  @Property(tries = 4, seed = "17")
  void manyDirectionsFitOnlyWithinTheirSharedRelaxation(@ForAll long seed) {
    checkDirections(new Random(seed), 26);
  }

  private static void checkDirections(Random random, int cells) {
    Strata strata =
        new Strata(
            random,
            Design.ATTRITION,
            new Sizes(cells, 1, 2, 2, 2),
            false,
            u -> u.g() % 2 == 0 ? u.s(1) >= u.s(0) : u.s(1) <= u.s(0));
    Menu menu = new Menu(strata);
    double share = pick(random, 0.004, Double.NaN);
    List<Premise> premises = List.of(menu.either(true).relaxed(share));
    String statement = "bound it: E[Y(1) - Y(0)]";
    List<Boolean> expected = new ArrayList<>();
    for (int g : IntStream.range(0, strata.sizes.g()).toArray()) {
      // A direction costs the net share who move against it, and the other cells need cost nothing.
      double rise = strata.mean(u -> u.g() == g ? u.s(1) - u.s(0) : 0);
      double allowed = Double.isNaN(share) ? 1e-12 : share;
      expected.addAll(List.of(-rise <= allowed, rise <= allowed));
    }
    assertEquals(
        expected,
        run(menu, premises, statement, "it")
            .detail(Alternatives.class)
            .orElseThrow()
            .value()
            .stream()
            .map(Alternatives.Alternative::fits)
            .toList(),
        context(menu, premises, statement));
  }

  @Property(tries = 20, seed = "14")
  void aRealOutcomeWithAnInstrumentGivesWaldsRatioAndValidBounds(@ForAll long seed) {
    Random random = new Random(seed);
    Sizes sizes = new Sizes(2 + random.nextInt(3), 1 + random.nextInt(2), 2, 2, 4);
    Menu menu = new Menu(new Strata(random, Design.INSTRUMENT, sizes, true, u -> u.d(1) >= u.d(0)));
    List<Premise> premises = List.of(random.nextBoolean() ? menu.monotone() : menu.either(true));
    check(menu, List.of(menu.monotone()), menu.local());
    Goal goal = pick(random, menu.goals().get(0), menu.goals().get(3));
    String statement = "bound it: " + goal.text();
    String context = context(menu, premises, statement);
    Result result = run(menu, premises, statement, "it");
    assertEquals(Status.OK, result.status(), context);
    Finding.Bound bound = (Finding.Bound) result.finding();
    Listing listing = listing(menu, premises);
    assertTrue(bound.lower() <= listing.lower(goal) + CLOSE, context);
    assertTrue(bound.upper() >= listing.upper(goal) - CLOSE, context);
  }

  @Property(tries = 20, seed = "6")
  void aSubgroupIsRefutedOnlyByCellsTiedToIt(@ForAll long seed) {
    Random random = new Random(seed);
    Design design = pick(random, Design.ATTRITION, Design.INSTRUMENT, Design.TRIAL);
    Strata strata = new Strata(random, design, new Sizes(3, 2, 2, 2, 2), false, u -> true);
    Menu menu = new Menu(strata);
    List<Premise> own =
        List.of(pick(random, menu.monotone(), menu.fewAgainst(0.1), menu.either(true)));
    boolean isTied = random.nextBoolean();
    List<Premise> premises = isTied ? List.of(own.get(0), menu.aheadBy(0)) : own;
    Goal goal = pick(random, menu.goals());
    String statement = "bound it: " + goal.text() + " by G";
    Result result = run(menu, premises, statement, "it");
    for (int g : List.of(0, 1, 2)) {
      assertBound(
          new Listing(
              strata.cells.stream()
                  .filter(cell -> cell.g() == g || (isTied && g < 2 && cell.g() < 2))
                  .toList(),
              premises),
          goal.given(u -> u.g() == g),
          result.detail(Subgroups.class).orElseThrow().value().get(g).asResult(result),
          "G = " + g + context(menu, premises, statement));
    }
  }

  @Property(tries = 50, seed = "7")
  void alternativesEqualEveryCombination(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, pick(random, Design.values()), 2 + random.nextInt(3), 2);
    check(menu, choices(random, menu), pick(random, menu.allGoals()));
  }

  @Property(tries = 40, seed = "8")
  void theAlternativesSaidToFitAreThoseThatDo(@ForAll long seed) {
    Random random = new Random(seed);
    Menu menu = menu(random, pick(random, Design.values()), 2 + random.nextInt(2), 2);
    checkFits(menu, choices(random, menu), pick(random, menu.goals()));
  }

  @Property(tries = 15, seed = "9")
  void anUnknownEncouragingValueEqualsEveryCombination(@ForAll long seed) {
    Random random = new Random(seed);
    boolean within = random.nextBoolean();
    int treatments = within ? 2 : 2 + random.nextInt(2);
    int[] best = random.ints(2L * treatments, 0, 3).toArray();
    boolean differs = random.nextBoolean();
    Predicate<Unit> encouraged =
        u -> u.ds().stream().allMatch(d -> u.d(best[d + (differs ? treatments * u.g() : 0)]) == d);
    Menu menu =
        new Menu(
            new Strata(
                random, Design.INSTRUMENT, new Sizes(2, 1, 3, treatments, 2), false, encouraged));
    checkFits(menu, List.of(menu.encouragement(within)), pick(random, menu.allGoals()));
  }

  @Property(tries = 30, seed = "10")
  void breakdownPointsAreWhereTheListedBoundCrosses(@ForAll long seed) {
    Random random = new Random(seed);
    Design design = pick(random, Design.ATTRITION, Design.INSTRUMENT);
    Menu menu = menu(random, design, 2 + random.nextInt(2), 2);
    Premise moved = pick(random, menu.monotone(), menu.monotone(), menu.either(true));
    Goal goal = pick(random, menu.local(), Menu.average(), pick(random, menu.allGoals()));
    List<Strata.Cell> cells = menu.strata().cells;
    double start = new Listing(cells, List.of(moved.relaxed(Double.NaN))).leastShare();
    double end = new Listing(cells, List.of(moved.relaxed(start + 0.03))).lower(goal);
    double threshold = Double.isNaN(end) ? 0 : Math.floor(1000 * end) / 1000 - 0.0001234;
    String statements =
        "bound it: %s\nbreakdown lost: it > %s relaxing a0"
            .formatted(goal.text(), BigDecimal.valueOf(threshold).toPlainString());
    String context = context(menu, List.of(moved), statements);
    Result result = run(menu, List.of(moved), statements, "lost");
    double widest = new Listing(cells, List.of()).lower(goal);
    if (Double.isNaN(widest)) {
      assertEquals(Status.UNDEFINED, result.status(), context);
      return;
    }
    assertEquals(Status.OK, result.status(), result.message() + context);
    Finding.Breakdown found = (Finding.Breakdown) result.finding();
    assertEquals(start, found.start(), CLOSE, context);
    assertEquals(widest > threshold, found.value().isInfinite(), found + context);
    if (widest <= threshold) {
      double after = new Listing(cells, List.of(moved.relaxed(found.value() + 1e-4))).lower(goal);
      assertTrue(after <= threshold + CLOSE, found + context);
      if (found.value() > start + 1e-4) {
        double before =
            new Listing(cells, List.of(moved.relaxed(found.value() - 1e-4))).lower(goal);
        assertTrue(Double.isNaN(before) || before > threshold, found + context);
      }
    }
  }

  @Property(tries = 25, seed = "11")
  void labelsAndRowOrderChangeNothing(@ForAll long seed) {
    Random random = new Random(seed);
    int values = pick(random, 3, 4, 22);
    Menu menu = menu(random, pick(random, Design.INSTRUMENT, Design.ATTRITION), values, 2);
    List<Premise> premises =
        List.of(
            pick(
                random,
                menu.monotone().relaxed(0.15),
                menu.monotone().relaxed(Double.NaN),
                menu.fewAgainst(0.25),
                menu.either(true)));
    String plan =
        plan(menu, premises, "bound it: " + pick(random, menu.goals().subList(0, 4)).text());
    List<Integer> labels = IntStream.range(0, values).boxed().collect(Collectors.toList());
    Collections.shuffle(labels, random);
    List<double[]> rows = menu.strata().rows();
    Result before = Plans.result(Plans.run(plan, Strata.table(rows)), "it");
    rows.forEach(row -> row[0] = 7 * labels.get((int) row[0]) - 10);
    Collections.shuffle(rows, random);
    String relabelled =
        plan.replaceFirst(
            "G in 0\\.\\.\\d+",
            random.nextBoolean()
                ? "G in data"
                : IntStream.range(0, values - 1)
                    .mapToObj(g -> String.valueOf(7 * g - 10))
                    .collect(Collectors.joining(", ", "G in real cut at ", "")));
    Result after = Plans.result(Plans.run(relabelled, Strata.table(rows)), "it");
    String context = "\n" + relabelled + Strata.csv(rows);
    assertEquals(before.status(), after.status(), after.message() + context);
    if (before.status() == Status.OK) {
      Finding.Bound expected = (Finding.Bound) before.finding();
      assertEquals(expected.lower(), ((Finding.Bound) after.finding()).lower(), 1e-8, context);
      assertEquals(expected.upper(), ((Finding.Bound) after.finding()).upper(), 1e-8, context);
    }
  }

  /** A population that is monotone throughout, in a direction that differs by cell, or not. */
  private static Menu menu(Random random, Design design, int values, int mostOfH) {
    boolean isReal = design != Design.INSTRUMENT && random.nextInt(3) == 0;
    int[] rises = random.ints(values, 0, 2).toArray();
    int kind = random.nextInt(4);
    return new Menu(
        new Strata(
            random,
            design,
            new Sizes(
                values,
                1 + random.nextInt(mostOfH),
                design == Design.SELF_SELECTED ? 1 : 2,
                2,
                (isReal ? 3 : 2) + (values > 5 ? 0 : random.nextInt(2))),
            isReal,
            u ->
                kind == 0
                    || Menu.direction(design, kind > 1 || rises[u.g()] == 1).holds().test(u)));
  }

  /** Two values of a real outcome can be compared only by their bins. */
  private static boolean hasDirection(Menu menu) {
    Design design = menu.strata().design;
    return !menu.strata().isReal || design == Design.ATTRITION;
  }

  private static List<Premise> premises(Random random, Menu menu) {
    List<Premise> premises = new ArrayList<>();
    if (hasDirection(menu) && random.nextInt(5) > 0) {
      premises.add(
          random.nextInt(4) == 0
              ? menu.fewAgainst(pick(random, 0.05, 0.25))
              : pick(random, menu.monotone(), menu.monotone(), menu.monotoneExceptIn(1))
                  .relaxed(pick(random, 0.0, 0.0, 0.03, 0.15, Double.NaN)));
    }
    if (random.nextBoolean()) {
      premises.add(aboutMeans(random, menu));
    }
    return premises;
  }

  private static Premise aboutMeans(Random random, Menu menu) {
    Design design = menu.strata().design;
    return switch (random.nextInt(design == Design.TRIAL ? 2 : 4)) {
      case 0 -> menu.effectAtLeast(pick(random, -0.25, 0.0, 0.125), random.nextBoolean());
      case 1 -> pick(random, menu.aheadBy(0.125), menu.aboveAverage());
      case 2 -> menu.rising(menu.strata().sizes.g() < 5 && random.nextBoolean());
      default -> menu.selection(random.nextBoolean());
    };
  }

  private static List<Premise> choices(Random random, Menu menu) {
    List<Premise> premises = new ArrayList<>();
    premises.add(
        switch (random.nextInt(hasDirection(menu) ? 7 : 2)) {
          case 0 -> menu.somewhereAtLeast(pick(random, 0.125, 0.375));
          case 1 -> menu.largeEitherWay(pick(random, 0.0625, 0.25));
          case 2 -> menu.eitherSpeltOut();
          default ->
              menu.either(random.nextInt(4) > 0).relaxed(pick(random, 0.0, 0.02, 0.1, Double.NaN));
        });
    if (random.nextBoolean()) {
      premises.add(aboutMeans(random, menu));
    } else if (hasDirection(menu) && random.nextInt(3) == 0) {
      premises.add(menu.monotone().relaxed(pick(random, 0.1, Double.NaN)));
    }
    return premises;
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... options) {
    return options[random.nextInt(options.length)];
  }

  private static <T> T pick(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
