package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Quantile;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Cases;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.OutcomeScale;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Terms;
import bracket.grammar.tree.Relation;
import bracket.runtime.lp.Solution;
import bracket.runtime.results.Status;
import bracket.runtime.work.Workers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounds on one value's distribution function, and the quantiles that they give. The least quantile
 * is where the greatest distribution function first reaches the level, and the other way round.
 * Each number tried is one more bound on a share, so whatever can be said of shares can be said
 * here.
 */
public final class DistributionBounds {
  /** Stands for infinity, as a number that a value can be compared with. */
  public static final double FAR = 1e300;

  private static final int MOST_VALUES = 100_000;
  private static final int LOOK_BACK = 60;

  /** The bounds at one number. */
  private record Point(double least, double most, boolean isOuter) {
    /** That which gives the upper or the lower quantile. */
    double behind(boolean upper) {
      return upper ? least : most;
    }
  }

  private final ProgramCache programs;
  private final ObservedDistribution observed;
  private final List<List<Assumption>> cases;
  private final Quantile quantile;
  private final TreeMap<Double, Point> points = new TreeMap<>();
  private final double[] jumps;
  private final double spread;
  private final Ends whole;

  DistributionBounds(
      ProgramCache programs,
      ObservedDistribution observed,
      List<Assumption> assumptions,
      Quantile quantile,
      double[] jumps) {
    this.programs = programs;
    this.observed = observed;
    this.quantile = quantile;
    this.jumps = jumps;
    spread = OutcomeScale.of(jumps).spread();
    cases =
        Cases.of(programs.graph(), assumptions, List.of()).stream()
            .map(Cases.Case::assumptions)
            .filter(own -> ResolvedAssumptions.fits(programs, own, observed))
            .toList();
    whole = cases.isEmpty() ? Ends.none(Status.REFUTED, Study.REFUTED) : solve(FAR);
  }

  /**
   * Where the distribution function is likely to jump, in order. Roots elsewhere are found too,
   * more slowly.
   */
  static double[] jumps(Graph graph, ObservedDistribution observed, Quantity value) {
    DoubleStream.Builder jumps = DoubleStream.builder();
    for (Linear linear : value.isDiscrete() ? value.byArm() : List.<Linear>of()) {
      Terms.values(linear.plain(), MOST_VALUES).ifPresent(values -> values.forEach(jumps::add));
    }
    value.byArm().stream()
        .flatMap(linear -> linear.coefficients().keySet().stream())
        .map(graph::owner)
        .distinct()
        .forEach(
            outcome -> {
              int place = graph.realOutcomes().indexOf(outcome);
              jumps.add(outcome.range().low()).add(outcome.range().high());
              observed
                  .exact()
                  .values()
                  .forEach(
                      cell ->
                          Arrays.stream(cell.outcomes())
                              .forEach(unit -> jumps.add(unit[place] + 0.0)));
            });
    double[] values = distinct(jumps.add(0).build());
    boolean isDifference =
        value.byArm().stream()
            .flatMap(linear -> linear.coefficients().values().stream())
            .anyMatch(
                coefficient ->
                    Terms.values(coefficient, MOST_VALUES).orElse(Set.of()).contains(-1.0));
    return !isDifference || values.length * (double) values.length > MOST_VALUES
        ? values
        : distinct(
            Arrays.stream(values)
                .flatMap(
                    a ->
                        Arrays.stream(values)
                            .map(
                                b ->
                                    BigDecimal.valueOf(a)
                                        .subtract(BigDecimal.valueOf(b))
                                        .doubleValue())));
  }

  private static double[] distinct(DoubleStream numbers) {
    double[] sorted = numbers.filter(Double::isFinite).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(k -> k == 0 || sorted[k] > sorted[k - 1])
        .mapToDouble(k -> sorted[k])
        .toArray();
  }

  /**
   * The bounds on the share at or below a huge number. They say whether there is a quantile, and
   * the stratum's share.
   */
  Ends whole() {
    return whole;
  }

  double[] jumps() {
    return jumps;
  }

  private Ends solve(double number) {
    Target share = quantile.share(programs.graph(), Relation.AT_MOST, number);
    return Ends.hull(
        cases.stream()
            .map(own -> new BoundSolver(programs, own, share).solve(observed, Workers.ONE))
            .toList());
  }

  private Point at(double number) {
    return points.computeIfAbsent(
        number,
        absent -> {
          Ends ends = number == FAR ? whole : solve(number);
          if (ends.exist()) {
            return new Point(
                ends.lower().value(),
                ends.upper().value(),
                ends.lower().isOuter() || ends.upper().isOuter());
          }
          double share = inLargestFit(number);
          return new Point(share, share, false);
        });
  }

  /**
   * With an instrument, noise can put a stratum's distribution function outside [0, 1] at some
   * numbers. It is then taken from the largest part of the data that fits.
   */
  private double inLargestFit(double number) {
    Target share = quantile.share(programs.graph(), Relation.AT_MOST, number);
    BoundSolver solver = new BoundSolver(programs, cases.get(0), share);
    Solution fit =
        programs
            .solve(observed, data -> solver.builder(data).largestFit(false))
            .solution()
            .orFail();
    Map<Quantity, Double> means = solver.admissible().means(fit.columns(), fit.amounts(), observed);
    double units =
        share.shape() == Target.Shape.MEAN
            ? -fit.cost()
            : means.getOrDefault(share.denominator(), 0.0);
    return units > Tolerance.SHARE ? means.getOrDefault(share.numerator(), 0.0) / units : 0;
  }

  /** The bound on the distribution function that gives one end of a quantile. */
  public double share(double number, boolean upper) {
    return at(number).behind(upper);
  }

  /** So far from a number, another is told apart from it. */
  public double resolution(double number) {
    return Math.max(Tolerance.SHARE * spread, 2 * Tolerance.CANCELLED * Math.abs(number));
  }

  private boolean reaches(double number, double level, boolean upper) {
    return share(number, upper) >= level - Tolerance.NEGLIGIBLE;
  }

  private boolean isJump(double number) {
    return Arrays.binarySearch(jumps, number) >= 0;
  }

  /** How many jumps lie below a number. */
  int rank(double number) {
    int found = Arrays.binarySearch(jumps, number);
    return found >= 0 ? found : -found - 1;
  }

  /** One end of a quantile. It may err outward by up to {@code slack} in its level. */
  public double quantile(double level, boolean upper, double slack) {
    if (reaches(-FAR, level, upper) || !reaches(FAR, level, upper)) {
      return reaches(-FAR, level, upper) ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    for (int step = 0; ; step++) {
      double high =
          points.keySet().stream()
              .filter(number -> reaches(number, level, upper))
              .findFirst()
              .orElseThrow();
      double low = Objects.requireNonNull(points.lowerKey(high));
      double rise = share(high, upper) - share(low, upper);
      int first = rank(low) + (isJump(low) ? 1 : 0);
      int count = rank(high) - first;
      double near =
          resolution(Math.max(low > -FAR ? Math.abs(low) : 0, high < FAR ? Math.abs(high) : 0));
      if (rise <= slack && high < FAR && low > -FAR) {
        return upper ? high : low;
      } else if (count > 0) {
        double part = step % 3 == 2 ? 0.5 : (level - share(low, upper)) / rise;
        at(jumps[first + (int) Math.max(0, Math.min(count - 1, part * count))]);
      } else if (high == FAR || low == -FAR) {
        double from = high == FAR ? low : high;
        double further =
            16 * Math.max(spread, Math.abs(from - jumps[high == FAR ? jumps.length - 1 : 0]));
        at(
            isJump(from) && low == -FAR
                ? from - near
                : high == FAR
                    ? Math.min(FAR / 2, from + further)
                    : Math.max(-FAR / 2, from - further));
        if (further > FAR) {
          return (high == FAR ? 1 : -1) * Double.POSITIVE_INFINITY;
        }
      } else if (high - low <= 2 * near) {
        return isJump(high)
            ? high
            : isJump(low) ? low : shortest(low - near / 100, high + near / 100);
      } else {
        at(isJump(high) ? high - near : isJump(low) ? low + near : (low + high) / 2);
      }
    }
  }

  /** The number with the fewest digits in a range. */
  private static double shortest(double low, double high) {
    return low <= 0 && high >= 0
        ? 0
        : IntStream.iterate(1, digits -> digits + 1)
            .mapToDouble(
                digits ->
                    new BigDecimal(low)
                        .round(new MathContext(digits, RoundingMode.CEILING))
                        .doubleValue())
            .filter(rounded -> rounded <= high)
            .findFirst()
            .orElseThrow();
  }

  /** One end of the quantile itself. */
  Ends.End end(double level, boolean upper) {
    double value = quantile(level, upper, 0);
    Graph graph = programs.graph();
    if (Double.isFinite(value)
        && !quantile.value().isDiscrete()
        && graph.realOutcomes().stream().anyMatch(v -> Sharpness.isSeenInSeveralArms(graph, v))) {
      lookBack(value, level, upper);
      value = quantile(level, upper, 0);
    }
    boolean isOuter =
        Stream.of(
                points.floorEntry(value - resolution(Double.isFinite(value) ? value : 0) / 2),
                points.ceilingEntry(value))
            .anyMatch(point -> point != null && point.getValue().isOuter);
    return new Ends.End(value, null, null, isOuter ? Double.NaN : value);
  }

  /**
   * A difference between two arms' distribution functions need not rise, so an earlier number may
   * reach the level too. This tries those that could, given how much of the data lies between.
   */
  private void lookBack(double from, double level, boolean upper) {
    double[] masses = new double[jumps.length + 1];
    int place =
        programs
            .graph()
            .realOutcomes()
            .indexOf(
                programs
                    .graph()
                    .owner(
                        quantile.value().byArm().stream()
                            .flatMap(linear -> linear.coefficients().keySet().stream())
                            .findFirst()
                            .orElseThrow()));
    observed
        .exact()
        .forEach(
            (cell, values) ->
                IntStream.range(0, values.shares().length)
                    .forEach(
                        unit ->
                            masses[rank(values.outcomes()[unit][place] + 0.0)] +=
                                observed.probabilities()[cell] * values.shares()[unit]));
    double stratum = whole.share() == null ? 1 : whole.share()[0];
    int next = rank(from) - 1;
    for (int step = 0; step < LOOK_BACK && next >= 0 && stratum > 0; step++) {
      double lacking = (level - Tolerance.NEGLIGIBLE - share(jumps[next], upper)) * stratum;
      do {
        lacking -= masses[next--];
      } while (next >= 0 && lacking > 0);
    }
  }
}
