package bracket.runtime.tighten;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Cases;
import bracket.compiler.program.TargetRange;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Study;
import bracket.runtime.inference.Inferences;
import bracket.runtime.inference.TestOutcome;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.OuterBounds;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.results.StratumShare;
import bracket.runtime.results.Tightened;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers bounds, tests of a value and breakdowns with the baseline columns, or says why it is
 * without them.
 */
public final class TightenedAnswers {
  private static final String VALID =
      "These bounds use the baseline columns. They hold however well those predict, but need not be"
          + " sharp.";
  private static final String ESTIMATED =
      "The propensity is estimated, so this holds only if the arms are random given the baseline"
          + " columns, and if those predict the arms well enough.";
  private static final String AS_KNOWN =
      "The sample is weighted by the estimated propensity, which is treated here as known.";

  /** The most combinations of alternatives that are solved one by one. */
  private static final int MOST_CASES = 8;

  private final Tightening tightening;
  private final Inferences inferences;
  private final Study study;

  /**
   * The bounds under each alternative that the sample does not rule out, and under those that fit
   * it.
   */
  private record Found(List<DualBounds> plausible, List<DualBounds> fitting, double[] range) {
    double cut(double value) {
      double scale = plausible.stream().mapToDouble(DualBounds::scale).max().orElse(0);
      return Math.max(
          range[0],
          Math.min(range[1], Tolerance.tidy(value, Math.max(1e3 * scale, Math.abs(value) / 1e3))));
    }
  }

  public TightenedAnswers(Tightening tightening, Inferences inferences) {
    this.tightening = tightening;
    this.inferences = inferences;
    study = inferences.study();
  }

  /**
   * Answers a question with the baseline columns, or without them where they cannot help.
   *
   * @param target the question's, for the subgroup that it is about
   * @param plain answers a question without the columns
   */
  public Result answer(
      Question<Target> question,
      @Nullable Target target,
      List<Assumption> written,
      Function<Question<Target>, Result> plain) {
    List<String> asKnown =
        tightening.columns().isEstimated() ? List.of(ESTIMATED, AS_KNOWN) : List.of();
    if (target == null) {
      return plain.apply(question).noting(asKnown);
    }
    Question.Bound<Target> bare =
        new Question.Bound<>(
            question.name(),
            question.about().orElseThrow(),
            Method.of(Method.Kind.NONE),
            question.wording(),
            question.grouping());
    Result start = plain.apply(bare);
    Tightened.Ignoring ends = ends(start).orElse(null);
    // A propensity's weights make every arm equally large, so they cannot give realised values.
    boolean needsColumns =
        tightening.columns().hasPropensity()
            && target.quantities().stream().anyMatch(Quantity::dependsOnArm);
    if (ends == null || (Double.isInfinite(ends.lower()) && Double.isInfinite(ends.upper()))) {
      return plain.apply(usual(question)).noting(asKnown);
    }
    String reason =
        target.isQuantile()
            ? "they do not narrow a quantile"
            : "they predict no better than a constant";
    try {
      List<Assumption> assumptions = study.resolved(written, target).assumptions();
      if (!target.isQuantile()
          && (tightening.predicts(assumptions, target)
              || needsColumns
              || tightening.columns().isEstimated())) {
        Found found = find(assumptions, target, ends);
        Supplier<Tightened.@Nullable Ignoring> without =
            () ->
                needsColumns
                    ? null
                    : isShown(question, written)
                        ? ends(plain.apply(usual(question))).orElse(null)
                        : ends;
        return question
            .match(
                bound -> bound(bound, start, found, ends.lower() == ends.upper(), without.get()),
                test -> test(test, start, found))
            .noting(tightening.columns().isEstimated() ? List.of(ESTIMATED) : List.of())
            .noting(
                question.method().is(Method.Use.NOTHING)
                    ? List.of()
                    : inferences.notes(
                        question.method(),
                        written,
                        needsColumns ? Stream.empty() : target.quantities().stream()));
      }
    } catch (UnsolvedException | ModelTooLargeException e) {
      if (needsColumns) {
        throw e;
      }
      reason = String.valueOf(e.getMessage());
    }
    Result result =
        plain
            .apply(usual(question))
            .noting(List.of("The baseline columns are not used here, because " + reason + "."))
            .noting(asKnown);
    return question.match(
        bound -> result.with(new Tightened(false, ends(result).orElse(null), null)),
        test -> result);
  }

  /** A sweep's points and a subgroup's result show no comparison, and need no interval for one. */
  private boolean isShown(Question<Target> question, List<Assumption> written) {
    return question.grouping().subgroup() == Question.Grouping.EVERYONE
        && study.model().scenarios().stream()
            .anyMatch(scenario -> scenario.assumptions().equals(written));
  }

  /** With the method that edition 2 would use without the columns. */
  private Question<Target> usual(Question<Target> question) {
    boolean isOfCells =
        question.about().orElseThrow().isDiscrete() && !study.model().graph().hasCovariates();
    return isOfCells && !question.method().is(Method.Use.NOTHING)
        ? question.using(Method.of(Method.Kind.COX_SHI, Map.of(Method.CORRECTED.name(), "true")))
        : question;
  }

  private static Optional<Tightened.Ignoring> ends(Result result) {
    Finding.Bound bound = result.finding() instanceof Finding.Bound own ? own : Finding.Bound.NONE;
    Double lower = bound.lowerOrNearest();
    Double upper = bound.upperOrNearest();
    return lower == null || upper == null
        ? Optional.empty()
        : Optional.of(new Tightened.Ignoring(lower, upper, bound.interval()));
  }

  private Found find(List<Assumption> assumptions, Target target, Tightened.Ignoring ends) {
    if (Cases.all(assumptions).size() > MOST_CASES) {
      throw new ModelTooLargeException(
          "the alternatives have over " + MOST_CASES + " combinations");
    }
    double[] starts = {ends.lower(), ends.upper()};
    List<DualBounds> plausible = new ArrayList<>();
    List<DualBounds> fitting = new ArrayList<>();
    List<double[]> ranges = new ArrayList<>();
    for (List<Assumption> settled : inferences.plausible(assumptions, target)) {
      BoundSolver solver = new BoundSolver(study.programs(), settled, target);
      if (IntStream.range(0, 2)
          .anyMatch(
              side ->
                  Double.isFinite(starts[side])
                      && solver.unbounded(study.observed(), side == 1).isPresent())) {
        throw new UnsolvedException("some response types have an unseen outcome that has no range");
      }
      DualBounds bounds =
          tightening.bounds(
              study,
              List.of(
                  inferences.linearised(settled, target, false),
                  inferences.linearised(settled, target, true)),
              starts);
      plausible.add(bounds);
      if (!Cases.hasChoices(assumptions) || study.ends(settled, target).exist()) {
        fitting.add(bounds);
      }
      ranges.add(
          TargetRange.of(
              study.model().graph(),
              settled,
              target,
              tightening.columns().hasPropensity() ? new double[0] : study.observed().armShares()));
    }
    return new Found(
        plausible,
        fitting.isEmpty() ? plausible : fitting,
        new double[] {
          ranges.stream().mapToDouble(range -> range[0]).min().orElseThrow(),
          ranges.stream().mapToDouble(range -> range[1]).max().orElseThrow()
        });
  }

  private Result bound(
      Question.Bound<Target> bound,
      Result start,
      Found found,
      boolean isPoint,
      Tightened.@Nullable Ignoring without) {
    Predicate<DualBounds> meets = own -> isPoint || own.lower() > own.upper();
    double lower =
        found.cut(
            found.fitting.stream()
                .mapToDouble(own -> meets.test(own) ? own.middle() : own.lower())
                .min()
                .orElseThrow());
    double upper =
        found.cut(
            found.fitting.stream()
                .mapToDouble(own -> meets.test(own) ? own.middle() : own.upper())
                .max()
                .orElseThrow());
    DualBounds first = found.fitting.get(0);
    Tightened.Crossed crossed =
        !isPoint && lower == upper && found.cut(first.lower()) > found.cut(first.upper())
            ? new Tightened.Crossed(
                found.cut(first.lower()),
                found.cut(first.upper()),
                TestOutcome.rounded(first.crossing()))
            : null;
    Finding.Bound plain = (Finding.Bound) start.finding();
    Finding.Bound finding =
        plain.nearest() != null
            ? plain.with(new Finding.Nearest(lower, upper, plain.nearest().modelTest()))
            : new Finding.Bound(lower, upper, isPoint && Boolean.TRUE.equals(plain.sharp()), null);
    finding =
        isPoint && lower == upper && plain.nearest() == null
            ? finding.withSe(TestOutcome.rounded(first.se()))
            : finding;
    if (!bound.method().is(Method.Use.NOTHING)) {
      double alpha = inferences.settings().alpha();
      finding =
          finding.with(
              Interval.of(
                  found.cut(
                      found.plausible.stream()
                          .mapToDouble(own -> own.limit(false, alpha))
                          .min()
                          .orElseThrow()),
                  found.cut(
                      found.plausible.stream()
                          .mapToDouble(own -> own.limit(true, alpha))
                          .max()
                          .orElseThrow()),
                  inferences.settings().level(),
                  Method.Kind.ANALYTIC.keyword(),
                  null));
    }
    // What attains the plain bounds, and how far those are from sharp, says nothing of these.
    return new Result(
            start.name(),
            start.scenario(),
            start.status(),
            start.message(),
            finding,
            start.detail(OuterBounds.class).isPresent() ? List.of() : start.notes(),
            start.details().stream()
                .filter(
                    d ->
                        d instanceof Alternatives || (d instanceof StratumShare && without != null))
                .toList())
        .noting(isPoint ? List.of() : List.of(VALID))
        .noting(crossed == null ? List.of() : List.of(explanation(crossed)))
        .with(new Tightened(true, without, crossed));
  }

  private String explanation(Tightened.Crossed crossed) {
    return "The estimated ends cross, so both are shown at their weighted mean; report the"
        + " interval. "
        + (crossed.pValue() > inferences.settings().alpha()
            ? "Chance can explain that: the true bounds are close together."
            : "Chance does not explain that: among units with some values of the baseline columns,"
                + " an assumption fails or the arms are not random.");
  }

  private Result test(Question.Test<Target> test, Result start, Found found) {
    Question.Threshold<Target> threshold = Objects.requireNonNull(test.value());
    Relation relation = threshold.relation();
    boolean isOutOfRange =
        (!relation.holds(1) && threshold.value() < found.range[0])
            || (!relation.holds(-1) && threshold.value() > found.range[1]);
    TestOutcome outcome =
        isOutOfRange
            ? TestOutcome.IMPOSSIBLE
            : found.plausible.stream()
                .map(own -> own.test(relation, threshold.value()))
                .max(Comparator.comparingDouble(TestOutcome::pValue))
                .orElseThrow();
    return Result.ok(
            test.name(),
            start.scenario(),
            new Finding.Test(
                Method.Kind.ANALYTIC.keyword(),
                TestOutcome.rounded(outcome.statistic()),
                outcome.df(),
                null,
                TestOutcome.rounded(outcome.pValue()),
                outcome.pValue() <= inferences.settings().alpha()))
        .noting(
            start.status() == Status.REFUTED
                ? List.of(
                    "The sample breaks the assumptions. This test is of the target alone, and takes"
                        + " them to hold.")
                : List.of())
        .with(outcome.workings());
  }
}
