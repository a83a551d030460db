package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Cases;
import bracket.compiler.program.Mediation;
import bracket.compiler.term.Operation;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Runs a plan's tests, each by its method. */
public final class HypothesisTests {

  private final Inferences inferences;
  private final Study study;
  private final Inference settings;

  public HypothesisTests(Inferences inferences) {
    this.inferences = inferences;
    study = inferences.study();
    settings = inferences.settings();
  }

  public Result test(Question.Test<Target> test, String scenario, List<Assumption> written) {
    List<Assumption> assumptions = study.resolved(written, test).assumptions();
    Method.Kind kind = test.method().kind();
    Question.Threshold<Target> threshold = test.value();
    if (threshold != null
        && isSurelyEmpty(threshold.target(), assumptions, kind == Method.Kind.NONE)) {
      return Result.not(
          Status.UNDEFINED,
          "the target has no value: its stratum is surely empty, or its denominator zero",
          test.name(),
          scenario,
          Finding.Test.none(kind == Method.Kind.NONE ? "population" : kind.keyword()));
    }
    if (kind == Method.Kind.NONE) {
      return Result.ok(
              test.name(),
              scenario,
              new Finding.Test(
                  "population", null, null, null, null, !holdsInPopulation(test, assumptions)))
          .noting(
              List.of(
                  "A population table has no sampling error: the null either fits it or does"
                      + " not."));
    }
    return onSample(test, scenario, written, assumptions);
  }

  private Result onSample(
      Question.Test<Target> test,
      String scenario,
      List<Assumption> written,
      List<Assumption> assumptions) {
    Method.Kind kind = test.method().kind();
    Question.Threshold<Target> threshold = test.value();
    List<String> notes =
        inferences.notes(
            test.method(),
            written,
            test.claim().parts().flatMap(part -> part.quantities().stream()));
    TestOutcome outcome;
    if (threshold != null && threshold.target().isQuantile()) {
      outcome = ofQuantile(test, assumptions, notes);
    } else if (kind == Method.Kind.SUBSAMPLING) {
      Ends ends = study.ends(assumptions, Objects.requireNonNull(threshold).target());
      if (!ends.exist()) {
        return Result.not(
            ends.status(),
            ends.message(),
            test.name(),
            scenario,
            Finding.Test.none(kind.keyword()));
      }
      outcome =
          leastAgainst(
              inferences.cases(test.method(), assumptions, threshold.target()).stream()
                  .map(Cases.Case::assumptions)
                  .filter(own -> study.ends(own, threshold.target()).exist()),
              notes,
              (own, remarks) ->
                  new SubsampledEnds(
                          study,
                          own,
                          threshold.target(),
                          test.method(),
                          inferences.draws(test.method(), test.name()))
                      .test(threshold));
      notes.add(SubsampledEnds.CAVEAT);
    } else if (kind == Method.Kind.ANALYTIC && threshold != null) {
      outcome =
          leastAgainst(
              inferences
                  .nearest()
                  .plausible(
                      inferences.cases(test.method(), assumptions, threshold.target()),
                      threshold.target())
                  .stream(),
              notes,
              (own, remarks) -> analytic(test, own, remarks));
    } else {
      List<Assumption> all =
          withClaim(
                  kind == Method.Kind.ANALYTIC ? assumptions : Inferences.discrete(assumptions),
                  test)
              .stream()
              .map(Assumption::throughBins)
              .toList();
      outcome =
          leastAgainst(
              inferences.cases(test.method(), all, Target.NONE).stream()
                  .map(Cases.Case::assumptions),
              notes,
              (own, remarks) -> outcome(test, own, remarks));
    }
    notes.addAll(cautions(test.method(), outcome));
    double p = TestOutcome.rounded(outcome.pValue());
    return Result.ok(
            test.name(),
            scenario,
            new Finding.Test(
                kind.keyword(),
                (kind != Method.Kind.ANALYTIC && test.method().isCorrected()) ? true : null,
                TestOutcome.rounded(outcome.statistic()),
                outcome.df(),
                null,
                p,
                outcome.rejects(settings.alpha())))
        .noting(notes)
        .with(outcome.workings());
  }

  /**
   * A null with alternatives is rejected only if each of them is, so it has their largest p-value.
   */
  private static TestOutcome leastAgainst(
      Stream<List<Assumption>> cases,
      List<String> notes,
      BiFunction<List<Assumption>, List<String>, TestOutcome> test) {
    TestOutcome best = null;
    List<String> ofBest = List.of();
    for (Iterator<List<Assumption>> each = cases.iterator();
        each.hasNext() && (best == null || best.statistic() > 0); ) {
      List<String> remarks = new ArrayList<>();
      TestOutcome outcome = test.apply(each.next(), remarks);
      if (best == null
          || outcome.pValue() > best.pValue()
          || (outcome.pValue() == best.pValue() && outcome.statistic() < best.statistic())) {
        best = outcome;
        ofBest = remarks;
      }
    }
    notes.addAll(ofBest);
    return Objects.requireNonNull(best);
  }

  /**
   * Whether the denominator must be zero. In a sample only the assumptions can show that, since a
   * stratum can be empty by chance.
   */
  private boolean isSurelyEmpty(Target target, List<Assumption> assumptions, boolean isPopulation) {
    if (isPopulation) {
      return study.ends(assumptions, target).status() == Status.UNDEFINED;
    }
    if (!target.means().isEmpty() || target.isQuantile()) {
      return study.ends(assumptions, target).status() == Status.UNDEFINED;
    }
    return target.denominator().isDiscrete()
        && Cases.of(study.model().graph(), Inferences.discrete(assumptions), List.of()).stream()
            .allMatch(
                settled ->
                    study
                            .programs()
                            .admissible(settled.assumptions(), List.of(target.denominator()))
                            .range(target.denominator())[1]
                        <= 0);
  }

  /** The last of the assumptions {@code withClaim} is the test's own claim. */
  private TestOutcome outcome(
      Question.Test<Target> test, List<Assumption> withClaim, List<String> notes) {
    List<Assumption> assumptions = withClaim.subList(0, withClaim.size() - 1);
    Graph graph = study.model().graph();
    TestOutcome outcome;
    if (test.method().is(Method.Use.MEDIATION)) {
      outcome =
          inferences.testMediation(
              test.method(), test.name(), Mediation.of(graph, assumptions, test));
    } else if (test.method().kind() == Method.Kind.ANALYTIC) {
      inferences.use(test.method());
      return inferences
          .analytic(
              Linearisation.at(study, withClaim, Target.NONE, null).assumptions(), Target.NONE)
          .modelTest();
    } else {
      List<Assumption> all = Linearisation.at(study, withClaim, Target.NONE, null).assumptions();
      Hypothesis hypothesis =
          new Hypothesis(graph, study.programs().admissible(all, List.of()).builder(all, null));
      boolean outOfRange = isOutOfRange(test, assumptions);
      outcome =
          outOfRange
              ? TestOutcome.IMPOSSIBLE
              : inferences
                  .testers(test.method(), test.name(), test.claim().equals(Claim.NOTHING))
                  .get()
                  .test(hypothesis);
      if (Double.isInfinite(outcome.statistic()) && (outOfRange || !hypothesis.isPossible())) {
        notes.add("No population meets both the claim and the assumptions, whatever the data.");
        return outcome;
      }
    }
    if (Double.isInfinite(outcome.statistic())) {
      notes.add(
          "The null fails in a direction in which this sample shows no variance, such as an empty"
              + " cell. The p-value of 0 takes that direction as known exactly.");
    }
    return outcome;
  }

  private static List<Assumption> withClaim(
      List<Assumption> assumptions, Question.Test<Target> test) {
    return Stream.concat(assumptions.stream(), Stream.of(test.asAssumption())).toList();
  }

  /**
   * Whether the tested value is outside the target's range over the admissible types. The null is
   * then false, though an empty stratum would satisfy its linearised form.
   */
  private boolean isOutOfRange(Question.Test<Target> test, List<Assumption> assumptions) {
    Question.Threshold<Target> threshold = test.value();
    if (threshold == null) {
      return false;
    }
    double[] range = inferences.range(assumptions, threshold.target());
    DoubleUnaryOperator excess =
        end -> Operation.same(end, threshold.value()) ? 0 : end - threshold.value();
    return excludes(
        threshold.relation(), excess.applyAsDouble(range[0]), excess.applyAsDouble(range[1]));
  }

  /**
   * Whether no value between two ends meets a relation; the threshold is already subtracted from
   * both.
   */
  private static boolean excludes(Relation relation, double lower, double upper) {
    return (!relation.holds(1) && lower > 0) || (!relation.holds(-1) && upper < 0);
  }

  /** A conditional claim holds in a population whose stratum is empty. */
  private boolean holdsInPopulation(Question.Test<Target> test, List<Assumption> assumptions) {
    Question.Threshold<Target> threshold = test.value();
    if (threshold == null || (test.claim().isDiscrete() && !threshold.target().isQuantile())) {
      return study.resolved(withClaim(assumptions, test)).fits();
    }
    Ends ends = study.ends(assumptions, threshold.target());
    return ends.exist()
        && ((threshold.target().shape() == Target.Shape.CONDITIONAL && ends.mayBeEmpty())
            || !excludes(
                threshold.relation(),
                ends.lower().minus(threshold.value()),
                ends.upper().minus(threshold.value())));
  }

  private TestOutcome ofQuantile(
      Question.Test<Target> test, List<Assumption> assumptions, List<String> notes) {
    Question.Threshold<Target> threshold = Objects.requireNonNull(test.value());
    inferences.use(test.method());
    if (study.ends(assumptions, threshold.target()).status() == Status.REFUTED) {
      notes.add(
          "The sample breaks the assumptions. This test is of the target at the nearest allowed"
              + " distribution.");
    }
    return inferences.quantiles(assumptions, threshold.target()).test(threshold);
  }

  private TestOutcome analytic(
      Question.Test<Target> test, List<Assumption> assumptions, List<String> notes) {
    inferences.use(test.method());
    Question.Threshold<Target> threshold = Objects.requireNonNull(test.value());
    Linearisation linear = inferences.linearised(assumptions, threshold.target(), false);
    if (Linearisation.isNeeded(assumptions, threshold.target())
        && inferences.analytic(linear.assumptions(), linear.target()).ends().upper().value()
            < threshold.value()) {
      linear = inferences.linearised(assumptions, threshold.target(), true);
    }
    AnalyticSearch search = inferences.analytic(linear.assumptions(), linear.target());
    TestOutcome outcome =
        search.test(
            new Question.Threshold<>(linear.target(), threshold.relation(), threshold.value()),
            settings.alpha());
    if (study.ends(assumptions, threshold.target()).status() == Status.REFUTED) {
      notes.add(
          study.model().graph().hasCovariates()
                  || study.model().graph().observation().samples().size() > 1
              ? "The sample breaks the assumptions, and their own test has the p-value "
                  + Numbers.brief(search.modelTest().pValue())
                  + ". This one is of the target at the nearest allowed distribution."
              : "The sample breaks the assumptions, and that counts against the null too.");
    }
    if (Double.isInfinite(outcome.statistic())) {
      notes.add(
          "No reweighting of this sample meets the null. The p-value of 0 takes what the sample"
              + " does not show to be impossible.");
    }
    return outcome;
  }

  private List<String> cautions(Method method, TestOutcome outcome) {
    List<String> notes = new ArrayList<>();
    if (Fsst.estimatesSlack(method)) {
      notes.add(Fsst.LIBERAL);
    }
    Integer failed = outcome.workings().failedDraws();
    if (failed != null && failed > 0) {
      notes.add(failed + " of " + settings.draws() + " draws failed, and were left out.");
    }
    if (outcome.df() != null && outcome.df() >= outcome.denominatorDf() + 1) {
      notes.add(
          "There are too few "
              + study.sample().drawn()
              + "s to test so many restrictions at once, so the p-value is 1 whatever the data."
              + " Fewer cells or bins would help.");
    }
    return notes;
  }
}
