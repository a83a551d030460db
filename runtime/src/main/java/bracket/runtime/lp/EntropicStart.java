package bracket.runtime.lp;

import bracket.compiler.numerics.Exponentials;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.GibbsColumns;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.QuasiNewton;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds columns that nearly hold a large program's optimum, so that the simplex method has little
 * left to generate.
 *
 * <p>With T times the entropy subtracted from the cost, the optimum gives each column the amount
 * {@code exp(-reduced cost / T)}, at the prices that minimise a smooth convex function. As T falls,
 * those amounts gather on the optimal face, in its middle. A few random columns for each row then
 * nearly always have the right-hand side in their cone. Nothing here is trusted: poor columns only
 * cost time.
 */
final class EntropicStart {
  /** T starts at this share of the largest cost, and is halved at each stage. */
  private static final double FIRST = 0.25;

  private static final int STAGES = 10;
  private static final int STEPS = 30;

  /** A stage ends when the rows are met to about this share of their amounts. */
  private static final double SETTLED = 0.01;

  /** The last stage is one that lowers the entropy by less than this. */
  private static final double COLD = 0.02;

  private static final int DRAWS_A_ROW = 5;

  /** By how much, in log weight, the simplex method's prices favour their best column. */
  private static final double PULL = 10;

  private final Program program;
  private final double[] bounds;
  private final GibbsColumns types;
  private final List<Column> others;
  private final double[] mean;

  /**
   * The sum of each row's squared entries times the amounts, as far as it is known: the Hessian's
   * diagonal.
   */
  private final double[] curvature;

  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] prices;
  private double costWeight;

  /** The log of what every type's amount is divided by, since they are so many. */
  private double offset;

  private EntropicStart(Program program, double[] bounds, GibbsColumns types, List<Column> listed) {
    this.program = program;
    this.bounds = bounds;
    this.types = types;
    others = Stream.concat(listed.stream(), Simplex.slacks(program).stream()).toList();
    mean = new double[bounds.length];
    prices = new double[bounds.length];
    curvature = new double[bounds.length];
  }

  /**
   * For a program with one source that is not {@code listed}; none if that source has no weights.
   */
  static Optional<EntropicStart> of(
      Program program, double[] bounds, Columns unlisted, List<Column> listed) {
    Optional<EntropicStart> start =
        unlisted.gibbs().map(types -> new EntropicStart(program, bounds, types, listed));
    start.ifPresent(own -> own.cool(spread(unlisted, listed, bounds.length)));
    return start;
  }

  List<Column> columns() {
    types.weigh(costWeight, prices, mean);
    return types.draw(DRAWS_A_ROW * bounds.length, random::nextDouble);
  }

  /**
   * Columns that lie near the optimal face and that the simplex method's own prices favour, which
   * keeps those prices from swinging.
   *
   * @param least the least reduced cost at those prices
   */
  List<Column> toward(double otherWeight, double[] other, double least) {
    double pull = PULL / -least;
    double[] mixed = prices.clone();
    Vectors.add(mixed, pull, other);
    types.weigh(costWeight + pull * otherWeight, mixed, mean);
    return types.draw(bounds.length, random::nextDouble);
  }

  /** The largest size of a cost. */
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

  /**
   * Lowers T until the amounts lie on the optimal face. The prices are kept over T, and the cost's
   * weight is 1 / T.
   */
  private void cool(double spread) {
    costWeight = spread == 0 ? 0 : 1 / (FIRST * spread);
    Arrays.setAll(prices, i -> isCell(i) && bounds[i] > 0 ? Exponentials.log(bounds[i]) : 0);
    offset = types.weigh(costWeight, prices, mean);
    double[] before = prices.clone();
    double[] values = new double[STAGES];
    for (int stage = 0; stage < (spread == 0 ? 1 : STAGES) && !isCold(values, stage); stage++) {
      if (stage > 0) {
        // Prices are nearly linear in 1 / T, so the last two stages predict the next.
        double[] last = prices.clone();

        costWeight *= 2;
        for (int i = 0; i < prices.length; i++) {
          prices[i] = stage == 1 ? last[i] : last[i] + 2 * (last[i] - before[i]);
        }
        System.arraycopy(last, 0, before, 0, last.length);
        balance(prices);
      }
      values[stage] = new QuasiNewton(this::dual, curvature).minimise(prices, STEPS, SETTLED);
    }
  }

  /**
   * The dual's value is the optimum over T, less the amounts' entropy. That stops falling once they
   * lie on the optimal face.
   */
  private boolean isCold(double[] values, int stages) {
    IntToDoubleFunction entropy = stage -> 2 * values[stage - 1] - values[stage];
    return stages >= 3
        && !(Math.abs(entropy.applyAsDouble(stages - 1) - entropy.applyAsDouble(stages - 2))
            > COLD);
  }

  private boolean isCell(int row) {
    return program.rows().get(row).cell() >= 0;
  }

  /** Shifts all cells' prices alike, so that the types' amounts sum to one. */
  private void balance(double[] prices) {
    double log = types.weigh(costWeight, prices, mean) - offset;
    double arms =
        IntStream.range(0, mean.length).filter(this::isCell).mapToDouble(i -> mean[i]).sum();
    for (int i = 0; i < prices.length; i++) {
      prices[i] -= isCell(i) && bounds[i] > 0 && Double.isFinite(log) ? log / arms : 0;
    }
  }

  /** The smoothed dual, with its gradient, which is by how much the amounts miss the rows. */
  private double dual(double[] prices, double[] gradient) {

    double total = Exponentials.exp(types.weigh(costWeight, prices, mean) - offset);
    for (int i = 0; i < prices.length; i++) {
      gradient[i] = total * mean[i] - bounds[i];
      curvature[i] = isCell(i) ? total * mean[i] : total * (Math.abs(mean[i]) + 0.1);
    }
    for (Column column : others) {
      double amount = Exponentials.exp(-column.reducedCost(costWeight, prices));
      total += amount;
      column.addTo(gradient, amount);
      for (int k = 0; k < column.rows().length; k++) {
        curvature[column.rows()[k]] += amount * column.values()[k] * column.values()[k];
      }
    }
    for (int i = 0; i < prices.length; i++) {
      curvature[i] = Math.max(curvature[i], Math.abs(gradient[i])) + Tolerance.SHARE;
    }
    return total - Vectors.dot(prices, bounds);
  }
}
