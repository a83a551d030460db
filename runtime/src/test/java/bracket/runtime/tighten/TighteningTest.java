package bracket.runtime.tighten;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.runtime.Plans;
import bracket.runtime.Runner;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Run;
import bracket.runtime.numerics.Tails;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Results;
import bracket.runtime.results.Tightened;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.table.DataError;
import bracket.runtime.work.Progress;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TighteningTest {
  private static final String TRIAL =
      "edition 2; randomized treatment D in {0, 1}; outcome Y(D) in real; ";
  private static final String QUICK = "inference { learner regression; splits 2 }; ";
  private static final String HELPED = "bound b: P[Y(1) > Y(0)]; ";
  private static final String LEE =
      "selection S(D) in {0, 1}; assume m: S(1) >= S(0); bound b: E[Y(1) - Y(0) | S(0) == 1]; ";

  /**
   * The effect is 1, the noise is standard normal, and three quarters of the selected would be so
   * untreated.
   */
  private static List<double[]> rows(int size, DoubleUnaryOperator mean) {
    Random random = new Random(size);
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double x = random.nextGaussian();
      int arm = i % 2;
      double untreated = mean.applyAsDouble(x);
      rows.add(
          new double[] {
            x,
            random.nextGaussian(),
            arm,
            random.nextDouble() < 0.6 + 0.2 * arm ? 1 : 0,
            untreated + arm + random.nextGaussian(),
            i % 60,
            0.5 + random.nextDouble(),
            untreated
          });
    }
    return rows;
  }

  private static Map<String, List<Double>> table(List<double[]> rows) {
    return Plans.table("x u D S Y c w guess", rows);
  }

  private static Results run(String data, String rest, List<double[]> rows) {
    return Plans.run(TRIAL + "data { " + data + " }; " + rest, table(rows));
  }

  private static Tightened tightened(Results run) {
    return Plans.result(run, "b").detail(Tightened.class).orElseThrow();
  }

  private static TighteningSummary summary(Results run) {
    return run.details().stream()
        .filter(TighteningSummary.class::isInstance)
        .map(TighteningSummary.class::cast)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void nearsTheClosedFormsGivenTheColumns() {
    List<double[]> rows = rows(6000, x -> 3 * x);
    Results helped = run("tighten by x, u", QUICK + HELPED, rows);
    assertEquals(1 - 2 * Tails.normal(0.5), Plans.bound(helped, "b").lower(), 0.04);
    assertEquals(
        1 - 2 * Tails.normal(0.5 / Math.sqrt(10)), tightened(helped).without().lower(), 0.04);
    Finding.Bound lee = Plans.bound(run("tighten by x, u", QUICK + LEE, rows), "b");
    assertEquals(1 - 0.4237, lee.lower(), 0.1);
    assertEquals(1 + 0.4237, lee.upper(), 0.1);
    assertFalse(lee.sharp());
  }

  @Test
  void choosesTreesOnlyWhereTheyPredictBetter() {
    Results curved =
        run(
            "tighten by x, u",
            "inference { splits 1 }; " + HELPED,
            rows(2000, x -> 3 * Math.abs(x)));
    assertEquals(Map.of("trees", 5), summary(curved).predicted().get(0).chosen());
    assertEquals(0.38, Plans.bound(curved, "b").lower(), 0.07);
    Results straight =
        run("tighten by x, u", "inference { splits 1 }; " + HELPED, rows(2000, x -> 3 * x));
    assertEquals(Map.of("regression", 5), summary(straight).predicted().get(0).chosen());
    assertEquals(0.9, summary(straight).predicted().get(0).explained(), 0.02);
  }

  @Test
  void usesSuppliedPredictions() {
    Results run = run("predictions Y(guess)", HELPED, rows(2000, x -> 3 * Math.sin(5 * x)));
    assertEquals(Map.of("supplied", 20), summary(run).predicted().get(0).chosen());
    assertEquals(0.38, Plans.bound(run, "b").lower(), 0.07);
  }

  @Test
  void uselessColumnsChangeNothing() {
    List<double[]> rows = rows(500, x -> 0);
    Results run = run("tighten by x, u", LEE, rows);
    assertEquals(Plans.bound(run("", LEE, rows), "b"), Plans.bound(run, "b"));
    assertFalse(tightened(run).used());
  }

  @Test
  void givesTheSameNumbersInAnyRowOrderAndOnAnyThreads() {
    List<double[]> rows = rows(600, x -> x * x + x);
    String plan =
        TRIAL + "data { tighten by x, u; cluster c; weights w }; inference { splits 2 }; " + LEE;
    Results first = Plans.run(plan, table(rows));
    Collections.shuffle(rows, new Random(1));
    Results second =
        Runner.run(
            new Run(
                Plans.check(plan), DataSource.columns(table(rows)), new Workers(3, Progress.NONE)));
    assertTrue(tightened(first).used());
    assertEquals(Plans.bound(first, "b"), Plans.bound(second, "b"));
    assertEquals(summary(first), summary(second));
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 0", "1e9, 0", "1, 1e9"})
  void followsTheScaleOfOutcomesAndIgnoresThatOfColumns(double scale, double offset) {
    List<double[]> rows = rows(800, x -> 2 * x);
    Finding.Bound plain = Plans.bound(run("tighten by x, u", QUICK + LEE, rows), "b");
    for (double[] row : rows) {
      row[0] = row[0] * scale + offset;
      row[4] = row[4] * scale + offset;
    }
    Finding.Bound scaled = Plans.bound(run("tighten by x, u", QUICK + LEE, rows), "b");
    assertEquals(plain.lower(), scaled.lower() / scale, 0.01);
    assertEquals(plain.interval().upper(), scaled.interval().upper() / scale, 0.01);
  }

  @Test
  void keepsUnitsWithMissingOrStrayColumns() {
    List<double[]> rows = rows(1000, x -> 3 * x);
    rows.subList(0, 50).forEach(row -> row[0] = -99);
    rows.get(60)[0] = 99_999_999;
    Results run = run("tighten by x, u, u - u; missing -99", QUICK + HELPED, rows);
    assertEquals(1000, run.data().rowsUsed());
    assertEquals(List.of(new TighteningSummary.Imputed("x", 50)), summary(run).imputed());
    assertEquals(List.of("u - u"), summary(run).constant());
    assertEquals(0.36, Plans.bound(run, "b").lower(), 0.08);
  }

  @Test
  void aTestRejectsExactlyOutsideTheInterval() {
    List<double[]> rows = rows(800, x -> 2 * x);
    Interval interval =
        Plans.bound(run("tighten by x; cluster c", QUICK + LEE, rows), "b").interval();
    Results run =
        run(
            "tighten by x; cluster c",
            QUICK
                + LEE
                + "test low: b == "
                + interval.lower()
                + "; test high: b == "
                + interval.upper()
                + "; test within: b >= 1",
            rows);
    assertEquals(0.05, Plans.test(run, "low").pValue(), 1e-6);
    assertEquals(0.05, Plans.test(run, "high").pValue(), 1e-6);
    assertEquals(1, Plans.test(run, "within").pValue());
  }

  @Test
  void aBreakdownIsWhereTheTightenedBoundIsLost() {
    List<double[]> rows = rows(1500, x -> 1.2 * x);
    String plan =
        QUICK
            + "outcome W(D) in {0, 1} from Y > 0; assume r: W(1) >= W(0); bound b: P[W(1) > W(0)];"
            + " ";
    Function<String, Results> run =
        rest ->
            Plans.run(
                TRIAL.replace("outcome Y(D) in real; ", "")
                    + "data { tighten by x }; "
                    + plan
                    + rest,
                table(rows));
    double limit =
        (Plans.bound(run.apply(""), "b").interval().upper()
                + Plans.bound(run.apply("relax r by 1"), "b").upper())
            / 2;
    Finding.Breakdown found =
        (Finding.Breakdown)
            Plans.result(run.apply("breakdown k: b < " + limit + " relaxing r"), "k").finding();
    assertEquals(limit, Plans.bound(run.apply("relax r by " + found.value()), "b").upper(), 0.003);
    assertEquals(
        limit,
        Plans.bound(run.apply("relax r by " + found.intervalValue()), "b").interval().upper(),
        0.003);
  }

  /** The effect on the treated is 1 + E[x | D = 1], and that on all is 1. */
  @Test
  void anEstimatedPropensityRemovesConfounding() {
    Random random = new Random(2);
    List<double[]> rows = rows(6000, x -> 0);
    for (double[] row : rows) {
      row[2] = random.nextDouble() < 1 / (1 + Math.exp(-row[0])) ? 1 : 0;
      row[4] = 2 * row[0] + row[2] * (1 + row[0]) + random.nextGaussian();
    }
    Results run =
        run(
            "tighten by x, u; propensity estimated",
            QUICK + "bound b: E[Y(1) - Y(0)]; bound t: E[Y(1) - Y(0) | D == 1]",
            rows);
    assertEquals(1, Plans.bound(run, "b").lower(), 3 * Plans.bound(run, "b").se());
    assertEquals(0.032, Plans.bound(run, "b").se(), 0.005);
    assertEquals(1.413, Plans.bound(run, "t").lower(), 3 * Plans.bound(run, "t").se());
    assertTrue(Plans.result(run, "b").notes().get(0).contains("propensity is estimated"));
    assertEquals(2, summary(run).propensity().overlap().size());
  }

  /** Where x is 1 the outcome falls for some, though it rises overall. */
  @Test
  void saysWhenTheEndsCross() {
    Results run =
        Plans.run(
            "edition 2; data { counts n; tighten by x }; instrument Z in {0, 1}; treatment D(Z) in"
                + " {0, 1}; outcome Y(D) in {0, 1}; bound b: P[Y(1) > Y(0)]; assume r: Y(1) >="
                + " Y(0)",
            Plans.counts(
                "x Z D Y",
                new int[] {2, 2, 2, 2},
                900,
                80,
                10,
                10,
                10,
                10,
                80,
                900,
                300,
                680,
                10,
                10,
                10,
                10,
                680,
                300));
    Finding.Bound bound = Plans.bound(run, "b");
    assertTrue(bound.lower() <= bound.upper() && bound.interval().width() > 0.04, bound.toString());
    assertTrue(
        bound.interval().lower() <= bound.lower() && bound.upper() <= bound.interval().upper());
  }

  @Test
  void theLearnerAndItsSettingsAreInTheFingerprint() {
    String plan = TRIAL + HELPED + "data { tighten by x }; ";
    assertEquals(
        Plans.check(plan).fingerprint(),
        Plans.check(plan + "inference { learner best; folds 5; splits 4 }").fingerprint());
    assertEquals(
        5,
        Stream.of("", "learner trees", "folds 4", "splits 3", "seed 2")
            .map(setting -> Plans.check(plan + "inference { " + setting + " }").fingerprint())
            .distinct()
            .count());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          data { tighten by x, Y } => is the outcome 'Y', not a baseline column
          data { tighten by x, x } => listed twice
          data { propensity estimated } => nothing to be estimated from
          data { propensity 1.5 } => above 0 and below 1
          data { tighten by x; adjust for u } => cannot apply together
          data { tighten by x; probabilities w } => cannot apply together
          data { predictions x } => names its variable
          data { predictions Y(x, u, w) } => there are 2 arms, and 3 predictions
          data { predictions W(x) } => not a variable that responds
          inference { folds 4 } => applies only to a plan with 'tighten by'
          data { tighten by x }; bound c: E[Y(1)] using subsampling => cannot use baseline columns
          data { tighten by x }; bound c: E[Y(1)]; estimate e: c => cannot serve as an estimate
          data { propensity w }; assume a: P[Y > 0] <= 0.5 => cannot read realised values
          """)
  void refusesWhatCannotApply(String statements, String message) {
    Diagnostics diagnostics = new Diagnostics();
    assertTrue(Plans.check(TRIAL + HELPED + statements, diagnostics).isEmpty());
    String all = diagnostics.all().stream().map(Diagnostic::render).collect(Collectors.joining());
    assertTrue(all.contains(message), all);
  }

  @Test
  void checksAKnownPropensity() {
    List<double[]> rows = rows(1000, x -> x);
    assertTrue(
        assertThrows(DataError.class, () -> run("propensity w", HELPED, rows))
            .getMessage()
            .contains("not above 0 and below 1"));
    assertTrue(
        run("propensity 0.3", HELPED, rows)
            .warnings()
            .toString()
            .contains("does not fit the data"));
    assertEquals(List.of(), run("propensity 0.5", HELPED, rows).warnings());
  }
}
