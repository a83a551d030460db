package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * A two-phase simplex method in double-double arithmetic, for badly scaled (wide) programs. It has
 * no absolute tolerance for a pivot, so a share of 1e-12 times a value of 1e12 counts as much as
 * any other term. None of the libraries' solvers works beyond doubles. Its answers are unverified.
 */
final class ExtendedSimplex {
  private static final int MOST_ROWS = 400;

  /**
   * Pivot tolerance for cell rows. They are linearly dependent, since every arm sums to one, but
   * only up to rounding in the data.
   */
  private static final double REDUNDANT = Tolerance.WORKING;

  private final Program program;
  private final ExtendedBasis basis;
  private final List<Column> pool;
  private final double[] bounds;
  private int stepsLeft;

  private ExtendedSimplex(Program program, double[] bounds) {
    this.program = program;
    this.bounds = bounds.clone();
    basis = new ExtendedBasis(bounds);
    pool = new ArrayList<>(Simplex.slacks(program));
    stepsLeft = 2_000 + 100 * bounds.length;
  }

  static Solution solve(Program program, double[] bounds) {
    if (bounds.length > MOST_ROWS) {
      throw new UnsolvedException("extended precision takes at most " + MOST_ROWS + " rows");
    }
    return new ExtendedSimplex(program, bounds).solve();
  }

  private Solution solve() {
    ExtendedPrices proof = optimise(true);
    ExtendedBasis.Coordinates values = values();
    double size =
        IntStream.range(0, bounds.length)
            .filter(i -> !basis.artificial[i])
            .mapToDouble(values::at)
            .max()
            .orElse(1);
    for (int row = 0; row < bounds.length; row++) {
      if (basis.artificial[row]) {
        if (values.at(row) > WideCertificate.DATA / 2 * unit(row) * size) {
          return new Solution(
              false,
              List.of(),
              new double[0],
              proof.heads(),
              proof.tails(),
              Double.POSITIVE_INFINITY);
        }
        basis.columns[row].addTo(bounds, -values.at(row));
      }
    }
    return solution(optimise(false));
  }

  private double unit(int row) {
    return program.rows().get(row).unit();
  }

  private ExtendedBasis.Coordinates values() {
    return basis.express(Column.named("", 0, bounds));
  }

  private ExtendedPrices optimise(boolean phaseOne) {
    int stalled = 0;
    while (stepsLeft-- > 0) {
      ExtendedPrices prices =
          basis.prices(
              i -> !phaseOne ? basis.columns[i].cost() : basis.artificial[i] ? 1 / unit(i) : 0);
      ExtendedBasis.Coordinates values = values();
      if (phaseOne
          && IntStream.range(0, bounds.length)
              .noneMatch(i -> basis.artificial[i] && values.at(i) > 0)) {
        return prices;
      }
      // Anti-cycling: after many degenerate pivots, vary the choice of entering column.
      int variation = stalled > bounds.length ? stepsLeft : 0;
      Optional<Column> entering = entering(prices, phaseOne, variation);
      if (entering.isEmpty()) {
        return prices;
      }
      ExtendedBasis.Coordinates direction = basis.express(entering.get());
      int leaving = leaving(values, direction, phaseOne);
      stalled = values.at(leaving) > 0 ? 0 : stalled + 1;
      basis.pivot(leaving, entering.get(), direction);
    }
    throw new UnsolvedException("the simplex method did not settle");
  }

  private Optional<Column> entering(ExtendedPrices prices, boolean phaseOne, int variation) {
    double costWeight = phaseOne ? 0 : 1;
    double largest = Arrays.stream(prices.heads()).map(Math::abs).max().orElse(0);
    double tolerance =
        Tolerance.CANCELLED * (phaseOne ? 1 : program.unit())
            + Tolerance.Pivoting.EXTENDED_SAME * largest;
    List<Column> improving = improving(pool, prices, costWeight, tolerance);
    if (improving.isEmpty()) {
      int most = 20 + bounds.length;
      List<Column> candidates = program.cheapest(costWeight, prices.heads(), most);
      improving = improving(candidates, prices, costWeight, tolerance);
      if (improving.isEmpty()) {
        candidates =
            prices.candidates(
                program, costWeight, Tolerance.FEASIBILITY / Tolerance.CANCELLED * tolerance, most);
        improving = improving(candidates, prices, costWeight, tolerance);
      }
      improving.stream().limit(most).forEach(pool::add);
    }
    return improving.isEmpty()
        ? Optional.empty()
        : Optional.of(improving.get(variation % improving.size()));
  }

  /** The columns of negative reduced cost, the lowest first. */
  private static List<Column> improving(
      List<Column> columns, ExtendedPrices prices, double costWeight, double tolerance) {
    double[] reduced =
        columns.stream().mapToDouble(c -> prices.reducedCost(c, costWeight)).toArray();
    return IntStream.range(0, reduced.length)
        .filter(j -> reduced[j] < -tolerance)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> reduced[j]))
        .map(columns::get)
        .toList();
  }

  /**
   * The ratio test. Ties go to the pivot with the least relative error; after phase one,
   * artificials stay zero.
   */
  private int leaving(
      ExtendedBasis.Coordinates values, ExtendedBasis.Coordinates direction, boolean phaseOne) {
    int leaving = -1;
    DD least = DD.ZERO;
    double surest = 0;
    for (int i = 0; i < bounds.length; i++) {
      boolean isCell = basis.artificial[i] && program.rows().get(i).cell() >= 0;
      double rate = direction.at(i, isCell ? REDUNDANT : Tolerance.ROUNDING);
      boolean pinned = basis.artificial[i] && !phaseOne;
      if (pinned ? rate == 0 : rate <= 0) {
        continue;
      }
      DD step =
          pinned || values.at(i) <= 0 ? DD.ZERO : values.values()[i].divide(direction.values()[i]);
      double longer = step.subtract(least).doubleValue();
      double sureness = Math.abs(rate) / direction.gross()[i];
      if (leaving < 0 || longer < 0 || (longer == 0 && sureness > surest)) {
        leaving = i;
        least = step;
        surest = sureness;
      }
    }
    if (leaving < 0) {
      throw new UnsolvedException("the program seems unbounded");
    }
    return leaving;
  }

  /**
   * A basic value that is only rounding error can still matter in a wide row. So the values are
   * solved for again without those columns, each pivoting on the row where it is relatively
   * largest.
   */
  private Solution solution(ExtendedPrices prices) {
    ExtendedBasis.Coordinates values = values();
    int[] used =
        IntStream.range(0, bounds.length)
            .filter(i -> !basis.artificial[i] && values.at(i) > 0)
            .toArray();
    double[] gross = new double[bounds.length];
    Arrays.stream(used).forEach(i -> ExtendedBasis.addSizes(gross, basis.columns[i], values.at(i)));
    ExtendedBasis support = new ExtendedBasis(bounds);
    for (int i : used) {
      ExtendedBasis.Coordinates direction = support.express(basis.columns[i]);
      IntStream.range(0, bounds.length)
          .filter(row -> support.artificial[row] && direction.at(row) != 0)
          .boxed()
          .max(Comparator.comparingDouble(row -> Math.abs(direction.at(row)) / gross[row]))
          .ifPresent(row -> support.pivot(row, basis.columns[i], direction));
    }
    DD[] amounts = support.express(Column.named("", 0, bounds)).values();
    int[] kept =
        IntStream.range(0, bounds.length)
            .filter(i -> !Simplex.isSlack(support.columns[i]))
            .toArray();
    DD cost = DD.ZERO;
    for (int i : kept) {
      cost = cost.add(amounts[i].multiply(support.columns[i].cost()));
    }
    return new Solution(
        true,
        Arrays.stream(kept).mapToObj(i -> support.columns[i]).toList(),
        Arrays.stream(kept).mapToDouble(i -> amounts[i].doubleValue()).toArray(),
        prices.heads(),
        prices.tails(),
        cost.doubleValue());
  }
}
