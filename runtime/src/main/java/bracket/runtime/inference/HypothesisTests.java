package bracket.runtime.inference;

import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Mediation;
import bracket.compiler.term.Operation;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Runs a plan's tests, each by its method. */
public final class HypothesisTests {
  private final Inferences inferences;
  private final Study study;
  private final Inference settings;

  public HypothesisTests(Inferences inferences) {
    this.inferences = inferences;
    study = inferences.study();
    settings = inferences.settings();
  }

  public Result test(Question.Test<Target> test, String scenario, List<Premise> written) {
    List<Premise> premises = study.footing(written, test).premises();
    Method.Kind kind = test.method().kind();
    Question.Threshold<Target> threshold = test.value();
    if (threshold != null
        && isSurelyEmpty(threshold.target(), premises, kind == Method.Kind.NONE)) {
      return Result.not(
          Status.UNDEFINED,
          "the target has no value: its stratum is surely empty, or its denominator zero",
          test.name(),
          scenario,
          Finding.Test.none(kind == Method.Kind.NONE ? "population" : kind.keyword()));
    }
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
        inferences.notes(
            written, test.claim().constraints().stream().map(Claim.Constraint::quantity));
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
          new SubsampledEnds(
                  study, premises, threshold.target(), test.method(), inferences.draws(test.name()))
              .test(threshold);
      notes.add(SubsampledEnds.CAVEAT);
    } else {
      verdict = verdict(test, Inferences.discrete(premises), notes);
    }
    Integer failed = verdict.workings().failedDraws();
    if (failed != null && failed > 0) {
      notes.add(failed + " of " + settings.draws() + " draws failed, and were left out.");
    }
    double p = rounded(verdict.pValue());
    return Result.ok(
            test.name(),
            scenario,
            new Finding.Test(
                kind.keyword(),
                rounded(verdict.statistic()),
                verdict.df(),
                null,
                p,
                verdict.rejects(settings.alpha())))
        .noting(notes)
        .with(verdict.workings());
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(10)).doubleValue()
        : value;
  }

  /** A stratum that is empty only in a sample is not surely so. */
  private boolean isSurelyEmpty(Target target, List<Premise> premises, boolean isPopulation) {
    if (isPopulation) {
      return study.ends(premises, target).status() == Status.UNDEFINED;
    }
    return target.denominator().isDiscrete()
        && study
                .programs()
                .family(Inferences.discrete(premises), List.of(target.denominator()))
                .range(target.denominator())[1]
            <= 0;
  }

  private Verdict verdict(Question.Test<Target> test, List<Premise> premises, List<String> notes) {
    Graph graph = study.model().graph();
    Verdict verdict;
    if (test.method().is(Method.Use.MEDIATION)) {
      verdict =
          inferences.testMediation(test.method(), test.name(), Mediation.of(graph, premises, test));
    } else {
      List<Premise> all = withClaim(premises, test);
      Hypothesis hypothesis =
          new Hypothesis(graph, study.programs().family(all, List.of()).draft(all, null));
      boolean outOfRange = isOutOfRange(test, premises);
      verdict =
          outOfRange
              ? Verdict.IMPOSSIBLE
              : inferences.testers(test.method(), test.name()).get().test(hypothesis);
      if (Double.isInfinite(verdict.statistic()) && (outOfRange || !hypothesis.isPossible())) {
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

  private static List<Premise> withClaim(List<Premise> premises, Question.Test<Target> test) {
    return Stream.concat(premises.stream(), Stream.of(test.asAssumption())).toList();
  }

  /** A value that no type can give is false, though an empty stratum would meet its linear form. */
  private boolean isOutOfRange(Question.Test<Target> test, List<Premise> premises) {
    Question.Threshold<Target> threshold = test.value();
    if (threshold == null) {
      return false;
    }
    double[] range = inferences.range(premises, threshold.target());
    DoubleUnaryOperator excess =
        end -> Operation.same(end, threshold.value()) ? 0 : end - threshold.value();
    return excludes(
        threshold.relation(), excess.applyAsDouble(range[0]), excess.applyAsDouble(range[1]));
  }

  /** Whether no value between two ends meets a relation; each end is measured from its number. */
  private static boolean excludes(Relation relation, double lower, double upper) {
    return (!relation.holds(1) && lower > 0) || (!relation.holds(-1) && upper < 0);
  }

  /** A conditional claim holds in a population whose stratum is empty. */
  private boolean holdsInPopulation(Question.Test<Target> test, List<Premise> premises) {
    Question.Threshold<Target> threshold = test.value();
    if (threshold == null || test.claim().isDiscrete()) {
      return study.footing(withClaim(premises, test)).fits();
    }
    Ends ends = study.ends(premises, threshold.target());
    return ends.exist()
        && ((threshold.target().shape() == Target.Shape.CONDITIONAL && ends.mayBeEmpty())
            || !excludes(
                threshold.relation(),
                ends.lower().minus(threshold.value()),
                ends.upper().minus(threshold.value())));
  }
}
