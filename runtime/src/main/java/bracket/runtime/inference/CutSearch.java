package bracket.runtime.inference;

import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.OrderCheck;
import bracket.compiler.program.Program;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.lp.Refinement;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.Bisection;
import bracket.runtime.numerics.Crossing;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Status;
import bracket.runtime.sample.GroupedRows;
import bracket.runtime.work.Workers;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Finds how far a target's bounds reach under reweightings of the sample, among those that the
 * model allows, by Kelley's cutting planes. Each round solves the program at the reweighting that
 * the {@link Cuts} so far allow, and its dual prices are the next cut.
 */
final class CutSearch {
  private static final int ROUNDS = 12;
  private static final int MODEL_ROUNDS = 40;

  /** A round that lengthens a distance by less than this share is the last. */
  private static final double SETTLED = 1e-3;

  /** The multiples of a reweighting that are tried in turn. */
  static final double[] NEARBY = {1, 1.001, 0.99, 1.03, 0.9};

  private final Study study;
  private final BoundSolver solver;
  private final Reweighting reweighting;
  private final GroupedRows groups;
  private final Target target;
  private final Cuts cuts;
  private final double[] none;
  private double origin;

  /**
   * Whether a part of the data that fits may leave out stretches of values. That is slower, and so
   * the last resort.
   */
  private boolean byPieces;

  CutSearch(
      Study study, BoundSolver solver, Reweighting reweighting, GroupedRows groups, Target target) {
    this.study = study;
    this.solver = solver;
    this.reweighting = reweighting;
    this.groups = groups;
    this.target = target;
    none = new double[reweighting.size()];
    cuts = new Cuts(none.length);
  }

  /** The sample as it is, before any cut is made. */
  Cuts.Nearest sample() {
    return cuts.nearestAllowed();
  }

  /** The nearest reweighting that the model allows. */
  Cuts.Nearest nearestAllowed() {
    Cuts.Nearest nearest = cuts.nearestAllowed();
    for (int round = 0; round < MODEL_ROUNDS && Double.isFinite(nearest.distance); round++) {
      double before = nearest.distance;
      near(nearest, at -> fitted(at, true));
      nearest = cuts.nearestAllowed();
      if (nearest.distance <= before * (1 + Tolerance.LOOSE)) {
        break;
      }
    }
    return nearest;
  }

  /** The bounds at an allowed reweighting, with every row's own outcome. */
  Ends ends(Cuts.Nearest nearest) {
    return inside(
        nearest,
        at ->
            Optional.of(solver.solve(at, Workers.ONE))
                .filter(ends -> ends.status() != Status.REFUTED));
  }

  /** That reweighting's distribution. */
  ObservedDistribution distribution(Cuts.Nearest nearest) {
    return inside(nearest, Optional::of);
  }

  private <T> T inside(Cuts.Nearest nearest, Function<ObservedDistribution, Optional<T>> solve) {
    return insisting(
        () ->
            near(
                new GroupedRows(study.sample(), false),
                nearest,
                at ->
                    fitted(at, false)
                        .map(
                            fit ->
                                fit.with(
                                    Arrays.stream(fit.probabilities())
                                        .map(p -> p < Tolerance.SHARE ? 0 : p)
                                        .toArray(),
                                    fit.exact()))
                        .flatMap(solve)
                        .orElseThrow(CutSearch::offTheEdge)));
  }

  private <T> T insisting(Supplier<T> solve) {
    try {
      return solve.get();
    } catch (UnsolvedException offTheEdge) {
      byPieces = true;
      return solve.get();
    } finally {
      byPieces = false;
    }
  }

  double[] move(Cuts.Nearest nearest) {
    return cuts.move(nearest);
  }

  private <T> T near(Cuts.Nearest nearest, Function<ObservedDistribution, T> solve) {
    return near(groups, nearest, solve);
  }

  /**
   * Solves at a reweighting. One on a corner of the model can defeat the solver; then any nearby
   * point serves, since prices from anywhere give a valid cut.
   */
  private <T> T near(
      GroupedRows rows, Cuts.Nearest nearest, Function<ObservedDistribution, T> solve) {
    for (int attempt = 0; ; attempt++) {
      double[] move = Vectors.scaled(cuts.move(nearest), NEARBY[attempt]);
      try {
        return solve.apply(reweighting.moved(rows, move, study.observed().armShares()));
      } catch (UnsolvedException e) {
        if (nearest.distance == 0 || attempt + 1 == NEARBY.length) {
          throw e;
        }
      }
    }
  }

  /**
   * The largest part of a distribution that the model accounts for, rescaled. If that is not all of
   * it, the program's prices are a cut.
   */
  private Optional<ObservedDistribution> fitted(ObservedDistribution observed, boolean cutting) {
    Refinement<Program> solved =
        Refinement.of(
            observed,
            at -> Misses.beyondCells(solver.builder(at).largestFit(false)),
            Solver::solve,
            Refinement.Effort.forDraws(study.sample().independent()));
    Program program = solved.program();
    Solution solution = solved.solution().orFail();
    if (cutting && solution.cost() * program.scale() < 1 - Tolerance.WORKING) {
      add(0, 0, 1, program, solution);
    }
    if (byPieces && Misses.areUsed(solution)) {
      solved =
          Refinement.of(
              observed.inPieces(),
              at -> solver.builder(at).largestFit(false),
              Solver::solve,
              Refinement.Effort.forDraws(study.sample().independent()));
      program = solved.program();
      solution = solved.solution().orFail();
    }
    double[] cells = new double[observed.probabilities().length];
    double[] activity = solution.activity();
    for (int row = 0; row < activity.length; row++) {
      if (program.rows().get(row).cell() >= 0) {
        cells[program.rows().get(row).cell()] = activity[row];
      }
    }
    double part = Arrays.stream(cells).sum() / observed.armShares().length;
    return part < Tolerance.CLEAR
        ? Optional.empty()
        : Optional.of(
            observed.with(
                Vectors.scaled(cells, 1 / part),
                OrderCheck.fitted(solution.columns(), solution.amounts(), observed).exact()));
  }

  private double add(
      int onGap, double onDenominator, double constant, Program program, Solution solution) {
    Reweighting.Prices prices =
        reweighting.of(program, solution.prices(), Math.abs(program.scale()));
    double[] scores = prices.scores();
    double error = Accuracy.of(program, solution).error();
    // A cut of the model itself gets less leeway, since programs are then solved on its edge.
    double mean =
        constant + prices.mean() - (onGap == 0 && onDenominator == 0 ? error / 1e3 : error);
    // Prices that differ only by rounding have no variance.
    return cuts.add(
        onGap,
        onDenominator,
        mean,
        Vectors.norm(scores) * Math.sqrt(study.sample().units()) > error / 10 ? scores : none);
  }

  /**
   * Adds the cut from the least value of a form at a reweighting, and returns its standard error;
   * NaN if only a cut of the model could be made.
   */
  private double cut(ObservedDistribution at, int onGap, double onDenominator, LinearForm form) {
    Refinement<Program> solved = least(at, form);
    if (!solved.solution().isFeasible()) {
      Optional<ObservedDistribution> fit = fitted(at, true);
      if (fit.isEmpty()) {
        return Double.NaN;
      }
      solved =
          least(
              GroupedRows.withTraces(
                  at.with(at.probabilities(), fit.get().exact()), fit.get().probabilities()),
              form);
    }
    return solved.solution().isFeasible()
        ? add(onGap, onDenominator, 0, solved.program(), solved.solution())
        : Double.NaN;
  }

  private Refinement<Program> least(ObservedDistribution at, LinearForm form) {
    return Refinement.of(
        at,
        data -> solver.builder(data).extreme(form, false),
        Solver::solve,
        Refinement.Effort.forDraws(study.sample().independent()));
  }

  private double cutEnd(ObservedDistribution at, boolean upper, double value) {
    int sign = upper ? -1 : 1;
    return cut(at, sign, -sign * (value - origin), LinearForm.gap(target, value).times(sign));
  }

  private double cutDenominator(ObservedDistribution at, int sign) {
    return target.shape() == Target.Shape.MEAN
        ? cuts.add(0, sign, sign, none)
        : cut(at, 0, sign, LinearForm.mean(target.denominator()).times(sign));
  }

  /**
   * Makes the first cuts, at the bounds of an allowed reweighting. Returns each end's standard
   * error times the denominator; zero for an infinite end.
   */
  double[] start(Cuts.Nearest allowed, double lower, double upper) {
    return insisting(() -> firstCuts(allowed, lower, upper));
  }

  private double[] firstCuts(Cuts.Nearest allowed, double lower, double upper) {
    origin = Double.isFinite(lower) ? lower : upper;
    near(allowed, at -> required(cutDenominator(at, 1)));
    near(allowed, at -> required(cutDenominator(at, -1)));
    return new double[] {
      Double.isFinite(lower) ? near(allowed, at -> required(cutEnd(at, false, lower))) : 0,
      Double.isFinite(upper) ? near(allowed, at -> required(cutEnd(at, true, upper))) : 0
    };
  }

  private static double required(double error) {
    if (Double.isNaN(error)) {
      throw offTheEdge();
    }
    return error;
  }

  static UnsolvedException offTheEdge() {
    return new UnsolvedException(
        "the nearest allowed distribution lies on a corner of the model, where rounding decides"
            + " whether it fits");
  }

  /**
   * Adds a cut at the reweighting that allows a value, and says whether that lengthened its
   * distance.
   */
  private boolean sharpens(double value, boolean upper, boolean isFar) {
    Cuts.Nearest before = cuts.nearestAt(value - origin);
    if (Double.isInfinite(before.distance)) {
      return false;
    }
    near(before, at -> isFar ? cutDenominator(at, 1) : cutEnd(at, upper, value));
    return cuts.nearestAt(value - origin).distance
        > before.distance * (1 + SETTLED) + Tolerance.LOOSE;
  }

  /** The nearest reweighting that allows a value beyond an end. */
  Cuts.Nearest nearest(double value, boolean upper) {
    int round = 0;
    while (round < ROUNDS && sharpens(value, upper, false)) {
      round++;
    }
    return cuts.nearestAt(value - origin);
  }

  /**
   * How far from an end the values reach within a distance, and the reweighting that takes them
   * there.
   */
  record Reach(double value, Cuts.Nearest nearest) {}

  /** The {@code step} is about a standard error, and negative from the lower end. */
  Reach reach(double end, double step, double distance) {
    double steps = steps(end, step, distance);
    for (int round = 0; round < ROUNDS; round++) {
      boolean moved = sharpens(end + steps * step, step > 0, steps >= Crossing.FURTHEST);
      steps = steps(end, step, distance);
      if (!moved) {
        break;
      }
    }
    return new Reach(
        steps >= Crossing.FURTHEST ? step * Double.POSITIVE_INFINITY : end + steps * step,
        cuts.nearestAt(end - origin + steps * step));
  }

  private double steps(double end, double step, double distance) {
    DoublePredicate isNear =
        steps -> cuts.nearestAt(end - origin + steps * step).distance <= distance;
    double near = 0;
    double far = 2;
    while (isNear.test(far)) {
      if (far >= Crossing.FURTHEST) {
        return far;
      }
      near = far;
      far *= 2;
    }
    return new Bisection(near, far).narrowed(40, Tolerance.LOOSE, isNear).holds();
  }
}
