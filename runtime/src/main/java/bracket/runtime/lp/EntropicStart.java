package bracket.runtime.lp;

import bracket.compiler.numerics.Exponentials;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.GibbsColumns;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.runtime.numerics.QuasiNewton;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds columns that nearly hold a large program's optimum, so that the simplex method has little
 * left to generate.
 *
 * <p>With T times the entropy subtracted from the cost, the optimum gives each column the amount
 * {@code exp(-reduced cost / T)}, at the prices that minimise a smooth convex function. As T falls,
 * those amounts gather on the optimal face, in its middle. A few random columns for each row then
 * nearly always have the right-hand side in their cone. Nothing here is trusted: poor columns only
 * cost time.
 *
 * <p>A ratio's program is smoothed with its scale held at one and its denominator left free. The
 * denominator's price is then the ratio that the amounts give (Dinkelbach 1967).
 */
final class EntropicStart {
  /** T starts at this share of the largest cost, and is halved at each stage. */
  private static final double FIRST = 0.25;

  private static final int STAGES = 13;
  private static final int STEPS = 50;

  /** A stage ends when the rows are met to about this share of their amounts. */
  private static final double SETTLED = 0.005;

  /** One that misses them by more than this is undone, and is the last. */
  private static final double UNSETTLED = 0.1;

  /** The last stage is one that lowers the entropy by less than this. */
  private static final double COLD = 0.02;

  /** A stage renews a ratio at most so often, and until it moves a log weight by under one half. */
  private static final int RENEWALS = 4;

  /** For each row, so many columns are drawn freely, and so many that have an entry in it. */
  private static final int FREE = 3;

  private static final int EACH = 2;

  /** By how much, in log weight, the simplex method's prices favour their best column. */
  private static final double PULL = 10;

  private record Stage(double costWeight, double[] prices) {}

  private final Program program;
  private final GibbsColumns types;
  private final List<Column> others;

  /** The largest size of a cost. */
  private final double spread;

  /** A ratio's column of the data, and the row of its denominator; otherwise none, and -1. */
  private final @Nullable Column scale;

  private final int denominator;
  private final double[] bounds;

  /** The types' mean entry in each row, and then their mean cost. */
  private final double[] mean;

  /**
   * The sum of each row's squared entries times the amounts, as far as it is known: the Hessian's
   * diagonal.
   */
  private final double[] curvature;

  private final SplittableRandom random = new SplittableRandom(1);

  /** The prices over T. The cost's weight is 1 / T. */
  private final double[] prices;

  private double costWeight;

  /** The earlier stages, the latest first. */
  private final Deque<Stage> warmer = new ArrayDeque<>();

  /** The log of what every type's amount is divided by, since they are so many. */
  private double offset;

  private EntropicStart(
      Program program, double[] given, GibbsColumns types, List<Column> listed, double spread) {
    this.program = program;
    this.types = types;
    this.spread = spread;
    scale = listed.stream().filter(EntropicStart::isScale).findFirst().orElse(null);
    others =
        Stream.concat(listed.stream().filter(c -> !isScale(c)), Simplex.slacks(program).stream())
            .toList();
    int row = scale == null ? -1 : given.length - 1;
    while (row >= 0 && given[row] == 0) {
      row--;
    }
    denominator = row;
    bounds = scale == null ? given : Vectors.scaled(Vectors.dense(scale, given.length), -1);
    mean = new double[bounds.length + 1];
    prices = new double[bounds.length];
    curvature = new double[bounds.length];
  }

  private static boolean isScale(Column column) {
    return column.name().equals(ProgramBuilder.SCALE);
  }

  /**
   * For a program with one source that is not {@code listed}; none if that source has no weights.
   */
  static Optional<EntropicStart> of(
      Program program, double[] bounds, Columns unlisted, List<Column> listed) {
    Optional<EntropicStart> start =
        unlisted
            .gibbs()
            .map(
                types ->
                    new EntropicStart(
                        program, bounds, types, listed, spread(unlisted, listed, bounds.length)));
    start.ifPresent(EntropicStart::cool);
    return start;
  }

  List<Column> columns() {
    return types.draw(costWeight, prices, FREE * bounds.length, EACH, random::nextDouble);
  }

  /**
   * Moves half of a ratio's scale to the right-hand side, whose zeros would stall the simplex
   * method. That changes no basis which holds the scale.
   */
  void shift(double[] rightSide) {
    if (scale != null && denominator >= 0) {
      types.weigh(costWeight, prices, mean);
      scale.addTo(rightSide, mean[denominator] > Tolerance.CLEAR ? -0.5 / mean[denominator] : 0);
    }
  }

  /**
   * Columns that lie near the optimal face and that the simplex method's own prices favour, which
   * keeps those prices from swinging. While the rows are not yet met, they come from ever warmer
   * stages: the coldest leaves out columns that the optimum needs only a trace of.
   *
   * @param least the least reduced cost at those prices
   */
  List<Column> toward(double otherWeight, double[] other, double least) {
    if (otherWeight == 0 && !warmer.isEmpty()) {
      Stage stage = warmer.pop();
      return types.draw(
          stage.costWeight, stage.prices, EACH * bounds.length, EACH, random::nextDouble);
    }
    double pull = PULL / -least;
    double[] mixed = prices.clone();
    Vectors.add(mixed, pull, other);
    return types.draw(costWeight + pull * otherWeight, mixed, 0, 1, random::nextDouble);
  }

  private static double spread(Columns unlisted, List<Column> listed, int rows) {
    return Stream.of(
            unlisted.cheapest(1, new double[rows], 1),
            unlisted.cheapest(-1, new double[rows], 1),
            listed)
        .flatMap(List::stream)
        .mapToDouble(column -> Math.abs(column.cost()))
        .max()
        .orElse(0);
  }

  /** Lowers T until the amounts lie on the optimal face, where their entropy stops falling. */
  private void cool() {
    costWeight = spread == 0 ? 0 : 1 / (FIRST * spread);
    Arrays.setAll(prices, i -> isCell(i) && bounds[i] > 0 ? Exponentials.log(bounds[i]) : 0);
    offset = types.weigh(costWeight, prices, mean);
    double value = settle();
    double entropy = Double.POSITIVE_INFINITY;
    while (warmer.size() < STAGES && spread > 0) {
      // Prices are nearly linear in 1 / T, so the last two stages predict the next.
      Stage last = new Stage(costWeight, prices.clone());
      if (!warmer.isEmpty()) {
        Vectors.add(prices, 2, Vectors.minus(prices, warmer.element().prices));
      } else if (denominator >= 0) {
        prices[denominator] *= 2;
      }
      costWeight *= 2;
      balance();
      // The dual's value is the entropy less the optimum over T, which for a ratio is zero.
      double next = settle();
      if (Double.isNaN(next)) {
        costWeight = last.costWeight;
        System.arraycopy(last.prices, 0, prices, 0, prices.length);
        return;
      }
      warmer.push(last);
      double lower = denominator < 0 ? 2 * value - next : next;
      if (entropy - lower <= COLD) {
        return;
      }
      entropy = lower;
      value = next;
    }
  }

  /** Finds the prices of one stage, and returns the dual's value; NaN if they are not found. */
  private double settle() {
    QuasiNewton search = new QuasiNewton(this::dual, curvature);
    double[] gradient = new double[prices.length];
    for (int renewals = 0; ; renewals++) {
      double value = search.minimise(prices, gradient, STEPS, SETTLED);
      if (!Double.isFinite(value) || !search.isSettled(gradient, UNSETTLED)) {
        return Double.NaN;
      } else if (denominator < 0) {
        return value;
      }
      balance();
      dual(prices, gradient);
      // The mean of numerator - ratio * denominator, over T, as it would be if the rows were met.
      double excess =
          mean[prices.length] * costWeight
              - mean[denominator] * prices[denominator]
              - Vectors.dot(prices, gradient);
      if (renewals == RENEWALS || !(Math.abs(excess) > 0.5 * mean[denominator])) {
        return value + excess;
      }
      prices[denominator] += excess / mean[denominator];
      balance();
    }
  }

  private boolean isCell(int row) {
    return program.rows().get(row).cell() >= 0;
  }

  /** Shifts all cells' prices alike, so that the types' amounts sum to one. */
  private void balance() {
    double log = types.weigh(costWeight, prices, mean) - offset;
    double arms = 0;
    for (int i = 0; i < prices.length; i++) {
      arms += isCell(i) ? mean[i] : 0;
    }
    for (int i = 0; i < prices.length; i++) {
      prices[i] -= isCell(i) && bounds[i] > 0 && Double.isFinite(log) ? log / arms : 0;
    }
  }

  /** The smoothed dual, with its gradient, which is by how much the amounts miss the rows. */
  private double dual(double[] at, double[] gradient) {
    double total = Exponentials.exp(types.weigh(costWeight, at, mean) - offset);
    for (int i = 0; i < at.length; i++) {
      gradient[i] = i == denominator ? 0 : total * mean[i] - bounds[i];
      curvature[i] = isCell(i) ? total * mean[i] : total * (Math.abs(mean[i]) + 0.1);
    }
    for (Column column : others) {
      double amount = Exponentials.exp(-column.reducedCost(costWeight, at));
      total += amount;
      column.addTo(gradient, amount);
      for (int k = 0; k < column.rows().length; k++) {
        curvature[column.rows()[k]] += amount * column.values()[k] * column.values()[k];
      }
    }
    for (int i = 0; i < at.length; i++) {
      curvature[i] = Math.max(curvature[i], Math.abs(gradient[i])) + Tolerance.SHARE;
    }
    return total - Vectors.dot(at, bounds);
  }
}
