package bracket.runtime.types;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Findings;
import bracket.runtime.driver.Loss;
import bracket.runtime.driver.RelaxableEngine;
import bracket.runtime.inference.BoundDetails;
import bracket.runtime.inference.HypothesisTests;
import bracket.runtime.inference.Inferences;
import bracket.runtime.inference.Intervals;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Result;
import bracket.runtime.sample.LoadedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers questions about a model of response types, by linear programs. */
public final class ResponseTypeEngine implements RelaxableEngine<Target, List<Assumption>> {
  private static final Layout LAYOUT = new Layout("share that may violate", false, false, Map.of());

  private final Study study;
  private final Inferences inferences;
  private final @Nullable LoadedModel data;
  private final List<Fits.Fit> fits = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Without {@code data}, as for a simulated sample, it gives the answers and nothing else. */
  public ResponseTypeEngine(Study study, Inference inference, @Nullable LoadedModel data) {
    this.study = study;
    this.data = data;
    inferences = new Inferences(study, inference);
    if (data != null) {
      for (Scenario<List<Assumption>> scenario : study.model().scenarios()) {
        extra("The fit of '" + scenario.name() + "'", () -> study.fit(scenario))
            .ifPresent(fits::add);
      }
    }
  }

  /** Something that the plan did not ask for, and whose failure is only a warning. */
  private <T> Optional<T> extra(String what, Supplier<T> compute) {
    try {
      return Optional.of(compute.get());
    } catch (UnsolvedException | ModelTooLargeException e) {
      warnings.add(what + " could not be computed: " + e.getMessage() + ".");
      return Optional.empty();
    }
  }

  @Override
  public Layout layout() {
    return LAYOUT;
  }

  @Override
  public Result answer(Task<Question<Target>, List<Assumption>> task) {
    List<Assumption> assumptions = task.assumptions();
    return task.question()
        .match(
            bound -> bound(bound, task.scenario(), assumptions),
            test -> new HypothesisTests(inferences).test(test, task.scenario(), assumptions));
  }

  private Result bound(
      Question.Bound<Target> bound, String scenario, List<Assumption> assumptions) {
    Result result =
        new Intervals(inferences)
            .withInterval(study.bound(bound, scenario, assumptions), bound, assumptions);
    return data == null
        ? result
        : new BoundDetails(inferences, data.summary().units() == null)
            .addTo(result, bound, assumptions);
  }

  @Override
  public List<String> meaning(Question<Target> question, List<Assumption> assumptions) {
    return study.meaning(question, assumptions);
  }

  @Override
  public Optional<String> refutation(String scenario) {
    return fits.stream()
        .filter(fit -> fit.name().equals(scenario))
        .findFirst()
        .map(Fits.Fit::refutation)
        .map(Fits.Refutation::explanation);
  }

  @Override
  public List<Assumption> relaxed(Question<Target> question, List<String> names, double share) {
    return study.relaxing(question, names, share);
  }

  @Override
  public Loss boundsLoss(Analysis.Breakdown<Target> breakdown) {
    return study.breakdown(breakdown);
  }

  @Override
  public Loss intervalLoss(Analysis.Breakdown<Target> breakdown, Loss byBounds) {
    return new Intervals(inferences).loss(breakdown, byBounds);
  }

  @Override
  public Findings findings(List<Result> results) {
    if (data == null) {
      return new Findings(null, results, List.of(), List.of());
    }
    List<Detail> details = new ArrayList<>(List.of(new Fits(fits)));
    if (fits.size() == study.model().scenarios().size()) {
      extra("The principal strata's shares", study::principalStrata).ifPresent(details::addAll);
    }
    return new Findings(
        data.summary(),
        results,
        details,
        Stream.of(data.warnings(), warnings, inferences.warnings()).flatMap(List::stream).toList());
  }
}
