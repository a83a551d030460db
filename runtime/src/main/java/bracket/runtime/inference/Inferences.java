package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Target;
import bracket.compiler.program.Cases;
import bracket.compiler.program.Mediation;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Status;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.GroupedRows;
import bracket.runtime.sample.SampleMeans;
import bracket.runtime.sample.SharedMargin;
import bracket.runtime.sample.StratifiedMeans;
import bracket.runtime.sampling.Draws;
import bracket.runtime.work.Streams;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What one study's tests and intervals share: the cell covariance, random draws and warnings. */
public final class Inferences {
  private static final String FIXED_MINIMUM =
      "Tests and intervals treat the minimum relaxation as fixed, though it was found from the"
          + " data.";
  private static final String FIXED_ARMS =
      "Realised values are averaged over the arms by their shares in this sample, which tests and"
          + " intervals treat as fixed.";

  private static final String BIASED =
      "Comparing means across conditions picks the extreme of several noisy estimates, so in small"
          + " samples these bounds are too narrow. Report the interval.";

  /** The searches that are kept, so that a bound's interval and its nearest bounds share one. */
  private static final int KEPT = 8;

  /** More conditional means than the four of monotone selection between two arms. */
  private static final int MANY_MEANS = 4;

  /** Up to so many rows, programs that order values are solved on each row's own. */
  private static final int UNGROUPED = 20_000;

  private final Study study;
  private final Inference settings;
  private final Map<Boolean, SampleMeans> means = new HashMap<>();
  private final Map<Boolean, CellCovariance> covariances = new HashMap<>();
  private final Map<Boolean, CellCovariance> pooled = new HashMap<>();
  private final Set<Method> used = new HashSet<>();
  private final Map<Boolean, GroupedRows> groups = new HashMap<>();
  private final Map<List<Object>, QuantileIntervals> quantiles = new HashMap<>();
  private final Map<List<Object>, StratifiedEnds> searches = new LinkedHashMap<>();
  private boolean lacksInterval;
  private final NearestBounds nearest;

  public Inferences(Study study, Inference settings) {
    this.study = study;
    this.settings = settings;
    nearest = new NearestBounds(this);
  }

  /** For some of the same units. */
  public Inferences on(Study other) {
    return other.equals(study) ? this : new Inferences(other, settings);
  }

  NearestBounds nearest() {
    return nearest;
  }

  public Study study() {
    return study;
  }

  public Inference settings() {
    return settings;
  }

  /** What a reader must know of the tests and intervals made so far. */
  public List<String> warnings() {
    try {
      return used.isEmpty()
          ? List.of()
          : new Cautions(study, settings, used)
              .all(covariances.get(false), means.get(true), lacksInterval);
    } catch (ModelTooLargeException alreadyReported) {
      return List.of();
    }
  }

  /**
   * Tests concern cells, so assumptions about the exact means of a real outcome are left out, and
   * orders are held through the bins. The rest are sorted, so that their order in the plan cannot
   * steer a solver between ties.
   */
  static List<Assumption> discrete(List<Assumption> assumptions) {
    return assumptions.stream()
        .filter(assumption -> assumption.claim().isDiscrete())
        .map(Assumption::throughBins)
        .sorted(Comparator.comparing(Assumption::name))
        .toList();
  }

  SampleMeans means(boolean corrected) {
    ProgramBuilder.checkRepeatable(study.model().graph(), study.observed());
    return means.computeIfAbsent(corrected, absent -> SampleMeans.of(study.sample(), corrected));
  }

  CellCovariance covariance(boolean corrected) {
    checkSize(CellCovariance.CELLS);
    return covariances.computeIfAbsent(
        corrected, absent -> CellCovariance.of(means(corrected), corrected));
  }

  /** For a question that takes the samples to be of one population. */
  CellCovariance pooled(boolean corrected) {
    return pooled.computeIfAbsent(
        corrected,
        absent ->
            covariance(corrected)
                .pooled(
                    margins(),
                    corrected ? means(true).df().fewest() : study.sample().independent()));
  }

  private List<SharedMargin> margins() {
    List<SharedMargin> margins = SharedMargin.of(study.sample());
    return margins.size() > Pooling.MOST_MARGINS ? List.of() : margins;
  }

  /** The analytic method's search for a target. */
  AnalyticSearch analytic(List<Assumption> assumptions, Target target) {
    if (!(means(true) instanceof ArmMeans plain)) {
      return stratified(assumptions, target);
    }
    // Grouping blurs ties, which only an order can depend on.
    boolean isCoarse =
        study.sample().rows() > UNGROUPED
            || !(Assumption.orderValues(assumptions)
                || target.quantities().stream().anyMatch(Quantity::ordersValues));
    return new AnalyticEnds(
        study,
        assumptions,
        target,
        plain,
        groups.computeIfAbsent(isCoarse, absent -> new GroupedRows(study.sample(), isCoarse)),
        margins());
  }

  /** For a quantile, under resolved assumptions. */
  QuantileIntervals quantiles(List<Assumption> assumptions, Target target) {
    return quantiles.computeIfAbsent(
        List.of(assumptions, target), absent -> new QuantileIntervals(this, assumptions, target));
  }

  /** Alternatives say nothing more of a target that is a point without them. */
  private List<Assumption> relevant(List<Assumption> assumptions, Target target) {
    if (!Cases.hasChoices(assumptions)
        || target.denominator().equals(target.numerator())
        || !target.means().isEmpty()
        || assumptions.stream().anyMatch(a -> !a.claim().means().isEmpty())) {
      return assumptions;
    }
    List<Assumption> others =
        assumptions.stream().filter(a -> a.claim().choices().isEmpty()).toList();
    return study.ends(assumptions, target).isPoint() && study.ends(others, target).isPoint()
        ? others
        : assumptions;
  }

  StratifiedEnds stratified(List<Assumption> all, Target target) {
    List<Assumption> assumptions = relevant(all, target);
    StratifiedEnds search =
        searches.computeIfAbsent(
            List.of(assumptions, target),
            absent ->
                new StratifiedEnds(study, assumptions, target, (StratifiedMeans) means(true)));
    if (searches.size() > KEPT) {
      searches.remove(searches.keySet().iterator().next());
    }
    return search;
  }

  /**
   * The cases that a method solves one by one. Only the analytic method can leave a choice to its
   * covariate cells.
   */
  List<Cases.Case> cases(Method method, List<Assumption> assumptions, Target target) {
    try {
      return method.is(Method.Use.CELLS)
          ? Cases.all(assumptions)
          : Cases.of(study.model().graph(), assumptions, target.means());
    } catch (ModelTooLargeException tooMany) {
      throw study.model().graph().hasCovariates() && method.is(Method.Use.CELLS)
          ? new UnsolvedException(
              "'"
                  + method.kind().keyword()
                  + "' would try every combination of the alternatives, which are too many; use"
                  + " analytic")
          : tooMany;
    }
  }

  /**
   * The problem as one end sees it. If the sample refutes the model, it is linearised once more, at
   * the nearest bounds.
   */
  public Linearisation linearised(List<Assumption> assumptions, Target target, boolean upper) {
    if (!Linearisation.isNeeded(assumptions, target)) {
      return new Linearisation(assumptions, target);
    }
    Ends ends = study.ends(assumptions, target);
    Linearisation first =
        Linearisation.at(study, assumptions, target, upper ? ends.upper() : ends.lower());
    if (ends.status() != Status.REFUTED) {
      return first;
    }
    Ends near = nearest.ends(first.assumptions(), first.target());
    return near.exist()
        ? Linearisation.at(study, assumptions, target, upper ? near.upper() : near.lower())
        : first;
  }

  /** The cases with every choice settled that the sample does not rule out. */
  public List<List<Assumption>> plausible(List<Assumption> assumptions, Target target) {
    return nearest.plausible(Cases.all(assumptions), target);
  }

  void use(Method method) {
    used.add(method);
  }

  /** Notes that subsampling gave no interval, because the sample refutes the model. */
  void lackInterval(Method method) {
    used.add(method);
    lacksInterval = true;
  }

  private void checkSize(int limit) {
    if (study.model().graph().allCells() > limit) {
      throw new ModelTooLargeException(
          "this method takes at most "
              + limit
              + " cells, and the model has "
              + study.model().graph().allCells());
    }
  }

  Draws draws(Method method, String statement) {
    used.add(method);
    if (!method.isCorrected() && study.sample().independent() < 2L * study.model().graph().arms()) {
      throw new UnsolvedException(
          "sampling error cannot be estimated from fewer than two "
              + study.sample().drawn()
              + "s an arm");
    }
    return new Draws(study.workers(), new Streams(settings.seed(), statement), settings.draws());
  }

  /**
   * For a method that can test any hypothesis about cells. The model's own test {@code
   * weighsSamples} against each other too.
   */
  Supplier<Tester> testers(Method method, String statement, boolean weighsSamples) {
    Draws draws = draws(method, statement);
    return switch (method.kind()) {
      case COX_SHI -> {
        CellCovariance shared =
            weighsSamples ? covariance(method.isCorrected()) : pooled(method.isCorrected());
        yield () -> new CoxShi(shared, Boolean.parseBoolean(method.get(Method.REFINE)));
      }
      case FSST -> {
        checkSize(Program.DENSE_ROWS / 3);
        Fsst fsst = new Fsst(study.sample(), method, draws);
        yield () -> fsst;
      }
      case NONE,
          ARP,
          KITAGAWA,
          ANALYTIC,
          SUBSAMPLING,
          JOINT,
          RECOMMENDED,
          BONFERRONI,
          HEURISTIC_BOOTSTRAP,
          SIMILAR ->
          throw misfit(method);
    };
  }

  /** For a method that tests only full mediation. */
  TestOutcome testMediation(Method method, String statement, Mediation mediation) {
    return switch (method.kind()) {
      case KITAGAWA -> new Kitagawa(study.sample(), mediation).test(draws(method, statement));
      case ARP ->
          new Arp(covariance(false), Moments.of(study.model().graph(), mediation))
              .test(draws(method, statement));
      case NONE,
          COX_SHI,
          FSST,
          ANALYTIC,
          SUBSAMPLING,
          JOINT,
          RECOMMENDED,
          BONFERRONI,
          HEURISTIC_BOOTSTRAP,
          SIMILAR ->
          throw misfit(method);
    };
  }

  private static IllegalArgumentException misfit(Method method) {
    return new IllegalArgumentException(
        "the checker let '" + method.kind().keyword() + "' through");
  }

  /** For a bound under assumptions that compare means. */
  static List<String> bias(List<Assumption> assumptions) {
    return assumptions.stream().mapToLong(a -> a.claim().means().size()).sum() > MANY_MEANS
        ? List.of(BIASED)
        : List.of();
  }

  public List<String> notes(
      Method method, List<Assumption> assumptions, Stream<Quantity> quantities) {
    List<String> notes = new ArrayList<>();
    if (assumptions.stream().anyMatch(assumption -> assumption.hold() == Assumption.Hold.MINIMUM)) {
      notes.add(FIXED_MINIMUM);
    }
    if (!method.is(Method.Use.MEANS)
        && !method.is(Method.Use.NOTHING)
        && Assumption.orderValues(assumptions)) {
      notes.add(
          "'"
              + method.kind().keyword()
              + "' sees the assumed orders between real values only through their bins, if they"
              + " have any.");
    }
    boolean seesArms =
        study.model().graph().hasCovariates() && method.kind() == Method.Kind.ANALYTIC;
    if (!seesArms
        && Stream.concat(
                quantities,
                assumptions.stream().flatMap(assumption -> assumption.quantities().stream()))
            .anyMatch(Quantity::dependsOnArm)) {
      notes.add(FIXED_ARMS);
    }
    return notes;
  }

  double[] range(List<Assumption> assumptions, Target target) {
    return study.programs().admissible(assumptions, target).range(target);
  }
}
