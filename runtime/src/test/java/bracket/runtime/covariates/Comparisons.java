package bracket.runtime.covariates;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.runtime.Plans;
import bracket.runtime.covariates.Listing.Goal;
import bracket.runtime.covariates.Listing.Pick;
import bracket.runtime.covariates.Listing.Premise;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.results.Subgroups;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Runs premises and a goal as a plan, and compares the results with a {@link Listing}. */
final class Comparisons {
  static final double CLOSE = 1e-6;

  private Comparisons() {}

  static String plan(Menu menu, List<Premise> premises, String statements) {
    StringBuilder plan = new StringBuilder(menu.strata().declarations());
    for (int i = 0; i < premises.size(); i++) {
      double share = premises.get(i).share();
      plan.append("assume a%d: %s\n".formatted(i, premises.get(i).text()));
      if (share != 0) {
        plan.append("relax a%d by %s\n".formatted(i, Double.isNaN(share) ? "minimum" : share));
      }
    }
    return plan + statements + "\n";
  }

  static String context(Menu menu, List<Premise> premises, String statements) {
    return "\n" + plan(menu, premises, statements) + Strata.csv(menu.strata().rows());
  }

  static Result run(Menu menu, List<Premise> premises, String statements, String name) {
    return Plans.result(
        assertDoesNotThrow(
            () -> Plans.run(plan(menu, premises, statements), Strata.table(menu.strata().rows())),
            () -> context(menu, premises, statements)),
        name);
  }

  /** With each relaxation by the minimum settled. */
  static Listing listing(Menu menu, List<Premise> premises) {
    Listing open = new Listing(menu.strata().cells, premises);
    if (!open.fits() || premises.stream().noneMatch(p -> Double.isNaN(p.share()))) {
      return open;
    }
    double least = open.leastShare();
    double share = least < 1e-12 ? 0 : least + 1e-13;
    return new Listing(
        menu.strata().cells,
        premises.stream().map(p -> Double.isNaN(p.share()) ? p.relaxed(share) : p).toList());
  }

  static void check(Menu menu, List<Premise> premises, Goal goal) {
    String statement = "bound it: " + goal.text();
    assertBound(
        listing(menu, premises),
        goal,
        run(menu, premises, statement, "it"),
        context(menu, premises, statement));
  }

  static void checkSubgroups(Menu menu, List<Premise> premises, Goal goal) {
    boolean byH = menu.strata().sizes.h() > 1 && menu.strata().size() % 2 == 0;
    String statement = "bound it: " + goal.text() + (byH ? " by H" : " by G");
    String context = context(menu, premises, statement);
    Result result = run(menu, premises, statement, "it");
    Listing listing = listing(menu, premises);
    assertBound(listing, goal, result, context);
    List<Subgroups.Subgroup> subgroups = result.detail(Subgroups.class).orElseThrow().value();
    assertEquals(
        byH ? menu.strata().sizes.h() : menu.strata().sizes.g(), subgroups.size(), context);
    for (int g : IntStream.range(0, listing.fits() ? subgroups.size() : 0).toArray()) {
      assertBound(
          listing,
          goal.given(u -> (byH ? u.h() : u.g()) == g),
          subgroups.get(g).asResult(result),
          "value " + g + context);
    }
  }

  /** Only the first premise may have alternatives. */
  static void checkFits(Menu menu, List<Premise> premises, Goal goal) {
    String statement = "bound it: " + goal.text();
    String context = context(menu, premises, statement);
    Result result = run(menu, premises, statement, "it");
    Listing listing = listing(menu, premises);
    assertBound(listing, goal, result, context);
    if (result.status() != Status.OK) {
      return;
    }
    List<Alternatives.Alternative> said = result.detail(Alternatives.class).orElseThrow().value();
    List<Pick> picks = new ArrayList<>();
    for (int c = 0; c < premises.get(0).choices().size(); c++) {
      for (int a = 0; a < premises.get(0).choices().get(c).size(); a++) {
        picks.add(new Pick(0, c, a));
      }
    }
    assertEquals(
        picks.stream().map(listing::fits).toList(),
        said.stream().map(Alternatives.Alternative::fits).toList(),
        context);
    for (int i = 0; i < picks.size(); i++) {
      Pick pick = picks.get(i);
      if (said.get(i).lower() != null) {
        Predicate<List<Pick>> under = taken -> taken.contains(pick);
        assertEquals(listing.least(goal, 1, under), said.get(i).lower(), CLOSE, pick + context);
        assertEquals(-listing.least(goal, -1, under), said.get(i).upper(), CLOSE, pick + context);
      }
    }
  }

  static void assertBound(Listing listing, Goal goal, Result result, String context) {
    double lower = listing.lower(goal);
    assertEquals(
        !listing.fits() ? Status.REFUTED : Double.isNaN(lower) ? Status.UNDEFINED : Status.OK,
        result.status(),
        result.message() + context);
    if (result.status() == Status.OK) {
      Finding.Bound bound = (Finding.Bound) result.finding();
      assertEquals(lower, bound.lower(), CLOSE, "lower" + context);
      assertEquals(listing.upper(goal), bound.upper(), CLOSE, "upper" + context);
    }
  }
}
