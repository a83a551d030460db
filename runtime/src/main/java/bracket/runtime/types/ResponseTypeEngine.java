package bracket.runtime.types;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Findings;
import bracket.runtime.driver.Loss;
import bracket.runtime.driver.LossSearch;
import bracket.runtime.driver.RelaxableEngine;
import bracket.runtime.inference.BoundDetails;
import bracket.runtime.inference.HypothesisTests;
import bracket.runtime.inference.Inferences;
import bracket.runtime.inference.Intervals;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.Attained;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.results.Tightened;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.sample.ArmDescriptions;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.tighten.TightenedAnswers;
import bracket.runtime.tighten.Tightening;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final @Nullable Tightening tightening;
  private final @Nullable TightenedAnswers tightened;
  private @Nullable SubgroupStudies subgroups;
  private final Map<BitSet, Inferences> bySubgroup = new HashMap<>();
  private final LossSearch search = new LossSearch();
  private final List<Fits.Fit> fits = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Without {@code data}, as for a simulated sample, it gives the answers and nothing else. */
  public ResponseTypeEngine(
      Study study,
      Inference inference,
      @Nullable LoadedModel data,
      @Nullable Tightening tightening) {
    this.study = study;
    this.data = data;
    this.tightening = tightening;
    inferences = new Inferences(study, inference);
    tightened = tightening == null ? null : new TightenedAnswers(tightening, inferences);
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
    Question<Target> question = task.question();
    if (tightened == null) {
      return withoutColumns(task);
    }
    return tightened.answer(
        question,
        (question.grouping().subgroup() == Question.Grouping.EVERYONE
                ? question.about()
                : subgroups().target(question))
            .orElse(null),
        task.assumptions(),
        other -> withoutColumns(new Task<>(other, task.scenario(), task.assumptions())));
  }

  private Result withoutColumns(Task<Question<Target>, List<Assumption>> task) {
    Question<Target> question = task.question();
    if (question.grouping().subgroup() == Question.Grouping.EVERYONE) {
      return answer(inferences, question, task.scenario(), task.assumptions());
    }
    SubgroupStudies.Restated restated = subgroups().restate(question, task.assumptions());
    if (restated.blocks().isEmpty()) {
      return Result.not(
          Status.UNDEFINED,
          "no unit has " + subgroups().name(question),
          question.name(),
          task.scenario(),
          nothing(question));
    }
    Inferences own =
        bySubgroup.computeIfAbsent(
            restated.blocks(), blocks -> inferences.on(subgroups().of(blocks)));
    Result result = answer(own, restated.question(), task.scenario(), restated.assumptions());
    // The populations that attain the ends, and the alternatives, are shown for the whole alone.
    return result.withDetails(
        result.details().stream()
            .filter(detail -> !(detail instanceof Attained || detail instanceof Alternatives))
            .toList());
  }

  private Result answer(
      Inferences own, Question<Target> question, String scenario, List<Assumption> assumptions) {
    return question.match(
        bound -> {
          Result result =
              new Intervals(own)
                  .withInterval(
                      own.study().bound(bound, scenario, assumptions), bound, assumptions);
          return data == null
              ? result
              : new BoundDetails(own, data.summary().units() == null)
                  .addTo(result, bound, assumptions);
        },
        test -> new HypothesisTests(own).test(test, scenario, assumptions));
  }

  private SubgroupStudies subgroups() {
    if (subgroups == null) {
      subgroups = new SubgroupStudies(study);
    }
    return subgroups;
  }

  /** A simulated study has none. */
  @Override
  public Map<Map<String, Object>, Question<Target>> subgroups(Question<Target> question) {
    return data == null || question.grouping().by().isEmpty() ? Map.of() : subgroups().of(question);
  }

  @Override
  public List<String> meaning(Question<Target> question, List<Assumption> assumptions) {
    // A subgroup's result stands under that of the whole, which has these notes.
    return question.grouping().subgroup() == Question.Grouping.EVERYONE
        ? study.meaning(question, assumptions)
        : List.of();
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
  public List<Assumption> relaxed(
      Question<Target> question, List<String> names, double share, boolean byOdds) {
    return study.relaxing(question, names, share);
  }

  @Override
  public Loss boundsLoss(Analysis.Breakdown<Target> breakdown) {
    Loss plain = study.breakdown(breakdown);
    if (plain.status() == Status.REFUTED && disagreeByChance(breakdown)) {
      return Loss.at(
              search.firstLoss(
                  breakdown, 0, Double.POSITIVE_INFINITY, false, share -> at(breakdown, share)),
              null)
          .noting(
              "The samples disagree at every relaxation, by no more than chance allows. This is"
                  + " found from the nearest bounds, by a search that gives about two digits.");
    } else if (tightened == null || plain.status() != Status.OK) {
      return plain;
    }
    double start = Objects.requireNonNull(plain.start());
    return usesColumns(breakdown, start)
        ? Loss.at(
                search.firstLoss(
                    breakdown,
                    start,
                    Double.POSITIVE_INFINITY,
                    false,
                    share -> at(breakdown, share)),
                start)
            .noting(
                "It is found with the baseline columns, by a search that gives about two digits.")
        : plain;
  }

  /** Samples that record the same thing never agree exactly, and no relaxation mends that. */
  private boolean disagreeByChance(Analysis.Breakdown<Target> breakdown) {
    return study.model().graph().observation().samples().size() > 1
        && at(breakdown, 1).finding() instanceof Finding.Bound bound
        && bound.nearest() != null
        && bound.nearest().modelTest() != null
        && !bound.nearest().modelTest().reject();
  }

  private Result at(Analysis.Breakdown<Target> breakdown, double share) {
    return answer(
        new Task<>(
            breakdown.bound(),
            Scenario.BASELINE,
            study.relaxing(breakdown.bound(), breakdown.relaxing(), share)));
  }

  private boolean usesColumns(Analysis.Breakdown<Target> breakdown, double start) {
    return at(breakdown, start == 0 ? 0 : Math.min(1, start + Tolerance.GAP))
        .detail(Tightened.class)
        .filter(Tightened::used)
        .isPresent();
  }

  @Override
  public Loss intervalLoss(Analysis.Breakdown<Target> breakdown, Loss byBounds) {
    return tightened == null && byBounds.start() != null
        ? new Intervals(inferences).loss(breakdown, byBounds)
        : byBounds.withInterval(
            search.firstLoss(
                breakdown,
                Objects.requireNonNullElse(byBounds.start(), 0.0),
                byBounds.byBounds(),
                true,
                share -> at(breakdown, share)));
  }

  @Override
  public Findings findings(List<Result> results) {
    if (data == null) {
      return new Findings(null, results, List.of(), List.of());
    }
    List<Detail> details = new ArrayList<>(List.of(new Fits(fits)));
    details.add(ArmDescriptions.of(data.sample(), data.summary().units() != null));
    if (fits.size() == study.model().scenarios().size()) {
      extra("The principal strata's shares", study::principalStrata).ifPresent(details::addAll);
    }
    if (tightening != null) {
      TighteningSummary summary = tightening.summary();
      details.add(summary);
      warnings.addAll(tightening.warnings(summary));
    }
    return new Findings(
        data.summary(),
        results,
        details,
        Stream.of(data.warnings(), warnings, inferences.warnings())
            .flatMap(List::stream)
            .distinct()
            .toList());
  }
}
