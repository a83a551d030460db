package bracket.runtime.tighten;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.BaselineColumns;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Target;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.program.IdentifiedShares;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.Requirement;
import bracket.compiler.program.TypeCompiler;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.Regions;
import bracket.grammar.source.Suggestions;
import bracket.runtime.bounds.Study;
import bracket.runtime.data.ColumnRequest;
import bracket.runtime.data.Dataset;
import bracket.runtime.inference.Linearisation;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.work.Lazy;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sample with its baseline columns: what they predict, and the bounds that they give. */
public final class Tightening {
  /** Larger models take too long to solve at many predictions. */
  private static final int MOST_CELLS = 256;

  /** A denominator's lower bound must be so many standard errors above zero. */
  private static final double CLEARLY = 2;

  private final LoadedModel loaded;
  private final BaselineColumns columns;
  private final Inference settings;
  private final Workers workers;
  private final CrossFitting fitting;
  private final Assignment assignment;
  private final Supplier<ScoreMeans> means;
  private final IdentifiedShares.Weights identified = new IdentifiedShares.Weights();

  public Tightening(CheckedPlan plan, LoadedModel loaded, Workers workers) {
    this.loaded = loaded;
    this.workers = workers;
    columns = plan.data().baseline();
    settings = plan.inference();
    fitting = new CrossFitting(loaded, columns, settings, workers);
    assignment = Assignment.of(loaded, columns, fitting);
    means = Lazy.of(() -> new ScoreMeans(assignment, settings.folds()));
  }

  /** The sample as every analysis without the columns must see it: weighted by any propensity. */
  public Sample sample() {
    return columns.hasPropensity()
        ? loaded.sample().withWeights(assignment.inverseWeights())
        : loaded.sample();
  }

  BaselineColumns columns() {
    return columns;
  }

  /**
   * Whether the training folds found the columns of any use for a target: on average, for half a
   * response each.
   */
  boolean predicts(List<Assumption> assumptions, Target target) {
    Graph graph = loaded.model().graph();
    if (graph.withinBlock().allCells() > MOST_CELLS) {
      throw new ModelTooLargeException("the model has over " + MOST_CELLS + " cells");
    }
    means.get().checkDraws();
    int outcome =
        outcome(
            Stream.concat(
                target.quantities().stream(),
                assumptions.stream().flatMap(a -> a.claim().everyQuantity())));
    fitting.predictions(outcome);
    return 2
            * fitting
                .quality()
                .wins(outcome == ValueNodes.NO_OUTCOME ? null : graph.realOutcomes().get(outcome))
        > settings.folds() * settings.splits();
  }

  /** The place of the first real outcome whose values some quantities read. */
  private int outcome(Stream<Quantity> quantities) {
    Graph graph = loaded.model().graph();
    return quantities
        .filter(Quantity::readsValues)
        .flatMapToInt(
            quantity ->
                IntStream.concat(
                    quantity.byArm().stream()
                        .flatMap(linear -> linear.coefficients().keySet().stream())
                        .mapToInt(atom -> atom),
                    Arrays.stream(Regions.atoms(quantity.terms()))))
        .map(atom -> graph.realOutcomes().indexOf(graph.owner(atom)))
        .findFirst()
        .orElse(ValueNodes.NO_OUTCOME);
  }

  /**
   * The bounds under assumptions whose choices are settled.
   *
   * @param sides the problem as the lower and the upper end see it
   * @param starts near those ends; an infinite one stays so
   */
  DualBounds bounds(Study study, List<Linearisation> sides, double[] starts) {
    Linearisation first = sides.get(0);
    LinearForm denominator = LinearForm.mean(first.target().denominator());
    List<EndFinder> shares =
        Stream.of(1, -1)
            .map(
                sign ->
                    finder(
                        study,
                        first.assumptions(),
                        denominator.times(sign),
                        LinearForm.constant(0)))
            .toList();
    List<ScoreMean> found =
        first.target().shape() == Target.Shape.MEAN
            ? List.of(means.get().constant(1), means.get().constant(-1))
            : workers.map("", 2, side -> shares.get(side).least());
    if (found.get(0).value() <= CLEARLY * found.get(0).se()) {
      throw new UnsolvedException(
          "the "
              + (first.target().shape() == Target.Shape.RATIO
                  ? "denominator may be zero"
                  : "stratum may be empty"));
    }
    boolean isIdentified =
        shares(study, first.assumptions()).identifies(first.target().denominator());
    List<EndFinder> finders = new ArrayList<>();
    for (Linearisation side : sides) {
      LinearForm numerator =
          shares(study, side.assumptions()).ofTarget(LinearForm.numerator(side.target()));
      finders.add(
          finder(
              study, side.assumptions(), numerator.times(finders.isEmpty() ? 1 : -1), denominator));
    }
    List<Optional<EndPath>> paths =
        workers.map(
            "",
            2,
            side ->
                Double.isInfinite(starts[side])
                    ? Optional.empty()
                    : Optional.of(
                        finders
                            .get(side)
                            .path(
                                side == 0 ? starts[0] : -starts[1],
                                found.get(0),
                                found.get(1).times(-1),
                                isIdentified)));
    return new DualBounds(means.get(), paths.get(0), paths.get(1));
  }

  private IdentifiedShares shares(Study study, List<Assumption> assumptions) {
    return new IdentifiedShares(study.model().graph(), identified, assumptions, study.observed());
  }

  private EndFinder finder(
      Study study, List<Assumption> written, LinearForm numerator, LinearForm denominator) {
    List<Assumption> assumptions =
        written.stream().map(a -> a.withClaim(a.claim().withSureConditions())).toList();
    List<Requirement> links = Requirement.of(assumptions, shares(study, assumptions));
    List<LinearForm> forms =
        Stream.concat(Stream.of(numerator, denominator), links.stream().map(Requirement::form))
            .toList();
    TypeCompiler compiler = study.programs().compiler();
    Predictions predictions =
        fitting.predictions(
            outcome(
                Stream.concat(
                    forms.stream().flatMap(form -> form.weights().keySet().stream()),
                    assumptions.stream().map(a -> a.claim().condition()))));
    List<Subpopulation> strict;
    try {
      strict =
          assumptions.stream().allMatch(a -> a.hold() == Assumption.Hold.STRICT)
              ? List.of()
              : Subpopulation.of(
                  assignment,
                  compiler,
                  assumptions.stream().map(a -> a.relaxedBy(0)).toList(),
                  List.of());
    } catch (UnsolvedException contradictory) {
      strict = List.of();
    }
    return new EndFinder(
        new DualProgram(
            assignment,
            predictions,
            Subpopulation.of(assignment, compiler, assumptions, forms),
            links,
            forms),
        predictions,
        means.get(),
        strict);
  }

  public TighteningSummary summary() {
    Dataset dataset = loaded.dataset();
    List<TighteningSummary.Imputed> imputed = new ArrayList<>();
    for (ColumnExpression column : columns.predictors()) {
      double[] values = dataset.covariate(column, ColumnRequest.Kind.BASELINE).values();
      double missing =
          IntStream.range(0, values.length)
              .filter(row -> Double.isNaN(values[row]))
              .mapToDouble(row -> dataset.counts()[row])
              .sum();
      if (missing > 0) {
        imputed.add(new TighteningSummary.Imputed(column.text(), (long) missing));
      }
    }
    List<String> names = columns.predictors().stream().map(ColumnExpression::text).toList();
    return new TighteningSummary(
        names,
        settings.learner(),
        settings.folds(),
        settings.splits(),
        imputed,
        fitting.features().constant().stream().filter(names::contains).toList(),
        fitting.quality().all(),
        columns.hasPropensity() ? assignment.describe(columns.isEstimated()) : null);
  }

  public List<String> warnings(TighteningSummary summary) {
    List<String> warnings =
        new ArrayList<>(EffectiveSize.ofCorrected(loaded.sample(), means.get().fewestDf()));
    if (summary.propensity() != null) {
      warnings.addAll(assignment.warnings(summary.propensity()));
    }
    if (!summary.constant().isEmpty()) {
      warnings.add(
          "These baseline columns never vary, and are not used: "
              + Suggestions.list(summary.constant())
              + ".");
    }
    return warnings;
  }
}
