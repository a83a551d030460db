package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Family;
import bracket.compiler.program.Mediation;
import bracket.compiler.program.Observed;
import bracket.compiler.program.Program;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.BeyondReach;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Tolerance;
import bracket.runtime.lp.Unsolved;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.MissingInterval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.work.Streams;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tests and intervals for one study. */
public final class Inferences {
  private static final String FIXED_MINIMUM =
      "Tests and intervals treat the minimum relaxation as fixed, though it was found from the"
          + " data.";
  private static final String FIXED_ARMS =
      "Realised values are averaged over the arms by their shares in this sample, which tests and"
          + " intervals treat as fixed.";

  private final Study study;
  private final Inference settings;
  private @Nullable Noise noise;
  private boolean used;

  public Inferences(Study study, Inference settings) {
    this.study = study;
    this.settings = settings;
  }

  /** What a reader must know of the tests and intervals made so far. */
  public List<String> warnings() {
    try {
      return used ? Cautions.of(study, noise) : List.of();
    } catch (BeyondReach alreadyReported) {
      return List.of();
    }
  }

  /**
   * Tests concern cells, so assumptions about the exact means of a real outcome are left out. The
   * rest are sorted, so that their order in the plan cannot steer a solver between ties.
   */
  static List<Premise> discrete(List<Premise> premises) {
    return premises.stream()
        .filter(premise -> premise.assumption().claim().isDiscrete())
        .sorted(Comparator.comparing(Premise::name))
        .toList();
  }

  private Noise noise() {
    if (noise == null) {
      checkSize(Noise.CELLS);
      noise = Noise.of(study.sample());
    }
    return noise;
  }

  private void checkSize(int limit) {
    if (study.model().graph().allCells() > limit) {
      throw new BeyondReach(
          "this method takes at most "
              + limit
              + " cells, and the model has "
              + study.model().graph().allCells());
    }
  }

  private Draws draws(String statement) {
    used = true;
    if (study.sample().independent() < 2L * study.model().graph().arms()) {
      throw new Unsolved(
          "sampling error cannot be estimated from fewer than two "
              + (study.sample().clusters().length > 0 ? "clusters" : "units")
              + " an arm");
    }
    return new Draws(study.workers(), new Streams(settings.seed(), statement), settings.draws());
  }

  private Supplier<Tester> testers(Method method, String statement) {
    Draws draws = draws(statement);
    if (method.kind() == Method.Kind.FSST) {
      checkSize(Program.ROWS / 3);
      Fsst fsst = new Fsst(study.sample(), method, draws);
      return () -> fsst;
    }
    Noise shared = noise();
    return () -> new CoxShi(shared, method.refine());
  }

  private List<String> notes(List<Premise> premises, Stream<Quantity> quantities) {
    List<String> notes = new ArrayList<>();
    if (premises.stream().anyMatch(premise -> premise.hold() == Premise.Hold.MINIMUM)) {
      notes.add(FIXED_MINIMUM);
    }
    if (Stream.concat(
            quantities, premises.stream().flatMap(premise -> premise.quantities().stream()))
        .anyMatch(Quantity::dependsOnArm)) {
      notes.add(FIXED_ARMS);
    }
    return notes;
  }

  public Result test(Question.Test test, String scenario, List<Premise> written) {
    List<Premise> premises = study.footing(written).premises();
    Method.Kind kind = test.method().kind();
    Question.Threshold threshold = test.value();
    if (kind == Method.Kind.NONE) {
      return Result.ok(
              test.name(),
              scenario,
              new Finding.Test(
                  "population", null, null, null, null, !holdsInPopulation(test, premises)))
          .noting(
              List.of(
                  "A population table has no sampling error: the null either fits it or does"
                      + " not."));
    }
    List<String> notes =
        notes(written, test.claim().constraints().stream().map(Claim.Constraint::quantity));
    Verdict verdict;
    if (kind == Method.Kind.SUBSAMPLING) {
      Ends ends = study.ends(premises, Objects.requireNonNull(threshold).target());
      if (!ends.exist()) {
        return Result.not(
            ends.status(),
            ends.message(),
            test.name(),
            scenario,
            Finding.Test.none(kind.keyword()));
      }
      verdict =
          new Subsampling(study, premises, threshold.target(), test.method(), draws(test.name()))
              .test(threshold);
      notes.add(Subsampling.CAVEAT);
    } else {
      verdict = verdict(test, discrete(premises), notes);
    }
    Integer failed = verdict.workings().failedDraws();
    if (failed != null && failed > 0) {
      notes.add(failed + " of " + settings.draws() + " draws failed, and were left out.");
    }
    double p = new BigDecimal(verdict.pValue()).round(new MathContext(9)).doubleValue();
    return Result.ok(
            test.name(),
            scenario,
            new Finding.Test(
                kind.keyword(),
                Tolerance.tidy(verdict.statistic(), 1000),
                verdict.df(),
                null,
                p,
                verdict.rejects(settings.alpha())))
        .noting(notes)
        .with(verdict.workings());
  }

  private Verdict verdict(Question.Test test, List<Premise> premises, List<String> notes) {
    Graph graph = study.model().graph();
    Verdict verdict;
    if (test.method().kind() == Method.Kind.KITAGAWA) {
      verdict =
          new Kitagawa(study.sample(), Mediation.of(graph, premises, test))
              .test(draws(test.name()));
    } else if (test.method().kind() == Method.Kind.ARP) {
      verdict =
          new Arp(noise(), Moments.of(graph, Mediation.of(graph, premises, test)))
              .test(draws(test.name()));
    } else {
      List<Premise> all = withClaim(premises, test);
      Hypothesis hypothesis =
          new Hypothesis(graph, study.programs().family(all, List.of()).draft(all, null));
      verdict =
          isOutOfRange(test, premises)
              ? Verdict.IMPOSSIBLE
              : testers(test.method(), test.name()).get().test(hypothesis);
      if (Double.isInfinite(verdict.statistic())
          && (isOutOfRange(test, premises) || !hypothesis.isPossible())) {
        notes.add("No population meets both the claim and the assumptions, whatever the data.");
        return verdict;
      }
    }
    if (Double.isInfinite(verdict.statistic())) {
      notes.add(
          "The null fails in a direction in which this sample shows no variance, such as an empty"
              + " cell. The p-value of 0 takes that direction as known exactly.");
    }
    return verdict;
  }

  private static List<Premise> withClaim(List<Premise> premises, Question.Test test) {
    return Stream.concat(
            premises.stream(),
            Stream.of(Premise.strict(new Assumption(test.name(), test.claim(), test.wording()))))
        .toList();
  }

  /** A value that no type can give is false, though an empty stratum would meet its linear form. */
  private boolean isOutOfRange(Question.Test test, List<Premise> premises) {
    Question.Threshold threshold = test.value();
    if (threshold == null) {
      return false;
    }
    double[] range = range(premises, threshold.target());
    return excludes(threshold, range[0], range[1]);
  }

  private static boolean excludes(Question.Threshold threshold, double lower, double upper) {
    double slack = Tolerance.SHARE * Math.max(1, Math.abs(threshold.value()));
    return (!threshold.relation().holds(1) && lower > threshold.value() + slack)
        || (!threshold.relation().holds(-1) && upper < threshold.value() - slack);
  }

  private boolean holdsInPopulation(Question.Test test, List<Premise> premises) {
    Question.Threshold threshold = test.value();
    if (threshold == null) {
      return study.footing(withClaim(premises, test)).fits();
    }
    Ends ends = study.ends(premises, threshold.target());
    return ends.exist() && !excludes(threshold, ends.lower().value(), ends.upper().value());
  }

  /** A bound with its interval. If that cannot be made, the bound stays and a note says why. */
  public Result withInterval(Result result, Question.Bound bound, List<Premise> written) {
    if (bound.intervals().kind() == Method.Kind.NONE) {
      return result;
    }
    Target target = bound.target();
    try {
      return interval(bound, study.footing(written).premises())
          .map(
              interval ->
                  result
                      .with(((Finding.Bound) result.finding()).with(interval))
                      .noting(notes(written, Stream.of(target.numerator(), target.denominator()))))
          .orElse(result);
    } catch (Unsolved | BeyondReach e) {
      return result
          .with(new MissingInterval(String.valueOf(e.getMessage())))
          .noting(List.of("There is no interval, because " + e.getMessage() + "."));
    }
  }

  private Inversion inversion(
      Question.Bound bound, List<Premise> premises, Supplier<Tester> testers) {
    return new Inversion(
        study,
        discrete(premises),
        bound.target(),
        settings.alpha(),
        testers,
        bound.intervals().kind() == Method.Kind.FSST);
  }

  private Optional<Interval> interval(Question.Bound bound, List<Premise> premises) {
    Method method = bound.intervals();
    Ends ends = study.ends(premises, bound.target());
    if (method.kind() == Method.Kind.SUBSAMPLING) {
      return ends.exist()
          ? Optional.of(
              new Subsampling(study, premises, bound.target(), method, draws(bound.name()))
                  .interval(settings))
          : Optional.empty();
    }
    Inversion inversion = inversion(bound, premises, testers(method, bound.name()));
    Family family =
        study
            .programs()
            .family(
                discrete(premises),
                List.of(bound.target().numerator(), bound.target().denominator()));
    double[] range = family.range(bound.target());
    if (range[0] > range[1]) {
      return Optional.empty();
    }
    boolean negative = Arrays.stream(study.sample().probabilities()).anyMatch(p -> p < 0);
    Ends start =
        ends.status() == Status.REFUTED || negative
            ? nearestEnds(family, discrete(premises), bound.target())
            : ends;
    Optional<double[]> found =
        start.status() == Status.REFUTED
            ? Optional.empty()
            : start.exist()
                ? inversion.find(start.lower().value(), start.upper().value())
                : inversion.find(range[0], range[1]);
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
        ends.status() == Status.REFUTED
            ? "The sample breaks the assumptions, but by no more than chance allows, so there is an"
                + " interval. It can be misleadingly short."
            : null;
    if (inversion.isWholeRange(found.get())) {
      note =
          "The interval is the target's whole range"
              + (inversion.mayBeEmpty() ? ", because the stratum may be empty." : ".");
    }
    return Optional.of(Interval.of(found.get()[0], found.get()[1], settings.level(), name, note));
  }

  /** The bounds at the allowed distribution nearest to a sample that refutes the model. */
  private Ends nearestEnds(Family family, List<Premise> premises, Target target) {
    Graph graph = study.model().graph();
    return Minimiser.find(
            new Hypothesis(graph, family.draft(premises, null)),
            noise(),
            List.of(),
            Double.POSITIVE_INFINITY)
        .map(
            minimiser -> {
              double[] point =
                  Arrays.stream(minimiser.point(), 0, graph.allCells())
                      .map(p -> p < 1e-14 ? 0 : p)
                      .toArray();
              return new BoundSolver(study.programs(), premises, target)
                  .solve(
                      new Observed(point, study.observed().armShares(), Map.of()), study.workers());
            })
        .orElse(Ends.none(Status.REFUTED, ""));
  }

  /** Adds the least relaxation at which the bound's interval, too, has lost the conclusion. */
  public Result withInterval(Result result, Question.Breakdown breakdown) {
    Question.Bound bound = breakdown.bound();
    if (bound.intervals().kind() == Method.Kind.NONE
        || !(result.finding() instanceof Finding.Breakdown found)
        || found.value() == null
        || found.start() == null) {
      return result;
    }
    try {
      DoublePredicate lost = lostAt(breakdown);
      double kept = found.start();
      double gone = Math.min(1, found.value());
      if (found.value().isInfinite() && !lost.test(1)) {
        gone = Double.POSITIVE_INFINITY;
      } else if (kept < gone && lost.test(kept)) {
        gone = kept;
      }
      int steps = bound.intervals().kind() == Method.Kind.COX_SHI ? 18 : 8;
      for (int step = 0; step < steps && kept < gone && gone <= 1; step++) {
        double middle = (kept + gone) / 2;
        if (lost.test(middle)) {
          gone = middle;
        } else {
          kept = middle;
        }
      }
      return result
          .with(
              new Finding.Breakdown(
                  found.of(), found.relaxing(), found.value(), found.start(), Tolerance.tidy(gone)))
          .noting(
              gone == found.start() && gone < found.value()
                  ? List.of(
                      "The interval does not support the conclusion even at the smallest relaxation"
                          + " that fits.")
                  : List.of());
    } catch (Unsolved | BeyondReach e) {
      return result
          .with(new MissingInterval(String.valueOf(e.getMessage())))
          .noting(
              List.of(
                  "Where the interval loses the conclusion is not known, because "
                      + e.getMessage()
                      + "."));
    }
  }

  private DoublePredicate lostAt(Question.Breakdown breakdown) {
    Question.Bound bound = breakdown.bound();
    double value = breakdown.conclusion().value();
    boolean above = breakdown.conclusion().relation() == Relation.GREATER;
    if (bound.intervals().kind() == Method.Kind.FSST) {
      Supplier<Tester> testers = testers(bound.intervals(), bound.name());
      return share -> {
        List<Premise> premises = premisesAt(breakdown, share);
        double[] range = range(discrete(premises), bound.target());
        return value >= range[0]
            && value <= range[1]
            && inversion(bound, premises, testers).accepts(testers.get(), value);
      };
    }
    return share ->
        interval(bound, premisesAt(breakdown, share))
            .map(
                interval ->
                    interval.lower() == null
                        || interval.upper() == null
                        || (above ? interval.lower() <= value : interval.upper() >= value))
            .orElse(true);
  }

  private List<Premise> premisesAt(Question.Breakdown breakdown, double share) {
    return study.footing(study.relaxing(breakdown.relaxing(), share)).premises();
  }

  private double[] range(List<Premise> premises, Target target) {
    return study
        .programs()
        .family(premises, List.of(target.numerator(), target.denominator()))
        .range(target);
  }
}
