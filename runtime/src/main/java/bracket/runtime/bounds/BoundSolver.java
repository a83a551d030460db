package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.IdentifiedShares;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.OrderCheck;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.program.Tangent;
import bracket.compiler.program.UnboundedValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Terms;
import bracket.compiler.term.ValueOrder;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.lp.Refinement;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Status;
import bracket.runtime.work.Workers;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds the sharp bounds on one target under assumptions that fit (Bai et al. 2024, Appendix B).
 */
public final class BoundSolver {
  private final ProgramCache programs;
  private final List<Assumption> assumptions;
  private final Target target;
  private final LinearForm numerator;
  private final LinearForm denominator;
  private final AdmissibleTypes admissible;
  private final List<Quantity> unbounded;

  public BoundSolver(ProgramCache programs, List<Assumption> assumptions, Target target) {
    this.programs = programs;
    this.assumptions = assumptions;
    this.target = target;
    numerator = LinearForm.numerator(target);
    denominator = LinearForm.mean(target.denominator());
    Linear mixed = realPart(programs, assumptions, target);
    unbounded =
        mixed.isDiscrete()
            ? List.of()
            : List.of(
                UnboundedValues.of(programs.graph(), mixed, assumptions, target.quantities()),
                UnboundedValues.of(
                    programs.graph(), mixed.times(-1), assumptions, target.quantities()));
    admissible =
        programs.admissible(
            assumptions, Stream.concat(target.quantities().stream(), unbounded.stream()).toList());
  }

  /** The numerator as one function of a unit, as far as it reads real values. */
  private static Linear realPart(
      ProgramCache programs, List<Assumption> assumptions, Target target) {
    ObservedDistribution observed = programs.compiler().observed();
    IdentifiedShares shares =
        new IdentifiedShares(
            programs.graph(), new IdentifiedShares.Weights(), assumptions, observed);
    Quantity sum = target.numerator();
    for (ConditionalMean mean : target.means()) {
      sum =
          mean.numerator().isDiscrete() || shares.of(mean) == 0
              ? sum
              : sum.plus(mean.numerator().times(1 / shares.of(mean)));
    }
    return sum.mixed(observed.armShares());
  }

  private BoundSolver(BoundSolver other, ProgramCache programs) {
    this.programs = programs;
    assumptions = other.assumptions;
    target = other.target;
    numerator = other.numerator;
    denominator = other.denominator;
    admissible = other.admissible;
    unbounded = other.unbounded;
  }

  /** The same solver, for another thread. */
  public BoundSolver fork() {
    return new BoundSolver(this, programs.fork());
  }

  public AdmissibleTypes admissible() {
    return admissible;
  }

  public ProgramBuilder builder(ObservedDistribution observed) {
    return ProgramCache.builder(admissible, assumptions, observed);
  }

  /** The program whose optimum is one end, if that is finite. */
  public Program program(ObservedDistribution observed, boolean upper) {
    return isOrdered()
        ? programs.solve(observed, data -> unrefined(data, upper)).program()
        : unrefined(observed, upper);
  }

  /**
   * Whether its programs choose among thresholds, at which values in different arms are held in
   * order.
   */
  public boolean hasThresholds() {
    return programs.graph().arms() > 1
        && Stream.concat(
                target.quantities().stream(),
                assumptions.stream().flatMap(a -> a.claim().everyQuantity()))
            .flatMap(Quantity::terms)
            .flatMap(Terms::orders)
            .anyMatch(order -> order.right() != ValueOrder.ZERO && !order.byBins());
  }

  private boolean isOrdered() {
    return Assumption.orderValues(assumptions)
        || target.quantities().stream().anyMatch(Quantity::ordersValues);
  }

  /**
   * The assumptions fit, so only a value that is seen in several arms, or a mean of it, can still
   * refute them.
   */
  private boolean fits(ObservedDistribution observed) {
    Graph graph = programs.graph();
    boolean isFree =
        target.quantities().stream().allMatch(Quantity::isDiscrete)
            && graph.realOutcomes().stream()
                .noneMatch(v -> Sharpness.isSeenInSeveralArms(graph, v));
    Function<ObservedDistribution, Program> any =
        data -> builder(data).extreme(LinearForm.constant(0), false);
    return !admissible.usesExactValues()
        || (Assumption.orderValues(assumptions) && !isFree
                ? programs.solve(observed, any).solution()
                : programs.solve(any.apply(observed)))
            .isFeasible();
  }

  private Program unrefined(ObservedDistribution observed, boolean upper) {
    return target.shape() == Target.Shape.MEAN
        ? builder(observed).extreme(numerator, upper)
        : builder(observed).extremeRatio(numerator, denominator, upper);
  }

  public Ends solve(ObservedDistribution observed, Workers workers) {
    if (!fits(observed)) {
      return Ends.none(
          Status.REFUTED,
          "the real outcome's "
              + (target.onlyOrders() ? "values" : "means")
              + (programs.graph().observation().samples().size() > 1
                  ? " differ between the samples or their arms by more than one population allows"
                  : " differ between arms by more than the exclusion restriction and the"
                      + " assumptions allow"));
    }
    IdentifiedShares shares = target.means().isEmpty() ? null : builder(observed).shares();
    for (ConditionalMean mean : target.means()) {
      if (Objects.requireNonNull(shares).of(mean) == 0) {
        return Ends.none(Status.UNDEFINED, "nobody in the data meets '" + mean.words() + "'");
      }
    }
    double[] share = null;
    if (target.shape() != Target.Shape.MEAN) {
      share = new double[] {mass(observed, denominator, false), mass(observed, denominator, true)};
      if (share[1] <= 0) {
        return Ends.none(
            Status.UNDEFINED,
            (target.shape() == Target.Shape.RATIO
                    ? "the denominator is zero"
                    : "the stratum is empty")
                + " in every population that fits the data and the assumptions");
      }
    }
    boolean vanishes = share != null && share[0] <= 0;
    List<BoundSolver> forks = List.of(fork(), fork());
    List<Ends.End> ends =
        workers.map("", 2, side -> forks.get(side).end(observed, side == 1, vanishes));
    forks.forEach(fork -> programs.learn(fork.programs));
    Ends.End lower = ends.get(0);
    Ends.End upper = ends.get(1);
    if (Double.isFinite(upper.value() - lower.value())
        && upper.value() - lower.value() <= upper.accuracy().error()) {
      lower = new Ends.End(lower.value(), lower.program(), lower.solution());
      upper = new Ends.End(lower.value(), upper.program(), upper.solution());
    }
    return new Ends(Status.OK, "", lower, upper, share);
  }

  /**
   * One finite end again, on a resample of the {@code data}. If the resample contradicts the model
   * or has an empty stratum, the end is extrapolated linearly from the dual prices at the data.
   */
  public double endOn(
      ObservedDistribution resample, ObservedDistribution data, Ends.End end, boolean upper) {
    if (!target.means().isEmpty()
        && target.means().stream()
            .mapToDouble(builder(resample).shares()::of)
            .anyMatch(share -> share == 0)) {
      return Double.NaN;
    }
    Refinement<Program> solved =
        Refinement.of(
            resample, drawn -> unrefined(drawn, upper), Solver::quickly, Refinement.Effort.FULL);
    if (solved.solution().isFeasible()) {
      return isUnbounded(resample, upper)
          ? Double.NaN
          : ProgramCache.value(solved.program(), solved.solution());
    }
    Program own = Objects.requireNonNull(end.program());
    Solution optimum = Objects.requireNonNull(end.solution());
    return end.value()
        + end.worth()
            * (Tangent.at(own, optimum.prices(), resample)
                - Tangent.at(own, optimum.prices(), data));
  }

  /**
   * The condition on a type that makes an end infinite, if a type that shows no empty cell meets
   * it.
   */
  public Optional<Quantity> unbounded(ObservedDistribution observed, boolean upper) {
    return unbounded.isEmpty()
        ? Optional.empty()
        : Optional.of(unbounded.get(upper ? 1 : 0))
            .filter(condition -> admissible.canBePositive(condition, observed));
  }

  private boolean isUnbounded(ObservedDistribution observed, boolean upper) {
    return unbounded(observed, upper)
        .filter(condition -> mass(observed, LinearForm.mean(condition), true) > 0)
        .isPresent();
  }

  /** The least or greatest value of something that is never negative. */
  private double mass(ObservedDistribution observed, LinearForm form, boolean greatest) {
    Refinement<Program> solved =
        programs.solve(observed, data -> builder(data).extreme(form, greatest));
    Program program = solved.program();
    double value = ProgramCache.value(program, solved.solution().orFail());
    return value <= Tolerance.SHARE * Math.abs(program.scale()) * program.unit() ? 0 : value;
  }

  private Ends.End end(ObservedDistribution observed, boolean upper, boolean denominatorVanishes) {
    double infinity = upper ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    if (isUnbounded(observed, upper)) {
      return Ends.End.unsolved(infinity);
    }
    if (denominatorVanishes && target.shape() == Target.Shape.RATIO) {
      Refinement<Program> atZero =
          programs.solve(
              observed,
              data ->
                  builder(data)
                      .require("denominator", denominator, false)
                      .extreme(numerator, upper));
      if (atZero.solution().orFail().cost() < -Tolerance.FEASIBILITY * atZero.program().unit()) {
        return Ends.End.unsolved(infinity);
      }
    }
    Refinement<Program> solved = programs.solve(observed, data -> unrefined(data, upper));
    Ends.End end =
        new Ends.End(
            ProgramCache.value(solved.program(), solved.solution().orFail()),
            solved.program(),
            solved.solution());
    if (solved.check().isMet()) {
      return end;
    }
    double attained = attained(observed, upper, solved.check());
    return Math.abs(attained - end.value()) <= end.accuracy().error()
        ? end
        : new Ends.End(end.value(), end.program(), end.solution(), attained);
  }

  /** A value near an outer bound that some population attains; NaN if none is found. */
  private double attained(ObservedDistribution observed, boolean upper, OrderCheck outer) {
    if (outer.breaksTie() || outer.isLenient()) {
      return Double.NaN;
    }
    try {
      Program program = unrefined(outer.inner().on(observed), upper);
      Solution solution = programs.solve(program);
      return solution.isFeasible()
              && OrderCheck.of(
                      solution.columns(), solution.amounts(), Refinement.Effort.FULL.grid())
                  .isMet()
          ? ProgramCache.value(program, solution)
          : Double.NaN;
    } catch (UnsolvedException | ModelTooLargeException notFound) {
      return Double.NaN;
    }
  }
}
