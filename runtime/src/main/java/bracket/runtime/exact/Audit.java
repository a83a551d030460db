package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.data.DataSource;
import bracket.runtime.polyhedra.WorkBudget;
import bracket.runtime.results.ActiveTerms;
import bracket.runtime.results.Attained;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Slacks;
import bracket.runtime.results.Status;
import bracket.runtime.results.StratumShare;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import bracket.runtime.tighten.Tightening;
import bracket.runtime.work.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Checks what a results file states about a model's bounds against the plan and the data. It reads
 * the data and lists response types, but solves no program.
 */
public final class Audit {
  private static final long STEPS = 2_000_000_000L;

  /** What a results file says of one bound in one scenario. An infinite end is infinite. */
  public record Stated(
      String name,
      String scenario,
      Status status,
      double lower,
      double upper,
      boolean isExact,
      @Nullable ExactCertificate certificate,
      @Nullable Attained attained,
      @Nullable StratumShare share) {}

  /** {@code AGREES} is a check in floating point, against a formula derived afresh. */
  public enum Outcome {
    VERIFIED,
    AGREES,
    UNCHECKED,
    REJECTED
  }

  public record Verdict(Outcome outcome, String text) {}

  private final CheckedPlan plan;
  private final LoadedModel loaded;
  private final ExactProblems problems;
  private final SmallFormulas formulas;
  private final Map<String, Double> minima = new HashMap<>();
  private @Nullable Frequencies frequencies;

  /** The plan must have a model of response types. */
  public Audit(CheckedPlan plan, DataSource source) {
    this.plan = plan;
    loaded = LoadedModel.of(plan, source);
    Sample sample =
        plan.data().baseline().hasPropensity()
            ? new Tightening(plan, loaded, Workers.ONE).sample()
            : loaded.sample();
    problems = new ExactProblems(loaded.model().graph());
    formulas = new SmallFormulas(loaded.model(), problems, sample.observed());
  }

  public DataSummary data() {
    return loaded.summary();
  }

  public Optional<Slacks> slacks() {
    return formulas.slacks();
  }

  public Optional<ActiveTerms> terms(String scenario, String name) {
    return formulas.terms(scenario, name);
  }

  /** Whether the data meet a scenario's implications, if those can be derived. */
  public Optional<Boolean> fits(String scenario) {
    return formulas
        .slacks(scenario)
        .map(found -> Stream.concat(found.inequalities().stream(), found.equalities().stream()))
        .flatMap(
            all -> {
              // Between rounding and a clear violation, the solver's tolerance decides.
              double worst =
                  all.filter(slack -> slack.violated())
                      .mapToDouble(slack -> Math.abs(slack.slack()))
                      .max()
                      .orElse(0);
              return worst > 0 && worst < 100 * Tolerance.NEGLIGIBLE
                  ? Optional.empty()
                  : Optional.of(worst == 0);
            });
  }

  /**
   * Whether {@code share} is a scenario's least relaxation; empty if no proof or formula decides
   * it.
   */
  public Optional<Boolean> isMinimum(String scenario, double share) {
    if (loaded.model().realTarget().isPresent()) {
      // The means of a real outcome can raise the minimum above what the cells' formulas give.
      return formulas
          .valuation(scenario)
          .filter(cells -> share < cells.relaxation() - Tolerance.NEGLIGIBLE)
          .map(cells -> false);
    }
    return Optional.ofNullable(minima.get(scenario))
        .or(() -> formulas.valuation(scenario).map(Valuation::relaxation))
        .map(least -> Math.abs(least - share) <= Tolerance.NEGLIGIBLE);
  }

  /** Bounds on a target's denominator, if a formula gives them. */
  public Optional<double[]> share(String scenario, String name) {
    return formulas
        .bound(scenario, name)
        .flatMap(bound -> formulas.valuation(scenario).orElseThrow().denominator(bound));
  }

  /** The scenario and the bound must be the plan's. */
  public Verdict judge(Stated stated) {
    if (plan.data().isTightened() && !stated.isExact() && stated.certificate() == null) {
      return new Verdict(
          Outcome.UNCHECKED, "a bound from baseline columns has no certificate and no formula");
    }
    StratumShare share = stated.share();
    Optional<double[]> range = share(stated.scenario(), stated.name());
    if (share != null
        && range.isPresent()
        && !(Math.abs(share.lower() - range.get()[0]) <= Tolerance.NEGLIGIBLE
            && Math.abs(share.upper() - range.get()[1]) <= Tolerance.NEGLIGIBLE)) {
      return rejected("the stratum's share is not what the data give");
    }
    ExactCertificate certificate = stated.certificate();
    if (stated.isExact() != (certificate != null)
        || (certificate != null && stated.status() != Status.OK)) {
      return rejected("its status, its mark of exactness and its certificate do not go together");
    }
    try {
      return certificate != null ? byCertificate(stated, certificate) : byFormula(stated);
    } catch (InexactException e) {
      return rejected("it is marked as exact, and cannot be: " + e.reason());
    } catch (WorkBudget.Spent | ModelTooLargeException e) {
      return rejected("its certificate is too large to check, unlike any that Bracket writes");
    }
  }

  private static Verdict rejected(String why) {
    return new Verdict(Outcome.REJECTED, why);
  }

  private Verdict byCertificate(Stated stated, ExactCertificate certificate) {
    Scenario<List<Assumption>> scenario =
        loaded.model().scenarios().stream()
            .filter(s -> s.name().equals(stated.scenario()))
            .findFirst()
            .orElseThrow();
    Question.Bound<Target> bound = question(stated.name());
    boolean hasMinimum = problems.bound(scenario, bound).hasMinimum();
    if (frequencies == null) {
      frequencies = Frequencies.of(plan, loaded.sample());
    }
    Frequencies data = frequencies;
    WorkBudget budget = new WorkBudget(STEPS);
    ExactCertificate.Proof minimum = certificate.minimum();
    if (hasMinimum != (minimum != null)) {
      return rejected("its certificate and the plan differ on whether a minimum is relaxed to");
    }
    BigFraction relaxation = BigFraction.ZERO;
    if (minimum != null) {
      Optional<String> fault =
          new OptimalityClaim(
                  problems.model(scenario), data, OptimalityClaim.Kind.MINIMUM, BigFraction.ZERO)
              .fault(minimum, budget);
      if (fault.isPresent()) {
        return rejected("for the least relaxation, " + fault.get());
      }
      relaxation = Fractions.parse(minimum.value());
      minima.put(scenario.name(), Fractions.toDouble(relaxation));
    }
    ExactProblem problem = problems.bound(scenario, bound, Fractions.sign(relaxation) == 0);
    for (OptimalityClaim.Kind kind :
        List.of(OptimalityClaim.Kind.LOWER, OptimalityClaim.Kind.UPPER)) {
      boolean isLower = kind == OptimalityClaim.Kind.LOWER;
      ExactCertificate.Proof proof = isLower ? certificate.lower() : certificate.upper();
      double end = isLower ? stated.lower() : stated.upper();
      Attained attained = stated.attained();
      Optional<String> fault =
          new OptimalityClaim(problem, data, kind, relaxation).fault(proof, budget);
      if (fault.isEmpty() && problem.agreeing(end, proof) != end) {
        fault =
            Optional.of(end + " is stated, but the proof gives " + problem.agreeing(end, proof));
      }
      if (fault.isEmpty()
          && attained != null
          && !isPopulation(isLower ? attained.lower() : attained.upper(), proof, problem)) {
        fault = Optional.of("'attained_by' is not the population of the proof");
      }
      if (fault.isPresent()) {
        return rejected("at the " + (isLower ? "lower" : "upper") + " end, " + fault.get());
      }
    }
    return new Verdict(
        Outcome.VERIFIED,
        "[" + certificate.lower().value() + ", " + certificate.upper().value() + "]");
  }

  private Question.Bound<Target> question(String name) {
    return loaded.model().analysis().bounds().stream()
        .filter(bound -> bound.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isPopulation(
      List<Attained.Type> shown, ExactCertificate.Proof proof, ExactProblem problem) {
    Map<List<String>, Double> gaps = new HashMap<>();
    shown.forEach(type -> gaps.merge(type.values(), type.share(), Double::sum));
    for (ExactCertificate.Type type : proof.population()) {
      gaps.merge(
          problem.labels(type.levels()),
          -Fractions.toDouble(Fractions.parse(type.share())),
          Double::sum);
    }
    return gaps.values().stream().allMatch(gap -> Math.abs(gap) <= Tolerance.NEGLIGIBLE);
  }

  private Verdict byFormula(Stated stated) {
    Optional<Boolean> fits = fits(stated.scenario());
    if (stated.status() == Status.FAILED) {
      return new Verdict(Outcome.UNCHECKED, "the run did not compute it");
    } else if (fits.isPresent() && !fits.get()) {
      return stated.status() == Status.REFUTED
          ? new Verdict(Outcome.AGREES, "refuted: the data break a testable implication")
          : rejected("the data break a testable implication, so the bound is refuted");
    } else if (fits.isEmpty() || formulas.bound(stated.scenario(), stated.name()).isEmpty()) {
      return new Verdict(Outcome.UNCHECKED, "it has no certificate, and no closed form at hand");
    }
    Optional<ActiveTerms> terms = terms(stated.scenario(), stated.name());
    boolean agrees =
        terms.isEmpty()
            ? stated.status() == Status.UNDEFINED
            : stated.status() == Status.OK
                && SmallFormulas.agrees(terms.get(), stated.lower(), stated.upper());
    String found =
        terms
            .map(t -> "[" + t.lower().value() + ", " + t.upper().value() + "]")
            .orElse("a denominator of zero");
    return agrees
        ? new Verdict(Outcome.AGREES, "its closed form gives " + found + ", in floating point")
        : rejected("it is not as stated: its closed form gives " + found);
  }
}
