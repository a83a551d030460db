package bracket.runtime.inference;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.results.Subgroups;
import bracket.runtime.table.DataError;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The analytic method with covariates, against closed forms. */
class StratifiedTest {
  private static final String TRIAL =
      "edition 2\n"
          + "data { counts n }\n"
          + "covariate G in {0, 1}\n"
          + "randomized treatment D in {0, 1}\n"
          + "outcome Y(D) in {0, 1}\n";
  private static final String LEE =
      "edition 2\n"
          + "data { counts n }\n"
          + "covariate G in {0, 1}\n"
          + "randomized treatment D in {0, 1}\n"
          + "selection S(D) in {0, 1}\n"
          + "outcome Y(D) in {0, 1}\n";

  /** Risks of 0.2 and 0.5 in 4,000 and 2,000 units, then of 0.6 and 0.5 in 1,000 and 3,000. */
  private static Results blocked(String questions) {
    return Plans.run(
        TRIAL + questions,
        Plans.counts("G D Y", new int[] {2, 2, 2}, 3200, 800, 1000, 1000, 400, 600, 1500, 1500));
  }

  private static double within(int cell) {
    return cell == 0 ? 0.16 / 3999 + 0.25 / 1999 : 0.24 / 999 + 0.25 / 2999;
  }

  private static Interval interval(Results results, String name) {
    return requireNonNull(((Finding.Bound) Plans.result(results, name).finding()).interval());
  }

  @Test
  void anAverageEffectHasThePostStratifiedError() {
    Results results = blocked("bound ate: E[Y(1) - Y(0)]");
    double se = Math.sqrt(0.36 * within(0) + 0.16 * within(1) + 0.6 * 0.4 * 0.4 * 0.4 / 10_000);
    Plans.assertBounds(0.14, 0.14, results, "ate");
    assertEquals(se, requireNonNull(Plans.bound(results, "ate").se()), 1e-3 * se);
    assertEquals(0.14 - 1.96 * se, interval(results, "ate").lower(), 0.03 * se);
    assertEquals(0.14 + 1.96 * se, interval(results, "ate").upper(), 0.03 * se);
  }

  @Test
  void aDifferenceBetweenSubgroupsAddsTheirVariances() {
    Results results =
        blocked(
            "bound gap: E[Y(1) - Y(0) | G == 1] - E[Y(1) - Y(0) | G == 0]\n"
                + "bound ate: E[Y(1) - Y(0)] by G");
    double se = Math.sqrt(within(0) + within(1));
    Plans.assertBounds(-0.4, -0.4, results, "gap");
    assertEquals(se, requireNonNull(Plans.bound(results, "gap").se()), 2e-3 * se);
    List<Subgroups.Subgroup> subgroups =
        Plans.result(results, "ate").details().stream()
            .filter(Subgroups.class::isInstance)
            .map(Subgroups.class::cast)
            .findFirst()
            .orElseThrow()
            .value();
    for (int cell = 0; cell < 2; cell++) {
      assertEquals(
          Math.sqrt(within(cell)),
          requireNonNull(((Finding.Bound) subgroups.get(cell).finding()).se()),
          1e-5);
    }
  }

  @Test
  void theEffectOnTheTreatedWeighsCellsByTheirTreated() {
    Results results = blocked("bound att: E[Y(1) - Y(0) | D == 1]");
    double se = Math.sqrt(0.16 * within(0) + 0.36 * within(1) + 0.4 * 0.6 * 0.4 * 0.4 / 5000);
    Plans.assertBounds(0.06, 0.06, results, "att");
    assertEquals(se, requireNonNull(Plans.bound(results, "att").se()), 2e-3 * se);
  }

  @Test
  void aTestRejectsJustOutsideItsInterval() {
    Interval interval = interval(blocked("bound q: P[Y(1) > Y(0)]"), "q");
    Results results =
        blocked(
            "test outside: P[Y(1) > Y(0)] == %s\ntest inside: P[Y(1) > Y(0)] == %s"
                .formatted(interval.lower() - 5e-4, interval.lower() + 5e-4));
    assertEquals(true, Plans.test(results, "outside").reject());
    assertEquals(false, Plans.test(results, "inside").reject());
  }

  /** In the second cell, 80 of 100 controls are seen, and some number of 100 treated. */
  private static Results attrition(String assumption, int seen) {
    return Plans.run(
        LEE
            + "assume m: "
            + assumption
            + "\nbound q: E[Y(1) - Y(0) | S(0) == 1 and S(1) == 1]\ntest fit: model",
        Plans.counts(
            "G D S Y",
            new int[] {2, 2, 2, 2},
            40,
            0,
            30,
            30,
            20,
            0,
            40,
            40,
            20,
            0,
            40,
            40,
            100 - seen,
            0,
            seen / 2,
            seen / 2));
  }

  @Test
  void aCellThatBreaksAnAssumptionByChanceGetsNearestBoundsAndAnInterval() {
    Results results = attrition("S(1) >= S(0)", 76);
    assertEquals(Status.REFUTED, Plans.result(results, "q").status());
    Finding.Nearest nearest =
        requireNonNull(((Finding.Bound) Plans.result(results, "q").finding()).nearest());
    // A third of the first cell's 60 always-seen is trimmed, and none of the second's 78.
    assertEquals(60.0 / 138 / 6, requireNonNull(nearest.upper()), 2e-3);
    assertFalse(requireNonNull(nearest.modelTest()).reject());
    assertTrue(interval(results, "q").upper() > requireNonNull(nearest.upper()) + 0.08);
    assertEquals(true, Plans.test(attrition("S(1) >= S(0)", 50), "fit").reject());
  }

  @Test
  void eachCellTakesTheDirectionThatFitsIt() {
    Results results = attrition("either(S(1) >= S(0), S(1) <= S(0)) by G", 50);
    Plans.assertBounds(-25.0 / 110, 25.0 / 110, results, "q");
    assertEquals(false, Plans.test(results, "fit").reject());
  }

  @Test
  void aCellWithoutAnArmIsNamed() {
    String message =
        assertThrows(
                DataError.class,
                () ->
                    Plans.run(
                        TRIAL + "bound q: E[Y(1)]",
                        Plans.counts("G D Y", new int[] {2, 2, 2}, 5, 5, 5, 5, 0, 0, 5, 5)))
            .getMessage();
    assertTrue(requireNonNull(message).contains("no unit with G = 1 has D = 0"), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "bound q: E[Y(1) | S(0) == 1 and S(1) == 1] - E[Y(1) | S(1) == 1] @ is only bounded",
        "mediator M(G) in {0, 1} @ is not listed as a parent",
        "covariate A in real @ a real covariate needs bins",
        "assume m: S(1) >= S(0) by G @ 'by' would change nothing",
        "bound q: E[S(1)] by D @ covariate",
        "estimate e: mean(S | D == 1) @ pools the covariates' cells",
        "simulation { allocation 1, 2, 3, 4 } @ blocked true"
      })
  void theCheckerSaysWhatCannotApply(String statement, String expected) {
    Diagnostics diagnostics = new Diagnostics();
    Plans.check(LEE + "bound first: E[S(1)]\n" + statement, diagnostics);
    String all = diagnostics.all().stream().map(Diagnostic::render).collect(Collectors.joining());
    assertTrue(all.contains(expected), all);
  }
}
