package bracket.runtime.inference;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Cases;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.driver.Loss;
import bracket.runtime.numerics.FirstLoss;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Interval;
import bracket.runtime.results.MissingInterval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sampling.EndTest;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Adds confidence intervals to bounds, and what they imply to breakdown points. */
public final class Intervals {
  private static final String WHOLE = "The interval is the target's whole range";
  private static final String MAY_BE_EMPTY = ", because the stratum may be empty.";
  private static final String AROUND_NEAREST =
      "The interval holds the values that fit the sample about as well as the nearest allowed"
          + " distribution does.";

  private static final String UNCLEAR =
      "The interval also covers alternatives that the sample breaks by no more than chance allows.";
  private static final String UNCLEAR_UNSEEN =
      "Subsampling leaves out the alternatives that the sample breaks, though chance could explain"
          + " that, so the interval may be too short.";
  private static final List<Boolean> BOTH = List.of(false, true);

  private final Inferences inferences;
  private final Study study;
  private final Inference settings;

  public Intervals(Inferences inferences) {
    this.inferences = inferences;
    study = inferences.study();
    settings = inferences.settings();
  }

  /** A bound with its interval. If that cannot be made, the bound stays and a note says why. */
  public Result withInterval(
      Result result, Question.Bound<Target> bound, List<Assumption> written) {
    if (bound.method().kind() == Method.Kind.NONE) {
      return result;
    }
    Target target = bound.target();
    try {
      return interval(bound, study.resolved(written, target).assumptions())
          .map(
              interval ->
                  result
                      .with(interval)
                      .noting(
                          inferences.notes(bound.method(), written, target.quantities().stream()))
                      .noting(
                          Fsst.estimatesSlack(bound.method()) ? List.of(Fsst.LIBERAL) : List.of()))
          .orElse(result);
    } catch (UnsolvedException | ModelTooLargeException e) {
      return (e instanceof TooFewDrawsException
              ? result
              : result.with(new MissingInterval(String.valueOf(e.getMessage()))))
          .noting(List.of("There is no interval, because " + e.getMessage() + "."));
    }
  }

  private TestInversion inversion(
      Question.Bound<Target> bound, List<Assumption> assumptions, Supplier<Tester> testers) {
    return new TestInversion(
        study,
        Inferences.discrete(assumptions),
        bound.target(),
        settings.alpha(),
        testers,
        bound.method().kind().draws());
  }

  /** The hull of the intervals under each alternative that the sample does not rule out. */
  private Optional<Interval> interval(Question.Bound<Target> bound, List<Assumption> assumptions) {
    if (bound.target().isQuantile()) {
      inferences.use(bound.method());
      return inferences
          .quantiles(assumptions, bound.target())
          .interval()
          .map(
              interval ->
                  study.ends(assumptions, bound.target()).status() == Status.REFUTED
                      ? interval.noted(AROUND_NEAREST)
                      : interval);
    }
    List<Cases.Case> cases = inferences.cases(bound.method(), assumptions, bound.target());
    List<List<Assumption>> kept = inferences.nearest().plausible(cases, bound.target());
    boolean fits = study.ends(assumptions, bound.target()).status() != Status.REFUTED;
    // A case that misses the sample is no cause for a note while another fits.
    Optional<Interval> hull =
        kept.stream()
            .sorted(
                Comparator.comparing(
                    own -> study.ends(own, bound.target()).status() == Status.REFUTED))
            .flatMap(own -> ofCase(bound, own).stream())
            .reduce((a, b) -> a.empty() ? b : b.width() > a.width() ? b.holding(a) : a.holding(b));
    boolean isUnclear =
        fits
            && kept.stream()
                .anyMatch(own -> study.ends(own, bound.target()).status() == Status.REFUTED);
    return !isUnclear
        ? hull
        : hull.map(
            interval ->
                interval.noted(
                    bound.method().kind() == Method.Kind.SUBSAMPLING ? UNCLEAR_UNSEEN : UNCLEAR));
  }

  private Optional<Interval> ofCase(Question.Bound<Target> bound, List<Assumption> assumptions) {
    Target target = bound.target();
    if (bound.method().kind() == Method.Kind.SUBSAMPLING
        || !Linearisation.isNeeded(assumptions, target)) {
      return ofLinear(bound, assumptions, BOTH);
    } else if (study.ends(assumptions, target).status() == Status.UNDEFINED
        && !target.means().isEmpty()) {
      return Optional.empty();
    }
    List<Interval> sides =
        Stream.of(false, true)
            .flatMap(
                upper -> {
                  Linearisation linear = inferences.linearised(assumptions, target, upper);
                  return ofLinear(bound.with(linear.target()), linear.assumptions(), List.of(upper))
                      .stream();
                })
            .toList();
    return sides.stream()
        .reduce(
            (below, above) ->
                below.empty() || above.empty()
                    ? (below.empty() ? above : below)
                    : new Interval(
                        below.lower(),
                        above.upper(),
                        below.level(),
                        below.method(),
                        below.corrected(),
                        false,
                        Objects.equals(below.note(), above.note()) ? below.note() : null));
  }

  /** Only the ends among {@code sides} need be right. */
  private Optional<Interval> ofLinear(
      Question.Bound<Target> bound, List<Assumption> assumptions, List<Boolean> sides) {
    Method method = bound.method();
    Ends ends = study.ends(assumptions, bound.target());
    if (method.kind() == Method.Kind.ANALYTIC) {
      return analytic(bound, assumptions, ends, sides);
    } else if (method.kind() != Method.Kind.SUBSAMPLING) {
      return inverted(bound.with(bound.target().map(Quantity::throughBins)), assumptions, ends)
          .map(interval -> method.isCorrected() ? interval.markedCorrected() : interval);
    } else if (ends.status() == Status.REFUTED) {
      inferences.lackInterval(method);
    }
    return ends.exist()
        ? Optional.of(
            new SubsampledEnds(
                    study,
                    assumptions,
                    bound.target(),
                    method,
                    inferences.draws(method, bound.name()))
                .interval(settings))
        : Optional.empty();
  }

  private Optional<Interval> analytic(
      Question.Bound<Target> bound, List<Assumption> assumptions, Ends own, List<Boolean> sides) {
    inferences.use(bound.method());
    AnalyticSearch analytic = inferences.analytic(assumptions, bound.target());
    String name = bound.method().kind().keyword();
    Ends ends = analytic.ends();
    double[] range = analytic.range();
    if (range[0] > range[1]) {
      return Optional.empty();
    } else if (!ends.exist() || ends.mayBeEmpty()) {
      return Optional.of(
          Interval.of(range[0], range[1], settings.level(), name, WHOLE + MAY_BE_EMPTY));
    }
    double lower =
        !sides.contains(false)
            ? ends.lower().value()
            : Math.min(
                ends.lower().value(),
                within(
                    range[0], analytic.limit(false, settings.alpha()), ends.lower().value(), -1));
    double upper =
        !sides.contains(true)
            ? ends.upper().value()
            : Math.max(
                ends.upper().value(),
                within(range[1], analytic.limit(true, settings.alpha()), ends.upper().value(), 1));
    boolean isOpened =
        (Double.isInfinite(lower) && Double.isFinite(ends.lower().value()))
            || (Double.isInfinite(upper) && Double.isFinite(ends.upper().value()));
    String note =
        isOpened
            ? "The interval has no end where the bounds have one: chance cannot rule out an empty"
                + " stratum, or units whose value is unseen and has no range."
            : lower == upper && range[0] < range[1]
                ? "The sample shows no variation in this target, and the interval takes that as"
                    + " exact. It is too short if other values are only rare."
                : own.status() == Status.REFUTED ? AROUND_NEAREST : null;
    return Optional.of(Interval.of(lower, upper, settings.level(), name, note));
  }

  /**
   * A limit is cut to the target's range, and put on it if only the search's precision keeps it
   * off.
   */
  private static double within(double edge, double limit, double end, int outward) {
    return outward * (edge - limit) <= Tolerance.CLEAR * Math.abs(limit - end)
            && Double.isFinite(edge)
        ? edge
        : limit;
  }

  private Optional<Interval> inverted(
      Question.Bound<Target> bound, List<Assumption> assumptions, Ends ends) {
    Method method = bound.method();
    TestInversion inversion =
        inversion(bound, assumptions, inferences.testers(method, bound.name(), false));
    double[] range = inversion.range();
    if (range[0] > range[1]) {
      return Optional.empty();
    }
    boolean negative = Arrays.stream(study.sample().probabilities()).anyMatch(p -> p < 0);
    boolean misfits = ends.status() == Status.REFUTED || negative;
    List<Assumption> onCells = Inferences.discrete(assumptions);
    Ends start =
        misfits
            ? inferences.nearest().ofCells(onCells, bound.target(), method.isCorrected())
            : ends;
    if (misfits && method.isCorrected() && start.status() != Status.REFUTED) {
      TestOutcome model = inferences.nearest().misfit(onCells);
      inversion.allowFor(
          new EndTest.Misfit(model.statistic(), Objects.requireNonNullElse(model.df(), 0)),
          start.exist() ? start.lower().value() : range[0],
          start.exist() ? start.upper().value() : range[1]);
    }
    Optional<double[]> found =
        start.status() == Status.REFUTED
            ? Optional.empty()
            : start.exist() ? inversion.find(start) : inversion.find(range[0], range[1]);
    String name = method.kind().keyword();
    if (found.isEmpty() && ends.status() == Status.UNDEFINED && inversion.mayBeEmpty()) {
      return Optional.empty();
    }
    if (found.isEmpty()) {
      return Optional.of(
          new Interval(
              null,
              null,
              settings.level(),
              name,
              true,
              "The interval is empty: the test rejects the assumptions, whatever the target's"
                  + " value."));
    }
    String note =
        ends.status() != Status.REFUTED
            ? null
            : method.isCorrected()
                ? AROUND_NEAREST
                : "The sample breaks the assumptions, but by no more than chance allows, so there"
                    + " is an interval. It can be misleadingly short.";
    boolean whole = inversion.isWholeRange(found.get());
    if (whole) {
      note = WHOLE + (inversion.mayBeEmpty() ? MAY_BE_EMPTY : ".");
    }
    if (method.kind() == Method.Kind.FSST && inversion.isWide()) {
      note = (note == null ? "" : note + " ") + Fsst.WIDE;
    }
    if (Inferences.discrete(assumptions).size() < assumptions.size()) {
      // The violated assumption may be one that is not tested, so drop the note about chance.
      note =
          (whole ? note + " " : "")
              + "The interval leaves out the assumptions about means of a real outcome, and does"
              + " not test them.";
    }
    return Optional.of(Interval.of(found.get()[0], found.get()[1], settings.level(), name, note));
  }

  /**
   * Adds the breakdown point of the confidence interval: the least relaxation at which it no longer
   * supports the conclusion.
   */
  public Loss loss(Analysis.Breakdown<Target> breakdown, Loss loss) {
    double start = Objects.requireNonNull(loss.start());
    double byBounds = loss.byBounds();
    boolean isDrawn = breakdown.bound().method().kind().draws();
    double gone =
        byBounds <= start
            ? byBounds
            : new FirstLoss(margin(breakdown), isDrawn ? 3 : 5, isDrawn ? 8 : 18)
                .find(start, Math.min(1, byBounds), Double.isFinite(byBounds));
    Loss found = loss.withInterval(Tolerance.tidy(gone));
    return gone == start && gone < byBounds
        ? found.noting(
            "The interval does not support the conclusion even at the smallest relaxation that"
                + " fits.")
        : found;
  }

  /** At each relaxation, how far the interval is from losing the conclusion. */
  private DoubleFunction<FirstLoss.Margin> margin(Analysis.Breakdown<Target> breakdown) {
    Question.Bound<Target> bound = breakdown.bound();
    double value = breakdown.value();
    boolean above = breakdown.isAbove();
    boolean isPlain =
        bound.target().isDiscrete()
            && bound.target().means().isEmpty()
            && study.model().analysis().baseline().stream().allMatch(a -> a.claim().isPlain());
    if (isPlain && bound.method().is(Method.Use.CELLS) && bound.method().kind().draws()) {
      Supplier<Tester> testers = inferences.testers(bound.method(), bound.name(), false);
      return share -> {
        TestInversion inversion = inversion(bound, assumptionsAt(breakdown, share), testers);
        boolean inRange = value >= inversion.range()[0] && value <= inversion.range()[1];
        return new FirstLoss.Margin(
            Math.nextUp(settings.alpha()) - (inRange ? inversion.pValue(testers.get(), value) : 0),
            0);
      };
    }
    return share -> {
      List<Assumption> assumptions = assumptionsAt(breakdown, share);
      Ends ends = study.ends(assumptions, bound.target());
      double inner = (above ? ends.lower() : ends.upper()).value();
      boolean spikes = bound.method().kind() == Method.Kind.COX_SHI && Double.isFinite(inner);
      return interval(bound, assumptions)
          .map(interval -> above ? interval.lower() : interval.upper())
          .map(
              end ->
                  new FirstLoss.Margin(
                      above ? end - value : value - end, spikes ? Math.abs(end - inner) : 0))
          .orElse(FirstLoss.Margin.LOST);
    };
  }

  private List<Assumption> assumptionsAt(Analysis.Breakdown<Target> breakdown, double share) {
    return study
        .resolved(study.relaxing(breakdown.bound(), breakdown.relaxing(), share))
        .assumptions();
  }
}
