package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.Program;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A revised simplex method that generates its columns and keeps its basis between solves.
 *
 * <p>ojAlgo cannot do this job: as the master of column generation it starts cold every round (7 s
 * a bound at six values a variable), and its warm re-solves marked wrong answers optimal in up to a
 * fifth of bootstrap programs. New right-hand sides take dual steps; new columns take primal ones.
 * Its answers are unverified: use {@link Solver} or {@link WarmSolver}.
 */
final class Simplex {
  private static final int STALL = 12;
  private static final int ROUNDS = 50;
  private static final double TRACE = 1e-4;
  private static final int GUIDED_ROUNDS = 60;
  private static final int DRIFT_CHECK = 40;

  private final Program program;
  private final List<Columns> unlisted;
  private final boolean generates;
  private final Set<Column> kept;
  private final Basis basis;
  private final ColumnPool pool;
  private final double[] direction;
  private final double[] inverseRow;
  private final double[] edge;
  private final long pivotLimit;
  private long noise;
  private long pivots;
  private long started;
  private boolean warm;
  private @Nullable EntropicStart start;
  private int guidedRounds;

  /** The program has the {@code listed} columns, and those of the {@code unlisted} sources. */
  Simplex(
      Program program, double[] bounds, List<Column> listed, List<Columns> unlisted, long seed) {
    this.program = program;
    this.unlisted = unlisted;
    generates = !unlisted.isEmpty();
    noise = seed;
    basis = new Basis(bounds);
    pool = new ColumnPool();
    direction = new double[bounds.length];
    inverseRow = direction.clone();
    edge = direction.clone();
    pivotLimit = 20_000 + 1_000L * bounds.length;
    kept = Collections.newSetFromMap(new IdentityHashMap<>());
    listed.forEach(this::offer);
    List<Column> slacks = slacks(program);
    if (generates) {
      kept.addAll(listed);
      kept.addAll(slacks);
    }
    for (Column slack : slacks) {
      if (bounds[slack.rows()[0]] >= 0) {
        basis.columns[slack.rows()[0]] = slack;
      } else {
        pool.add(slack, 0, 1);
      }
    }
  }

  Simplex(Simplex other) {
    program = other.program;
    unlisted = other.unlisted;
    generates = other.generates;
    kept = other.kept;
    basis = new Basis(other.basis);
    pool = new ColumnPool(other.pool);
    direction = new double[basis.size];
    inverseRow = direction.clone();
    edge = direction.clone();
    pivotLimit = other.pivotLimit;
    noise = other.noise;
    warm = other.warm;
  }

  /** Adds a column to the pool, before the first solve. */
  void offer(Column column) {
    pool.add(column, 0, 1 + Vectors.dot(column.values(), column.values()));
  }

  /**
   * Adds columns that should nearly hold the optimum, so none is generated until these are used up.
   */
  void startFrom(EntropicStart from) {
    List<Column> columns = from.columns();
    columns.forEach(this::offer);
    // A trace of each on the right-hand side leaves no basis degenerate. Dual steps take it out
    // again.
    columns.forEach(column -> column.addTo(basis.values, TRACE * random() / columns.size()));
    from.shift(basis.values);
    Arrays.setAll(basis.values, i -> Math.abs(basis.values[i]));
    start = from;
  }

  static List<Column> slacks(Program program) {
    return IntStream.range(0, program.rows().size())
        .filter(i -> !program.rows().get(i).isEquality())
        .mapToObj(i -> Column.unit("", 0, i, 1))
        .toList();
  }

  static boolean isSlack(Column column) {
    return column.type() == null && column.name().isEmpty();
  }

  /** The columns in the basis and the pool, without slacks. */
  List<Column> columns() {
    return Stream.concat(
            Arrays.stream(basis.columns).filter(Objects::nonNull),
            Arrays.stream(pool.columns, 0, pool.size))
        .filter(c -> !isSlack(c))
        .toList();
  }

  Solution solve(double[] bounds) {
    started = pivots;
    if (!warm) {
      primal(true);
      double[] prices = basis.prices(true);
      if (artificial() > 1e-4 && Vectors.dot(prices, bounds) > Tolerance.CLEAR) {
        return Solution.infeasible(prices);
      }
      if (start != null && artificial() <= Tolerance.WORKING) {
        primal(false);
      }
      pool.reprice(1, basis.prices(false));
      warm = true;
    }
    for (int round = 0; round < ROUNDS; round++) {
      basis.setBounds(bounds);
      long before = pivots;
      double[] proof = dual();
      if (proof != null) {
        return Solution.infeasible(proof);
      }
      boolean shifted = primal(false);
      if (!shifted && (pivots - before < DRIFT_CHECK || round > ROUNDS / 2)) {
        return solution();
      }
    }
    throw new UnsolvedException("the simplex method did not settle");
  }

  private Solution solution() {
    List<Column> used = new ArrayList<>();
    double[] amounts = new double[basis.size];
    for (int i = 0; i < basis.size; i++) {
      Column column = basis.columns[i];
      if (column != null && basis.values[i] != 0 && !isSlack(column)) {
        amounts[used.size()] = basis.values[i];
        used.add(column);
      }
    }
    return Solution.optimal(used, Arrays.copyOf(amounts, used.size()), basis.prices(false));
  }

  private double artificial() {
    double sum = 0;
    for (int i = 0; i < basis.size; i++) {
      sum += basis.columns[i] == null ? basis.values[i] : 0;
    }
    return sum;
  }

  /** Takes primal steps to an optimum, and says whether it had to shift the right-hand sides. */
  private boolean primal(boolean phaseOne) {
    double costWeight = phaseOne ? 0 : 1;
    pool.reprice(costWeight, basis.prices(phaseOne));
    boolean shifted = false;
    int stalled = 0;
    int sinceGenerated = 0;
    while (!phaseOne || artificial() > Tolerance.WORKING) {
      int entering = pool.steepest();
      if (basis.size >= Solver.LARGE
          && entering >= 0
          && -pool.reduced[entering] < Tolerance.LOOSE) {
        // So small a gain may be only the rounding of many updates.
        pool.reprice(costWeight, basis.prices(phaseOne));
        entering = pool.steepest();
      }
      // Generate columns before the restricted master is optimal: new prices would discard most of
      // the old ones anyway.
      if (entering < 0 || (generates && start == null && sinceGenerated > 8 + basis.size / 2)) {
        if (entering < 0 && sinceGenerated == 0 && !generates) {
          break;
        }
        sinceGenerated = 0;
        generate(costWeight, basis.prices(phaseOne));
        entering = pool.steepest();
        if (entering < 0) {
          break;
        }
      }
      if (stalled > STALL) {
        shiftValues(phaseOne);
        shifted = true;
        stalled = 0;
      }
      sinceGenerated++;
      stalled = primalStep(entering, phaseOne) ? 0 : stalled + 1;
    }
    return shifted;
  }

  private void generate(double costWeight, double[] prices) {
    pool.reprice(costWeight, prices);
    if (!generates) {
      return;
    }
    if (start != null && guidedRounds++ < GUIDED_ROUNDS) {
      // Extreme columns would lead phase one away from the optimal face.
      List<Column> best = cheapest(costWeight, prices, costWeight == 0 ? 1 : basis.size / 4);
      double least = best.isEmpty() ? 0 : best.get(0).reducedCost(costWeight, prices);
      if (least < -Tolerance.Pivoting.PRICING) {
        admit(best, costWeight, prices);
        admit(start.toward(costWeight, prices, least), costWeight, prices);
      }
      return;
    }
    start = null;
    if (pool.size > kept.size() + 200 + 4 * basis.size) {
      pool.prune(100 + basis.size, kept);
    }
    admit(cheapest(costWeight, prices, 20 + basis.size), costWeight, prices);
  }

  private void admit(List<Column> columns, double costWeight, double[] prices) {
    for (Column column : columns) {
      double reduced = column.reducedCost(costWeight, prices);
      if (reduced < -Tolerance.Pivoting.PRICING) {
        basis.inverse.times(column, direction);
        pool.add(column, reduced, 1 + Vectors.dot(direction, direction));
      }
    }
  }

  private List<Column> cheapest(double costWeight, double[] prices, int most) {
    List<Column> columns = new ArrayList<>();
    unlisted.forEach(source -> columns.addAll(source.cheapest(costWeight, prices, most)));
    return columns;
  }

  /**
   * Perturbs degenerate basic values to break ties in the ratio test; the next round restores the
   * true right-hand sides.
   */
  private void shiftValues(boolean phaseOne) {
    for (int i = 0; i < basis.size; i++) {
      if ((phaseOne || basis.columns[i] != null) && basis.values[i] < Tolerance.LENGTH) {
        basis.values[i] += Tolerance.LENGTH * random();
      }
    }
  }

  /**
   * One pivot, by Harris's ratio test; false if it was degenerate. After phase one, artificials
   * stay zero.
   */
  private boolean primalStep(int entering, boolean phaseOne) {
    express(pool.columns[entering]);
    double ceiling = Double.POSITIVE_INFINITY;
    for (int i = 0; i < basis.size; i++) {
      double rate = fall(i, phaseOne);
      if (rate > Tolerance.Pivoting.PIVOT) {
        ceiling = Math.min(ceiling, (room(i, phaseOne) + Tolerance.WORKING) / rate);
      }
    }
    int leaving = -1;
    for (int i = 0; i < basis.size; i++) {
      double rate = fall(i, phaseOne);
      if (rate > Tolerance.Pivoting.PIVOT
          && room(i, phaseOne) <= ceiling * rate
          && (leaving < 0 || rate > fall(leaving, phaseOne))) {
        leaving = i;
      }
    }
    if (leaving < 0) {
      throw new UnsolvedException("the program seems unbounded");
    }
    double step = room(leaving, phaseOne) / fall(leaving, phaseOne);
    basis.inverse.row(leaving, inverseRow);
    pool.computePivotRow(inverseRow);
    basis.inverse.timesFromLeft(direction, edge);
    pool.reweigh(entering, 1 + Vectors.dot(direction, direction), edge);
    exchange(entering, leaving, step, false);
    return step > Tolerance.WORKING;
  }

  private double fall(int place, boolean phaseOne) {
    return phaseOne || basis.columns[place] != null ? direction[place] : Math.abs(direction[place]);
  }

  private double room(int place, boolean phaseOne) {
    return phaseOne || basis.columns[place] != null ? Math.max(0, basis.values[place]) : 0;
  }

  /** Dual simplex. Returns null at a primal feasible basis, or else a Farkas certificate. */
  private double @Nullable [] dual() {
    // Costs that are not dual feasible are shifted at once; the primal steps restore them.
    int stalled = pool.steepest() < 0 ? 0 : STALL + 1;
    for (int leaving = worst(); leaving >= 0; leaving = worst()) {
      if (stalled > STALL) {
        for (int j = 0; j < pool.size; j++) {
          pool.reduced[j] = Math.abs(pool.reduced[j]) + Tolerance.LOOSE * random();
        }
        stalled = 0;
      }
      double sign = Math.signum(basis.values[leaving]);
      basis.inverse.row(leaving, inverseRow);
      pool.computePivotRow(inverseRow);
      int entering = dualRatio(sign);
      if (entering < 0) {
        double[] prices = Vectors.scaled(inverseRow, sign);
        if (!generates || !addHelpful(prices)) {
          if (Math.abs(basis.values[leaving]) > Tolerance.FEASIBILITY / 2) {
            return prices;
          }
          basis.values[leaving] = 0;
        }
        continue;
      }
      stalled = pool.reduced[entering] > Tolerance.WORKING ? 0 : stalled + 1;
      pool.reduced[entering] = Math.max(0, pool.reduced[entering]);
      if (express(pool.columns[entering])) {
        // Reinversion may have permuted the basis, so choose the leaving row again.
        continue;
      }
      exchange(entering, leaving, basis.values[leaving] / direction[leaving], true);
    }
    return null;
  }

  private boolean addHelpful(double[] prices) {
    int before = pool.size;
    double[] current = basis.prices(false);
    for (Column column : cheapest(0, prices, 20)) {
      if (column.dot(prices) > 2 * Tolerance.Pivoting.PIVOT) {
        pool.add(column, Math.abs(column.reducedCost(1, current)), 1);
      }
    }
    return pool.size > before;
  }

  /** The leaving row by dual steepest edge, or -1 if the basis is primal feasible. */
  private int worst() {
    int worst = -1;
    double steepest = 0;
    for (int i = 0; i < basis.size; i++) {
      double excess = basis.columns[i] == null ? Math.abs(basis.values[i]) : -basis.values[i];
      if (excess > Tolerance.WORKING) {
        basis.weighRows();
        if (excess * excess > steepest * basis.rowWeights[i]) {
          steepest = excess * excess / basis.rowWeights[i];
          worst = i;
        }
      }
    }
    return worst;
  }

  private int dualRatio(double sign) {
    double ceiling = Double.POSITIVE_INFINITY;
    for (int j = 0; j < pool.size; j++) {
      double rate = sign * pool.pivotRow[j];
      if (rate > Tolerance.Pivoting.PIVOT) {
        ceiling = Math.min(ceiling, (Math.max(0, pool.reduced[j]) + Tolerance.WORKING) / rate);
      }
    }
    int entering = -1;
    double largest = Tolerance.Pivoting.PIVOT;
    for (int j = 0; j < pool.size; j++) {
      double rate = sign * pool.pivotRow[j];
      if (rate > largest && pool.reduced[j] <= ceiling * rate) {
        largest = rate;
        entering = j;
      }
    }
    return entering;
  }

  /** Sets the direction, and says whether the inverse had to be recomputed for it. */
  private boolean express(Column column) {
    if (++pivots - started > pivotLimit) {
      throw new UnsolvedException("the simplex method took over " + pivotLimit + " steps");
    }
    basis.inverse.times(column, direction);
    if (pivots % DRIFT_CHECK != 0 || basis.drift(column, direction) <= Tolerance.Pivoting.DRIFT) {
      return false;
    }
    basis.invert();
    basis.inverse.times(column, direction);
    return true;
  }

  private void exchange(int entering, int leaving, double step, boolean isDual) {
    Column column = pool.columns[entering];
    pool.exchange(entering, basis.columns[leaving], 1 + Vectors.dot(direction, direction));
    basis.pivot(leaving, column, direction, step, isDual);
  }

  /** A number from 1 to 2, from a fixed sequence so that every run takes the same steps. */
  private double random() {
    noise = noise * 6364136223846793005L + 1442695040888963407L;
    return 1 + (noise >>> 11) * 0x1p-53;
  }
}
