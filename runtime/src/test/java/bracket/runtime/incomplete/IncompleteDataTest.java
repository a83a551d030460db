package bracket.runtime.incomplete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.runtime.Plans;
import bracket.runtime.Runner;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Run;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.table.DataError;
import bracket.runtime.work.Workers;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Several samples, and unobserved and partly seen variables, against values that are known
 * otherwise.
 */
class IncompleteDataTest {
  private static final String TRIAL =
      "randomized treatment D in {0, 1}; outcome Y(D) in {0, 1}; bound ate: E[Y(1) - Y(0)]; test"
          + " fit: model; ";
  private static final String DOUBLE_SAMPLING =
      "edition 2; data { counts n }; mediator R in {0, 1}; instrument A in {0, 1} seen if R == 0; ";
  private static final double NA = Double.NaN;

  private static Results run(String plan, Map<String, Map<String, List<Double>>> samples) {
    return Runner.run(
        new Run(
            Plans.check("edition 2; " + plan),
            spec -> DataSource.columns(samples.get(spec.name())).open(spec),
            Workers.ONE));
  }

  private static Map<String, List<Double>> twoByTwo(String header, double... counts) {
    return Plans.counts(header, new int[] {2, 2}, counts);
  }

  @Test
  void aTrialAndASurveyGiveTianAndPearlsBounds() {
    Results results =
        run(
            "data trial { counts n; randomizes D }; data survey { counts n }; treatment D in {0,"
                + " 1}; outcome Y(D) in {0, 1}; bound both: P[Y(1) > Y(0)]; bound necessity: P[Y(0)"
                + " == 0 | D == 1 and Y == 1]; bound chose: P[D == 1]",
            Map.of(
                "trial",
                twoByTwo("D Y", 986, 14, 492, 8),
                "survey",
                twoByTwo("D Y", 972, 28, 998, 2)));
    Plans.assertBounds(0.002, 0.016, results, "both");
    Plans.assertBounds(1, 1, results, "necessity");
    Plans.assertBounds(0.5, 0.5, results, "chose");
    assertEquals(
        List.of("survey", "trial"),
        results.data().samples().stream().map(DataSummary::name).toList());
    assertEquals(
        List.of(2000L, 1500L), results.data().samples().stream().map(DataSummary::units).toList());
  }

  @Test
  void twoSamplesGiveTheRatioOfTheirDifferencesWithItsDeltaMethodError() {
    Finding.Bound late =
        Plans.bound(
            run(
                "data x { counts n; observes Z, D }; data y { counts n; observes Z, Y }; instrument"
                    + " Z in {0, 1}; treatment D(Z) in {0, 1}; outcome Y(D) in {0, 1}; assume m:"
                    + " D(1) >= D(0); bound late: E[Y(1) - Y(0) | D(1) > D(0)]",
                Map.of(
                    "x",
                    twoByTwo("Z D", 8000, 2000, 3000, 7000),
                    "y",
                    twoByTwo("Z Y", 3000, 2000, 2500, 2500))),
            "late");
    assertEquals(0.2, late.lower(), 1e-9);
    assertEquals(
        Math.sqrt((0.24 + 0.25) / 5000 + 0.04 * (0.16 + 0.21) / 10000) / 0.5, late.se(), 1e-5);
  }

  private static Results twoTrials(double treatedEvents, String more) {
    return run(
        "data a { counts n }; data b { counts n }; " + TRIAL + more,
        Map.of(
            "a",
            twoByTwo("D Y", 700, 300, 500, 500),
            "b",
            twoByTwo("D Y", 690, 310, 1000 - treatedEvents, treatedEvents)));
  }

  @Test
  void samplesThatDisagreeByChanceArePooled() {
    Results results = twoTrials(520, "");
    Finding.Bound ate = (Finding.Bound) Plans.result(results, "ate").finding();
    assertEquals(Status.REFUTED, Plans.result(results, "ate").status());
    assertEquals(0.51 - 0.305, ate.nearest().lower(), 1e-3);
    assertEquals(
        2 * 1.96 * Math.sqrt((0.51 * 0.49 + 0.305 * 0.695) / 2000), ate.interval().width(), 2e-3);
    assertEquals(2, Plans.test(results, "fit").df());
    assertEquals(
        0.02 * 0.02 / (2 * 0.25 / 1000) + 0.01 * 0.01 / (2 * 0.212 / 1000),
        Plans.test(results, "fit").statistic(),
        0.01);
    assertTrue(Plans.test(twoTrials(620, ""), "fit").reject());
  }

  @Test
  void theMeansOfARealOutcomeArePooledToo() {
    Results results =
        run(
            "data a { counts n }; data b { counts n }; "
                + TRIAL.replace("Y(D) in {0, 1}", "Y(D) in real").replace("test fit: model; ", ""),
            Map.of(
                "a",
                twoByTwo("D Y", 700, 300, 500, 500),
                "b",
                twoByTwo("D Y", 690, 310, 480, 520)));
    Finding.Bound ate = (Finding.Bound) Plans.result(results, "ate").finding();
    assertEquals(0.51 - 0.305, ate.nearest().lower(), 1e-3);
    assertEquals(
        2 * 1.96 * Math.sqrt((0.51 * 0.49 + 0.305 * 0.695) / 2000), ate.interval().width(), 1e-3);
    assertEquals(2, ate.nearest().modelTest().df());
    assertEquals(1.036, ate.nearest().modelTest().statistic(), 0.01);
  }

  @Test
  void aBreakdownOfSamplesThatDisagreeByChanceFollowsTheNearestBounds() {
    String more =
        "assume safe: Y(1) >= Y(0); bound helped: P[Y(1) > Y(0)]; breakdown k: helped < 0.3"
            + " relaxing safe";
    Finding.Breakdown found = (Finding.Breakdown) Plans.result(twoTrials(520, more), "k").finding();
    assertEquals(0.3 - 0.205, found.value(), 0.003);
    assertEquals(0.3 - 0.205 - 0.03, found.intervalValue(), 0.006);
    assertEquals(Status.REFUTED, Plans.result(twoTrials(620, more), "k").status());
  }

  @Test
  void theScaleOfOneSamplesWeightsChangesNothing() {
    Function<String, Finding.Bound> run =
        weights ->
            Plans.bound(
                run(
                    "data a { counts n; observes G, D, Y }; data b { counts n; weights "
                        + weights
                        + "; observes G, D, W }; covariate G in data; outcome W(D) in {0, 1}; "
                        + TRIAL,
                    Map.of(
                        "a",
                        Plans.counts("G D Y", new int[] {2, 2, 2}, 70, 30, 50, 50, 40, 10, 10, 40),
                        "b",
                        Plans.counts(
                            "G D W", new int[] {2, 2, 2}, 20, 30, 20, 30, 50, 50, 50, 50))),
                "ate");
    assertEquals(0.5 * 0.2 + 0.5 * 0.6, run.apply("1000 + 0 * G").lower(), 1e-9);
    assertEquals(
        run.apply("1 + 0 * G").interval().lower(),
        run.apply("1000 + 0 * G").interval().lower(),
        1e-6);
  }

  @Test
  void aSweepInTheRateOfMisreportingScalesWaldsRatio() {
    Results results =
        Plans.run(
            "edition 2; data { counts n }; instrument Z in {0, 1}; treatment D(Z) in {0, 1}"
                + " unobserved; mediator R(D) in {0, 1}; outcome Y(D) in {0, 1}; assume m: D(1) >="
                + " D(0); assume truthful: R(0) == 0 and R(1) == 1; bound late: E[Y(1) - Y(0) |"
                + " D(1) > D(0)]; breakdown k: late > 0.2 relaxing truthful",
            Plans.counts("Z R Y", new int[] {2, 2, 2}, 500, 300, 100, 100, 250, 150, 250, 350));
    Plans.assertBounds(0.25, 0.25, results, "late");
    // A unit that always reports the opposite hides one complier and cancels another.
    assertEquals(
        (0.1 / 0.2 - 0.4) / 2,
        ((Finding.Breakdown) Plans.result(results, "k").finding()).value(),
        1e-7);
  }

  private static Map<String, List<Double>> followedUp() {
    return Plans.table(
        "R A Y n",
        List.of(
            new double[] {1, NA, 0, 2000},
            new double[] {1, NA, 1, 4000},
            new double[] {0, 0, NA, 3000},
            new double[] {0, 1, 0, 700},
            new double[] {0, 1, 1, 300}));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{0, 1}", "[0, 1]"})
  void doubleSamplingHasNeymansVariance(String domain) {
    Results results =
        Plans.run(
            DOUBLE_SAMPLING
                + "outcome Y in "
                + domain
                + " seen if R == 1 or A == 1; bound mean: E[Y]",
            followedUp());
    Finding.Bound mean = Plans.bound(results, "mean");
    double se =
        Math.sqrt(
            0.6 * (2.0 / 9) / 10000
                + 0.16 * 0.21 / 1000
                + 0.24 * Math.pow(2.0 / 3 - 0.3, 2) / 10000);
    Plans.assertBounds(0.52, 0.52, results, "mean");
    assertTrue(mean.sharp());
    assertEquals(se, mean.se(), se / 500);
    assertEquals(2 * 1.96 * se, mean.interval().width(), se / 20);
    assertEquals(10000, results.data().units());
  }

  @Test
  void aReweightingOfASecondRandomizationIsTheTransposeOfItsScores() {
    ArmMeans means =
        new ArmMeans(
            LoadedModel.of(
                    Plans.check(DOUBLE_SAMPLING + "outcome Y in {0, 1} seen if R == 1 or A == 1"),
                    DataSource.columns(followedUp()))
                .sample(),
            true);
    Random random = new Random(1);
    double[] values = random.doubles(means.sample().rows()).toArray();
    double[] move = random.doubles(values.length).toArray();
    assertEquals(
        Vectors.dot(means.scores(values), move),
        Vectors.dot(Vectors.minus(means.reweighted(move), means.shares()), values),
        1e-12);
  }

  @Test
  void aSecondRandomizationNeedsEligibleUnitsInEachArm() {
    DataError error =
        assertThrows(
            DataError.class,
            () ->
                Plans.run(
                    DOUBLE_SAMPLING + "outcome Y in {0, 1} seen if R == 1 or A == 1",
                    Plans.table(
                        "R A Y n",
                        List.of(new double[] {1, NA, 0, 20}, new double[] {0, 0, NA, 30}))));
    assertTrue(error.getMessage().contains("no unit has A = 1"), error.getMessage());
  }

  @Test
  void aValueIsNotReadWhereItsConditionFails() {
    Results results =
        Plans.run(
            "data { counts n }; mediator S in {0, 1}; outcome Y in {0, 1} seen if S == 1; bound p:"
                + " E[Y]",
            Plans.table(
                "S Y n",
                List.of(
                    new double[] {1, 1, 30},
                    new double[] {1, 0, 30},
                    new double[] {0, 99, 40},
                    new double[] {1, NA, 5})));
    Plans.assertBounds(0.3, 0.7, results, "p");
    assertEquals(5, results.data().unitsDropped());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          data a; ^data "b.csv" => with several samples, each needs a name
          data a; data ^a => the name 'a' is already taken
          data ^trial.csv => a file's name goes in quotes
          data a { probabilities p }; ^data b => only one is a table of probabilities
          data a { observes Z, D, Y, ^W } => there is no variable named 'W'
          data a { observes Z, D, Y, ^1 } => takes the names of the plan's variables
          data ^a { observes D, Y }; data b => this sample must also observe 'Z'
          data a { observes Z, D, Y }; outcome ^W(D) in {0, 1} => no sample observes 'W'
          data ^a { observes Z, Y }; data b; selection S(D) in {0, 1} => it says where 'Y' is seen
          data ^a { observes Z, Y }; data b; covariate G in {0, 1} => must also observe 'G'
          data a { randomizes ^G }; covariate G in {0, 1} => a sample cannot randomize 'G'
          data a { ^adjust for x }; data b => 'adjust for' cannot go with several samples
          data a; data b; estimate ^e: mean(Y) => an estimate needs one sample
          data a { randomizes ^M }; mediator M(D) in {0, 1} unobserved => is declared unobserved
          mediator ^M(D) in {0, 1} from m unobserved => has no column to read
          instrument ^A in {0, 1} unobserved => is randomized, so it cannot be unobserved
          covariate ^G in {0, 1} seen if D == 1 => must be seen for every unit
          mediator M(D) in {0, 1} seen if ^M == 1 => cannot be read from 'M' itself
          mediator M(D) in {0, 1} seen if ^D(1) == 1 => not potential values
          mediator M(D) in {0, 1} seen if ^asked == 1 => not columns or strata
          mediator M(D) in {0, 1} seen if D == ^2 => 2 is not a value of 'D'
          mediator M(D) in {0, 1} seen if ^D == 1 and D == 0 => this condition never holds
          outcome W(D) in real; mediator M(D) in {0, 1} seen if ^W > 0 => 'W' is real
          selection ^S(D) in {0, 1} seen if Y == 1 => form a cycle
          instrument ^A in {0, 1} seen if M == 0; mediator M(A) in {0, 1} => 'M' responds to 'A'
          instrument A in {0, 1} seen if D == 0; instrument ^B in {0, 1} seen if D == 0 => only one randomized
          """)
  void aMistakeGetsOneMessageAtItsPlace(String statements, String message) {
    Diagnostics diagnostics = new Diagnostics();
    Plans.check(
        "instrument Z in {0, 1}; treatment D(Z) in {0, 1}; outcome Y(D) in {0, 1}\n"
            + statements.replace("^", ""),
        diagnostics);
    String rendered =
        diagnostics.all().stream().map(Diagnostic::render).collect(Collectors.joining());
    assertEquals(1, diagnostics.all().size(), rendered);
    assertTrue(
        rendered.contains(message)
            && rendered.startsWith("plan.bracket:2:" + (statements.indexOf('^') + 1) + ":"),
        rendered);
  }
}
