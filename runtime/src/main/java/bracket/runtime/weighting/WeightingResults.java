package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Score;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.results.EntropiesUsed;
import bracket.runtime.results.Finding;
import bracket.runtime.results.JointBounds;
import bracket.runtime.results.OddsUsed;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sampling.TooFewDrawsException;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Bounds, intervals and tests, worked out in batches so that all of them share each subsample. */
final class WeightingResults {
  /** The scenario of a step in a breakdown's search, which is never shown. */
  static final String SEARCH = "";

  static final String NOT_SHARP =
      "Valid but not sharp: the two means are bounded apart, though they share their units."
          + " 'using joint' tightens this.";
  static final String UNBALANCED =
      "Valid but not sharp: the weights that odds allow are not made to balance the covariates"
          + " (Dorn and Guo 2023).";
  private static final String APART =
      "Valid but not sharp: means of one arm's outcomes are bounded apart, though they share their"
          + " units.";
  static final String JOINT = "Joint bounds: proven, and each within 0.001 of a value attained.";
  private static final String UNCAPPED =
      "At this entropy a probability may reach zero, so some weights have no ceiling. The bounds"
          + " are their limit, and may rest on single outcomes.";

  private final Weighting plan;
  private final Propensities models;
  private final ContrastBounds effects;
  private final Inference inference;
  private final Workers workers;
  private final EndErrors errors;
  private double fewestDf = Double.POSITIVE_INFINITY;
  private final Map<Query, ContrastBounds.Bounds> solved = new ConcurrentHashMap<>();
  private final Map<Integer, Subsamples> subsamples = new TreeMap<>();

  /** A bound or a test under one relaxation. */
  record Ask(Question<Contrast> subject, String scenario, Query query) {}

  WeightingResults(
      Weighting plan, Propensities models, List<Arm> arms, Inference inference, Workers workers) {
    this.plan = plan;
    this.models = models;
    this.inference = inference;
    this.workers = workers;
    effects = new ContrastBounds(arms, false);
    errors = new EndErrors(plan, models, arms);
  }

  ContrastBounds.Bounds bounds(Query query) {
    ContrastBounds.Bounds bounds = solved.get(query);
    if (bounds == null) {
      bounds =
          unfitted(query).isPresent()
              ? new ContrastBounds.Bounds(Range.NONE, null, false, false)
              : effects.bounds(query);
      solved.put(query, bounds);
    }
    return bounds;
  }

  /** A score that a query reads, whose model or whose calibration did not converge. */
  private Optional<Score> unfitted(Query query) {
    return models.fits().keySet().stream()
        .filter(query.target()::reads)
        .filter(
            score ->
                !models.fit(score).converged() || Double.isNaN(query.entropies().get(0).of(score)))
        .findFirst();
  }

  Map<Ask, Result> answer(List<Ask> asks) {
    List<Query> queries = asks.stream().map(Ask::query).distinct().toList();
    workers.map("bounds", queries.size(), i -> bounds(queries.get(i)));
    Map<Ask, Result> results = new HashMap<>();
    Map<Integer, Map<Query, List<Ask>>> bySize = new TreeMap<>();
    for (Ask ask : asks) {
      Method method = ask.subject().method();
      Result plain = plain(ask);
      if (results.put(ask, plain) == null
          && plain.status() == Status.OK
          && method.kind() == Method.Kind.SUBSAMPLING) {
        bySize
            .computeIfAbsent(method.size(), size -> new LinkedHashMap<>())
            .computeIfAbsent(ask.query(), query -> new ArrayList<>())
            .add(ask);
      }
    }
    bySize.forEach(
        (size, waiting) ->
            subsamples(size)
                .distribute(
                    List.copyOf(waiting.keySet()),
                    query -> bounds(query).range().minus(0),
                    (query, subsampled) ->
                        Objects.requireNonNull(waiting.get(query))
                            .forEach(
                                ask ->
                                    results.computeIfPresent(
                                        ask, (a, plain) -> inferred(a, plain, subsampled)))));
    List<Ask> sampled =
        asks.stream()
            .distinct()
            .filter(ask -> ask.subject().method().is(Method.Use.MEANS))
            .toList();
    List<Result> completed =
        workers.map(
            "",
            sampled.size(),
            i -> withErrors(sampled.get(i), Objects.requireNonNull(results.get(sampled.get(i)))));
    IntStream.range(0, sampled.size()).forEach(i -> results.put(sampled.get(i), completed.get(i)));
    return results;
  }

  /**
   * Adds what comes from the ends' influence functions: a point's standard error, and the analytic
   * method.
   */
  private Result withErrors(Ask ask, Result result) {
    if (result.status() != Status.OK) {
      return result;
    }
    Method method = ask.subject().method();
    ContrastBounds.Bounds found = bounds(ask.query());
    boolean isAnalytic = method.kind() == Method.Kind.ANALYTIC;
    RatioIntervals ratio =
        ask.query().target().denominator() == null
            ? null
            : new RatioIntervals(effects, errors, ask.query());
    try {
      Result withSe =
          found.isUncapped() || found.range().lower() != found.range().upper()
              ? result
              : result.withBound(
                  bound ->
                      bound.withSe(
                          ratio == null
                              ? errors.of(ask.query(), true, inference.corrects(method)).se()
                              : ratio.se(found.range().lower(), inference.corrects(method))));
      if (!isAnalytic) {
        return withSe;
      }
      if (ratio != null) {
        noteDf(ask, ratio.at(found.range().lower()).df());
        return ask.subject()
            .match(
                bound -> withSe.with(ratio.interval(found.range(), inference)),
                test -> {
                  Question.Threshold<Contrast> claim = Objects.requireNonNull(test.value());
                  return ratio
                      .at(claim.value())
                      .test(
                          result,
                          new Question.Threshold<>(claim.target(), claim.relation(), 0),
                          inference);
                });
      }
      AnalyticBounds analytic = new AnalyticBounds(errors, ask.query(), found);
      noteDf(ask, analytic.df());
      return ask.subject()
          .match(
              bound -> withSe.with(analytic.interval(inference)),
              test -> analytic.test(result, Objects.requireNonNull(test.value()), inference));
    } catch (TooFewDrawsException e) {
      return !isAnalytic
          ? result
          : ask.subject()
              .match(
                  bound ->
                      result.noting(
                          List.of("There is no interval, because " + e.getMessage() + ".")),
                  test ->
                      Result.not(
                          Status.UNDEFINED,
                          String.valueOf(e.getMessage()),
                          result.name(),
                          result.scenario(),
                          result.finding()));
    }
  }

  private synchronized void noteDf(Ask ask, double df) {
    fewestDf = ask.scenario().equals(SEARCH) ? fewestDf : Math.min(fewestDf, df);
  }

  /** The fewest degrees of freedom of any analytic result so far. */
  synchronized double fewestDf() {
    return fewestDf;
  }

  private Subsamples subsamples(int size) {
    return subsamples.computeIfAbsent(
        size,
        s ->
            new Subsamples(models, inference, s, !plan.analysis().breakdowns().isEmpty(), workers));
  }

  Collection<Subsamples> drawn() {
    return subsamples.values();
  }

  /** A result without its interval or p-value. */
  Result plain(Ask ask) {
    Query query = ask.query();
    ContrastBounds.Bounds bounds = bounds(query);
    Range range = bounds.range();
    String name = ask.subject().name();
    Finding none =
        ask.subject() instanceof Question.Test
            ? Finding.Test.none(ask.subject().method().kind().keyword())
            : Finding.Bound.NONE;
    if (!range.exists() && unfitted(query).isEmpty() && effects.lacksDenominator(query)) {
      return Result.not(
          Status.UNDEFINED, "the denominator can be zero or negative", name, ask.scenario(), none);
    } else if (!range.exists()) {
      String why =
          unfitted(query)
              .map(score -> "a model for " + plan.roles().formula(score) + " did not converge")
              .orElse(
                  "the arms do not overlap, or trimming leaves no unit with any weight in one of"
                      + " the means");
      return Result.not(Status.FAILED, why, name, ask.scenario(), none);
    }
    Result result =
        Result.ok(
                name,
                ask.scenario(),
                none instanceof Finding.Test
                    ? none
                    : new Finding.Bound(
                        range.minus(0).lower(),
                        range.minus(0).upper(),
                        bounds.isSharp() && !query.readsOdds(),
                        null))
            .with(entropies(query))
            .noting(bounds.isUncapped() ? List.of(UNCAPPED) : List.of());
    Map<String, Double> odds = new TreeMap<>();
    ArmEntropies first = query.entropies().get(0);
    first
        .byOdds()
        .forEach(
            score ->
                odds.put(plan.assumption(score), Tolerance.tidy(StrictMath.exp(first.of(score)))));
    result =
        odds.isEmpty()
            ? result
            : result
                .with(new OddsUsed(odds))
                .noting(query.readsOdds() ? List.of(UNBALANCED) : List.of());
    Range attained = bounds.attained();
    if (attained == null) {
      return result.noting(
          bounds.isSharp() ? List.of() : List.of(query.target().isPlain() ? NOT_SHARP : APART));
    }
    return result
        .with(
            new JointBounds(
                attained.lower(), attained.upper(), ContrastBounds.gap(range, attained)))
        .noting(
            List.of(
                bounds.isSharp()
                    ? JOINT
                    : "Joint bounds: proven, but the search stopped before it came within 0.001 of"
                        + " a value attained."));
  }

  private EntropiesUsed entropies(Query query) {
    Map<String, List<Double>> byName = new LinkedHashMap<>();
    plan.assumptions()
        .forEach(
            (score, name) ->
                byName.put(
                    name,
                    query.entropies().stream()
                        .map(entropy -> entropy.byOdds().contains(score) ? 0 : entropy.of(score))
                        .toList()));
    return new EntropiesUsed(byName);
  }

  private Result inferred(Ask ask, Result plain, SubsampledBounds subsampled) {
    String failures = subsampled.failures();
    return ask.subject()
        .match(
            bound ->
                subsampled.isUsable()
                    ? plain.with(subsampled.interval(inference))
                    : plain.noting(List.of("There is no interval: " + failures)),
            test ->
                subsampled.isUsable()
                    ? plain
                        .with(subsampled.test(Objects.requireNonNull(test.value()), inference))
                        .noting(failures.isEmpty() ? List.of() : List.of(failures))
                    : Result.not(
                        Status.FAILED, failures, plain.name(), plain.scenario(), plain.finding()));
  }
}
