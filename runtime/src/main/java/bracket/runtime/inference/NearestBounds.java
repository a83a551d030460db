package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The bounds at the allowed distribution nearest to a sample that refutes the model, with the
 * model's test. Nearness is the chi-squared distance of the corrected Cox-Shi test, or of the
 * analytic method.
 */
final class NearestBounds {
  /** A table without sampling error is measured as a sample of so many units an arm would be. */
  private static final double NOMINAL_SIZE = 1e4;

  /** Without an interval to pay for it, no larger model is projected. */
  private static final int CHEAP_CELLS = 128;

  private final Inferences inferences;
  private final Study study;
  private final Map<List<Object>, Ends> ends = new HashMap<>();
  private final Map<List<Object>, TestOutcome> tests = new HashMap<>();

  NearestBounds(Inferences inferences) {
    this.inferences = inferences;
    study = inferences.study();
  }

  /** Adds them to a refuted bound's result. The assumptions are those resolved. */
  Result addTo(
      Result result,
      Question.Bound<Target> bound,
      List<Assumption> assumptions,
      boolean isPopulation) {
    if (bound.method().is(Method.Use.NOTHING) && study.model().graph().allCells() > CHEAP_CELLS) {
      return result;
    }
    try {
      return find(bound, assumptions, isPopulation)
          .map(nearest -> result.withBound(found -> found.with(nearest)))
          .orElse(result);
    } catch (UnsolvedException | ModelTooLargeException e) {
      return result.noting(
          List.of(
              "The nearest allowed distribution was not found, because " + e.getMessage() + "."));
    }
  }

  private Optional<Finding.Nearest> find(
      Question.Bound<Target> bound, List<Assumption> assumptions, boolean isPopulation) {
    Method method = bound.method();
    boolean corrected = inferences.settings().corrects(method);
    try {
      return isPopulation
          ? withoutTest(bound, assumptions)
          : find(assumptions, bound.target(), corrected, true);
    } catch (TooFewDrawsException noSamplingError) {
      return withoutTest(bound, assumptions);
    }
  }

  private Optional<Finding.Nearest> withoutTest(
      Question.Bound<Target> bound, List<Assumption> assumptions) {
    Study nominal = study.on(study.sample().asIndependent(NOMINAL_SIZE));
    return new Inferences(nominal, inferences.settings())
        .nearest()
        .find(assumptions, bound.target(), true, false);
  }

  private Optional<Finding.Nearest> find(
      List<Assumption> assumptions, Target target, boolean corrected, boolean tested) {
    boolean isDiscrete =
        target.isDiscrete() && Inferences.discrete(assumptions).size() == assumptions.size();
    AnalyticEnds analytic = isDiscrete ? null : inferences.analytic(assumptions, target);
    Ends found =
        analytic == null
            ? ofCells(Inferences.discrete(assumptions), target, true)
            : analytic.ends();
    if (found.status() == Status.REFUTED) {
      return Optional.empty();
    }
    List<Assumption> onCells = Inferences.discrete(assumptions);
    TestOutcome test =
        !tested
            ? null
            : analytic != null && study.resolved(onCells).fits()
                ? analytic.modelTest()
                : modelTest(onCells, corrected);
    return Optional.of(
        new Finding.Nearest(
            found.exist() ? found.lower().value() : null,
            found.exist() ? found.upper().value() : null,
            test == null
                ? null
                : new Finding.ModelTest(
                    TestOutcome.rounded(test.statistic()),
                    test.df(),
                    TestOutcome.rounded(test.pValue()),
                    test.rejects(inferences.settings().alpha()))));
  }

  /** Cox and Shi's test of some assumptions about cells. */
  TestOutcome modelTest(List<Assumption> assumptions, boolean corrected) {
    return tests.computeIfAbsent(
        List.of(assumptions, corrected),
        absent ->
            new CoxShi(inferences.covariance(corrected), true)
                .test(
                    hypothesis(study.programs().admissible(assumptions, List.of()), assumptions)));
  }

  private Hypothesis hypothesis(AdmissibleTypes admissible, List<Assumption> assumptions) {
    return new Hypothesis(study.model().graph(), admissible.builder(assumptions, null));
  }

  /** For a discrete target, under assumptions about cells. */
  Ends ofCells(List<Assumption> assumptions, Target target, boolean corrected) {
    return ends.computeIfAbsent(
        List.of(assumptions, target, corrected),
        absent ->
            Minimiser.find(
                    hypothesis(study.programs().admissible(assumptions, target), assumptions),
                    inferences.covariance(corrected),
                    List.of(),
                    Double.POSITIVE_INFINITY)
                .map(
                    minimiser ->
                        Arrays.stream(minimiser.point(), 0, study.model().graph().allCells())
                            .map(p -> p < Tolerance.SAME ? 0 : p)
                            .toArray())
                .map(
                    point ->
                        new BoundSolver(study.programs(), assumptions, target)
                            .solve(
                                new ObservedDistribution(
                                    point, study.observed().armShares(), Map.of()),
                                study.workers()))
                .orElse(Ends.none(Status.REFUTED, "")));
  }
}
