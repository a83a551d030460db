package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.Cases;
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
import java.util.Collections;
import java.util.Comparator;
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
    if (bound.method().is(Method.Use.NOTHING)
        && study.model().graph().withinBlock().allCells() > CHEAP_CELLS) {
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
    List<List<Assumption>> cases =
        Cases.of(study.model().graph(), assumptions, bound.target().means()).stream()
            .map(Cases.Case::assumptions)
            .toList();
    try {
      return isPopulation
          ? withoutTest(cases, bound.target())
          : nearest(cases, bound.target(), inferences.settings().corrects(method), true);
    } catch (TooFewDrawsException noSamplingError) {
      return withoutTest(cases, bound.target());
    }
  }

  private Optional<Finding.Nearest> withoutTest(List<List<Assumption>> cases, Target target) {
    Study nominal = study.on(study.sample().asIndependent(NOMINAL_SIZE));
    return new Inferences(nominal, inferences.settings())
        .nearest()
        .nearest(cases, target, true, false);
  }

  /** Among alternatives, under the one that the sample is least against. */
  private Optional<Finding.Nearest> nearest(
      List<List<Assumption>> cases, Target target, boolean corrected, boolean tested) {
    Target linear = target.isQuantile() ? Target.NONE : target;
    List<Assumption> best = best(cases, linear, corrected);
    Linearisation below = inferences.linearised(best, linear, false);
    Linearisation above = inferences.linearised(best, linear, true);
    Ends lower =
        target.isQuantile()
            ? inferences.quantiles(best, target).bounds().ends()
            : ends(below.assumptions(), below.target());
    Ends upper =
        target.isQuantile() || above.equals(below)
            ? lower
            : ends(above.assumptions(), above.target());
    if (lower.status() == Status.REFUTED || upper.status() == Status.REFUTED) {
      return Optional.empty();
    }
    boolean exist = lower.exist() && upper.exist();
    TestOutcome test = tested ? test(best, linear, corrected) : null;
    return Optional.of(
        new Finding.Nearest(
            exist ? Math.min(lower.lower().value(), upper.upper().value()) : null,
            exist ? Math.max(lower.lower().value(), upper.upper().value()) : null,
            test == null
                ? null
                : new Finding.ModelTest(
                    TestOutcome.rounded(test.statistic()),
                    test.df(),
                    TestOutcome.rounded(test.pValue()),
                    test.rejects(inferences.settings().alpha()))));
  }

  List<Assumption> best(List<List<Assumption>> cases, Target target, boolean corrected) {
    return cases.size() == 1
        ? cases.get(0)
        : Collections.max(
            cases,
            Comparator.comparing(
                (List<Assumption> own) -> test(own, target, corrected),
                Comparator.comparingDouble(TestOutcome::pValue)
                    .thenComparingDouble(test -> -test.statistic())));
  }

  /**
   * The cases that fit the sample, or miss it by no more than chance allows; if there are none, the
   * one that misses least. An interval covers them all, so it holds when the direction is unclear.
   */
  List<List<Assumption>> plausible(List<Cases.Case> all, Target target) {
    List<List<Assumption>> cases = all.stream().map(Cases.Case::assumptions).toList();
    if (cases.size() == 1) {
      return cases;
    }
    List<List<Assumption>> kept =
        cases.stream()
            .filter(
                own ->
                    study.ends(own, target).status() != Status.REFUTED
                        || !test(own, target, true).rejects(inferences.settings().alpha() / 10))
            .toList();
    return kept.isEmpty() ? List.of(best(cases, target, true)) : kept;
  }

  private boolean isByCells(List<Assumption> assumptions, Target target) {
    return !study.model().graph().hasCovariates()
        && target.isDiscrete()
        && !Assumption.orderValues(assumptions)
        && Inferences.discrete(assumptions).size() == assumptions.size();
  }

  /** The nearest bounds, where any conditional means are linearised. */
  Ends ends(List<Assumption> assumptions, Target target) {
    return isByCells(assumptions, target)
        ? ofCells(Inferences.discrete(assumptions), target, true)
        : inferences.analytic(assumptions, target).ends();
  }

  /** The test of assumptions that the sample refutes. */
  private TestOutcome test(List<Assumption> assumptions, Target target, boolean corrected) {
    Linearisation linear = Linearisation.at(study, assumptions, target, null);
    List<Assumption> onCells = Inferences.discrete(linear.assumptions());
    return study.model().graph().hasCovariates()
            || (!isByCells(assumptions, target) && study.resolved(onCells).fits())
        ? inferences
            .analytic(
                linear.assumptions(),
                Assumption.orderValues(assumptions) && !study.resolved(assumptions).fits()
                    ? Target.NONE
                    : linear.target())
            .modelTest()
        : modelTest(onCells, corrected);
  }

  /** Cox and Shi's test of some assumptions about cells. */
  private TestOutcome modelTest(List<Assumption> assumptions, boolean corrected) {
    return test(assumptions, inferences.covariance(corrected));
  }

  /** The same, once any samples have been pooled. */
  TestOutcome misfit(List<Assumption> assumptions) {
    return test(assumptions, inferences.pooled(true));
  }

  private TestOutcome test(List<Assumption> assumptions, CellCovariance covariance) {
    return tests.computeIfAbsent(
        List.of(assumptions, covariance),
        absent ->
            new CoxShi(covariance, true)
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
                            .solve(study.observed().with(point, Map.of()), study.workers()))
                .orElse(Ends.none(Status.REFUTED, "")));
  }
}
