package bracket.runtime.tighten;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.BlockTypes;
import bracket.compiler.program.Column;
import bracket.compiler.program.LinearForm;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.program.Row;
import bracket.compiler.term.Quantity;
import bracket.runtime.lp.Refinement;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds prices for some response types at predicted distributions.
 *
 * <p>A prediction can lie outside the model, where ever larger prices would seem ever better. Such
 * a program yields an inequality that the model implies, and from then on predictions are moved to
 * that inequality's inner side before prices are sought or chosen for them.
 */
final class PriceSolver {
  private static final int MOST_INEQUALITIES = 16;
  private static final int TRIES = 3;
  private static final int SWEEPS = 4;

  /** A move leaves a node at least this part of its chance. */
  private static final double LEAST_KEPT = 0.02;

  /** What a repair pays for a unit of probability, beside costs of about one. */
  private static final double REPAIR_COST = 256;

  private final BlockTypes types;
  private final BitSet open;
  private final ValueNodes nodes;
  private final double[] overall;
  private final Assignment assignment;
  private final List<Inequality> inequalities = new ArrayList<>();

  /** That {@code ray} is at most zero; predictions are kept {@code margin} inside. */
  private record Inequality(Price ray, double margin) {}

  /** Prices, and the quantities' means in a population that attains their bound. */
  record Solved(Price price, Map<Quantity, Double> means) {}

  /**
   * Types that show a cell which is not {@code open} are barred. {@code overall} is the mean
   * prediction.
   */
  PriceSolver(
      BlockTypes types, BitSet open, ValueNodes nodes, double[] overall, Assignment assignment) {
    this.types = types;
    this.open = open;
    this.nodes = nodes;
    this.assignment = assignment;
    this.overall = opened(overall);
  }

  boolean readsValues() {
    return types.usesExactValues();
  }

  int rows() {
    return open.cardinality();
  }

  boolean hasInequalities() {
    return !inequalities.isEmpty();
  }

  /** With some chance at every node of an open cell, so that a program prices them all. */
  private double[] opened(double[] chances) {
    double[] opened = new double[chances.length];
    for (int cell = open.nextSetBit(0); cell >= 0; cell = open.nextSetBit(cell + 1)) {
      for (int node = nodes.first(cell); node < nodes.first(cell + 1); node++) {
        opened[node] = Math.max(Tolerance.CLEAR, chances[node]);
      }
    }
    return nodes.normalise(opened);
  }

  /** A prediction, moved into the model by about the least chi-squared distance. */
  double[] allowed(double[] predicted) {
    double[] chances = opened(predicted);
    double[] ones = new double[nodes.arms()];
    Arrays.fill(ones, 1);
    boolean moved = true;
    for (int sweep = 0; sweep < SWEEPS && moved; sweep++) {
      moved = false;
      for (Inequality inequality : inequalities) {
        Price ray = inequality.ray;
        double excess = ray.at(chances) + inequality.margin;
        if (excess > inequality.margin / 2) {
          double step = excess / Math.max(Tolerance.TINY, ray.variance(nodes, chances, ones));
          for (int arm = 0; arm < ones.length; arm++) {
            double mean = ray.mean(nodes, chances, arm);
            for (int node = nodes.firstOfArm(arm); node < nodes.firstOfArm(arm + 1); node++) {
              chances[node] *= Math.max(LEAST_KEPT, 1 - step * (ray.atNodes()[node] - mean));
            }
          }
          nodes.normalise(chances);
          moved = true;
        }
      }
    }
    return chances;
  }

  /** Nothing, if no solver's answer is verified; the pool then does without these prices. */
  Optional<Solved> solve(LinearForm cost, double[] predicted) {
    try {
      for (int tries = 0; tries < TRIES && inequalities.size() < MOST_INEQUALITIES; tries++) {
        double[] chances = allowed(predicted);
        Refinement<Program> solved = refined(cost, chances, Solver::quickly);
        if (solved.solution().isFeasible()) {
          return Optional.of(solved(solved, chances));
        } else if (!learn(
            Price.of(solved.program(), solved.solution(), nodes, open, chances), chances)) {
          break;
        }
      }
      double[] chances = allowed(predicted);
      Refinement<Program> solved = refined(cost, chances, PriceSolver::repaired);
      return solved.solution().isFeasible()
          ? Optional.of(solved(solved, chances))
          : Optional.empty();
    } catch (UnsolvedException unverified) {
      return Optional.empty();
    }
  }

  /**
   * The true distributions are inside on average by the overall slack, and predictions err by a few
   * standard errors.
   */
  private boolean learn(Price ray, double[] chances) {
    double deviation = Math.sqrt(ray.variance(nodes, overall, assignment.shares()));
    double margin =
        Math.min(-ray.at(overall) / 2, 2 * deviation / Math.sqrt(assignment.sample().units()));
    return ray.at(chances) > 0
        && inequalities.add(new Inequality(ray, Math.max(Tolerance.CLEAR * deviation, margin)));
  }

  private Solved solved(Refinement<Program> solved, double[] chances) {
    Solution solution = solved.solution();
    return new Solved(
        Price.of(solved.program(), solution, nodes, open, chances),
        types.means(solution.columns(), solution.amounts(), observed(chances)));
  }

  private Refinement<Program> refined(
      LinearForm cost, double[] chances, Function<Program, Solution> solver) {
    return Refinement.of(
        observed(chances),
        data -> types.builder(List.of(), data).extreme(cost, false),
        solver,
        Refinement.Effort.FULL);
  }

  private ObservedDistribution observed(double[] chances) {
    double[] probabilities = new double[nodes.cells()];
    Map<Integer, ObservedDistribution.Values> exact = new TreeMap<>();
    open.stream()
        .forEach(
            cell -> {
              double[] own = Arrays.copyOfRange(chances, nodes.first(cell), nodes.first(cell + 1));
              probabilities[cell] = Arrays.stream(own).sum();
              if (readsValues() && nodes.hasValues(cell)) {
                exact.put(
                    cell,
                    new ObservedDistribution.Values(
                        IntStream.range(nodes.first(cell), nodes.first(cell + 1))
                            .mapToObj(nodes::outcomes)
                            .toArray(double[][]::new),
                        Vectors.scaled(own, 1 / probabilities[cell])));
              }
            });
    return new ObservedDistribution(probabilities, assignment.shares(), exact);
  }

  /**
   * Solves at the nearest right-hand sides that have a solution. Prices do not depend on those for
   * their validity.
   */
  private static Solution repaired(Program program) {
    List<Row> rows = new ArrayList<>(program.rows());
    List<Column> repairs = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      for (int sign = -1; sign <= 1 && rows.get(row).bound() != 0; sign += 2) {
        repairs.add(Column.unit("repair", REPAIR_COST, row, sign));
      }
    }
    Solution nearest = Solver.quickly(program.with(repairs)).orFail();
    for (int j = 0; j < nearest.amounts().length; j++) {
      Column column = nearest.columns().get(j);
      if (column.name().equals("repair")) {
        int row = column.rows()[0];
        rows.set(
            row,
            rows.get(row)
                .withBound(
                    Math.max(
                        0, rows.get(row).bound() - column.values()[0] * nearest.amounts()[j])));
      }
    }
    return Solver.quickly(new Program(rows, program.sources(), program.scale(), program.unit()));
  }
}
