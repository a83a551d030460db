package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Quantile;
import bracket.compiler.model.Target;
import bracket.compiler.model.ValueComparisons;
import bracket.compiler.model.Wording;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.TargetRange;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.tree.Relation;
import bracket.runtime.results.QuantileLevels;
import bracket.runtime.results.Status;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on a quantile, or on the sum or difference of two. Two quantiles are first bounded apart.
 * If no one population has both at their extremes, a branch and bound over the first narrows the
 * sum.
 */
public final class QuantileBounds {
  private static final int MOST_TRIALS = 16;
  private static final int LEVELS = 20;

  /** What a figure can hide of a level. */
  private static final double COARSE = 0.01;

  private final ProgramCache programs;
  private final ObservedDistribution observed;
  private final List<Assumption> assumptions;
  private final Target target;
  private final List<DistributionBounds> distributions = new ArrayList<>();
  private final Map<Boolean, Double> limits = new HashMap<>();
  private @Nullable Ends ends;

  public QuantileBounds(
      ProgramCache programs,
      ObservedDistribution observed,
      List<Assumption> assumptions,
      Target target) {
    this.programs = programs;
    this.observed = observed;
    this.assumptions = assumptions;
    this.target = target;
    for (Quantile quantile : target.quantiles()) {
      distributions.add(
          new DistributionBounds(
              programs,
              observed,
              assumptions,
              quantile,
              DistributionBounds.jumps(programs.graph(), observed, quantile.value())));
    }
  }

  public DistributionBounds distribution(int term) {
    return distributions.get(term);
  }

  private Quantile quantile(int term) {
    return target.quantiles().get(term);
  }

  /** Whether one end of the target needs the upper end of a term's quantile. */
  public boolean needsUpper(int term, boolean upper) {
    return upper == (quantile(term).factor() > 0);
  }

  /** The target at some values of its quantiles, added as decimals so that 0.3 - 0.1 is 0.2. */
  private double sum(boolean upper, double... values) {
    BigDecimal sum = BigDecimal.valueOf(target.offset());
    for (int term = 0; term < values.length; term++) {
      if (!Double.isFinite(values[term])) {
        return upper ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      }
      sum =
          sum.add(
              BigDecimal.valueOf(quantile(term).factor())
                  .multiply(BigDecimal.valueOf(values[term])));
    }
    return sum.doubleValue();
  }

  /**
   * One end with the quantiles at other levels, bounded apart; it may err outward by {@code slack}
   * in them.
   */
  public double apart(double[] levels, boolean upper, double slack) {
    double[] values = new double[levels.length];
    Arrays.setAll(
        values,
        term -> distributions.get(term).quantile(levels[term], needsUpper(term, upper), slack));
    return upper
        ? Math.min(limit(true), sum(true, values))
        : Math.max(limit(false), sum(false, values));
  }

  /**
   * What one end cannot pass, whatever the data. A quantile of a value that is surely the larger is
   * the larger too.
   */
  public double limit(boolean upper) {
    return limits.computeIfAbsent(
        upper,
        absent -> {
          double range =
              TargetRange.of(programs.graph(), assumptions, target, observed.armShares())[
                  upper ? 1 : 0];
          if (distributions.size() == 1
              || quantile(0).factor() != -quantile(1).factor()
              || !quantile(0).condition().equals(quantile(1).condition())) {
            return range;
          }
          int raised = needsUpper(0, upper) ? 0 : 1;
          return isAtMost(quantile(raised), quantile(1 - raised))
              ? (upper ? Math.min(range, target.offset()) : Math.max(range, target.offset()))
              : range;
        });
  }

  private boolean isAtMost(Quantile low, Quantile high) {
    try {
      Quantity above =
          ValueComparisons.of(
                  programs.graph(), low.value().plus(high.value().times(-1)), Relation.GREATER, 0)
              .where(low.condition());
      return low.level() <= high.level()
          && above
              .terms()
              .allMatch(
                  term ->
                      ResponseTypes.example(
                              programs.graph(),
                              Stream.concat(Assumption.sure(assumptions).stream(), Stream.of(term))
                                  .toList())
                          .isEmpty());
    } catch (ValueComparisons.Unsupported unrelated) {
      return false;
    }
  }

  public Ends ends() {
    if (ends == null) {
      List<Ends> wholes = distributions.stream().map(DistributionBounds::whole).toList();
      ends =
          wholes.stream()
              .filter(whole -> !whole.exist())
              .findFirst()
              .orElseGet(
                  () -> {
                    boolean isOneStratum =
                        target.quantiles().stream().map(Quantile::condition).distinct().count()
                            == 1;
                    return new Ends(
                        Status.OK,
                        "",
                        end(false),
                        end(true),
                        isOneStratum ? wholes.get(0).share() : null);
                  });
    }
    return ends;
  }

  private Ends.End own(int term, boolean upper) {
    return distributions.get(term).end(quantile(term).level(), upper);
  }

  private Ends.End end(boolean upper) {
    List<Ends.End> own =
        IntStream.range(0, distributions.size())
            .mapToObj(term -> own(term, needsUpper(term, upper)))
            .toList();
    double apart = sum(upper, own.stream().mapToDouble(Ends.End::value).toArray());
    double outer = upper ? Math.min(apart, limit(true)) : Math.max(apart, limit(false));
    if (own.stream().anyMatch(Ends.End::isOuter)) {
      return new Ends.End(outer, null, null, Double.NaN);
    } else if (own.size() == 1
        || IntStream.of(0, 1).anyMatch(term -> own(term, false).value() == own(term, true).value())
        || (Double.isInfinite(outer)
            && assumptions.stream()
                .noneMatch(a -> a.claim().everyQuantity().anyMatch(Quantity::readsValues)))) {
      return Ends.End.unsolved(outer);
    }
    return new Joint(upper).end(outer);
  }

  /** The search over the first quantile. Signs are such that more of either is further out. */
  private final class Joint {
    private final boolean upper;
    private final int outward;
    private final int sign;

    /**
     * For the first quantile at least so far out, the second's furthest value; NaN if it cannot be.
     */
    private final TreeMap<Double, Double> seconds = new TreeMap<>();

    Joint(boolean upper) {
      this.upper = upper;
      outward = upper ? 1 : -1;
      sign = needsUpper(0, upper) ? 1 : -1;
    }

    private double total(double first, double second) {
      return Double.isNaN(second)
              || (Double.isInfinite(second) && (second > 0) != needsUpper(1, upper))
          ? Double.NEGATIVE_INFINITY
          : outward * sum(upper, sign * first + 0.0, second);
    }

    private void tryAt(double first) {
      Quantile held = quantile(0);
      Target share =
          held.share(
              programs.graph(), sign > 0 ? Relation.LESS : Relation.AT_MOST, sign * first + 0.0);
      Quantity excess =
          share
              .numerator()
              .plus(
                  share
                      .denominator()
                      .times(sign > 0 ? Tolerance.LENGTH - held.level() : -held.level()));
      Assumption pushed =
          Assumption.strict(
              "the first quantile",
              new Claim(Quantity.ONE, List.of(new Claim.Constraint(excess.times(sign), false))),
              new Wording("", "", ""));
      DistributionBounds second =
          new DistributionBounds(
              programs,
              observed,
              Stream.concat(assumptions.stream(), Stream.of(pushed)).toList(),
              quantile(1),
              distributions.get(1).jumps());
      seconds.put(
          first,
          second.whole().exist()
              ? second.quantile(quantile(1).level(), needsUpper(1, upper), 0)
              : Double.NaN);
    }

    Ends.End end(double outer) {
      double furthest = sign * own(0, sign > 0).value();
      seconds.put(sign * own(0, sign < 0).value(), own(1, needsUpper(1, upper)).value());
      double[] jumps = distributions.get(0).jumps();
      // A sum that is attained so far beyond the data has no end.
      double remote =
          Tolerance.STRAY * (1 + Math.abs(jumps[0]) + Math.abs(jumps[jumps.length - 1]));
      double next = Double.isFinite(furthest) ? furthest : Tolerance.STRAY * remote;
      double attained = Double.NEGATIVE_INFINITY;
      double bound = outward * outer;
      for (int trial = 0; trial < MOST_TRIALS && attained < bound; trial++) {
        if (Double.isFinite(next)) {
          tryAt(next);
        }
        attained =
            seconds.entrySet().stream()
                .filter(at -> Double.isFinite(at.getKey()))
                .mapToDouble(at -> total(at.getKey(), at.getValue()))
                .max()
                .orElse(attained);
        attained =
            Double.isInfinite(furthest) && attained > remote * Math.abs(quantile(0).factor())
                ? Double.POSITIVE_INFINITY
                : attained;
        double worst = attained;
        for (Map.Entry<Double, Double> from : seconds.entrySet()) {
          double to = Objects.requireNonNullElse(seconds.higherKey(from.getKey()), furthest);
          if (!isNarrow(from.getKey(), to) && total(to, from.getValue()) > worst) {
            worst = total(to, from.getValue());
            next = between(from.getKey(), to);
          }
        }
        bound = Math.min(bound, worst);
      }
      boolean isAttained =
          attained
              >= bound
                  - distributions.get(0).resolution(Double.isFinite(bound) ? bound : 0)
                      * 4
                      * Math.abs(quantile(0).factor());
      return new Ends.End(
          outward * bound + 0.0,
          null,
          null,
          isAttained
              ? outward * bound + 0.0
              : Double.isFinite(attained) ? outward * attained + 0.0 : Double.NaN);
    }

    private boolean isNarrow(double from, double to) {
      return Double.isFinite(from) && to - from <= 2 * distributions.get(0).resolution(from);
    }

    /** The middle jump between two values; failing that, a number just past a jump, or half way. */
    private double between(double from, double to) {
      DistributionBounds first = distributions.get(0);
      double[] inside =
          Arrays.stream(first.jumps())
              .map(jump -> sign * jump)
              .filter(jump -> jump > from && jump < to)
              .toArray();
      return inside.length > 0
          ? inside[inside.length / 2]
          : Arrays.binarySearch(first.jumps(), sign * from + 0.0) >= 0
              ? from + first.resolution(from)
              : (from + to) / 2;
    }
  }

  /** The bounds at every twentieth level, if the target's quantiles share theirs. */
  public Optional<QuantileLevels> levels() {
    // A point must not seem to have a width.
    double slack = ends().isPoint() ? 0 : COARSE;
    return target.quantiles().stream().map(Quantile::level).distinct().count() > 1
        ? Optional.empty()
        : Optional.of(
            new QuantileLevels(
                IntStream.range(1, LEVELS)
                    .mapToObj(
                        k -> {
                          double[] levels =
                              DoubleStream.generate(() -> (double) k / LEVELS)
                                  .limit(distributions.size())
                                  .toArray();
                          return levels[0] == quantile(0).level()
                              ? new QuantileLevels.Level(
                                  levels[0], ends().lower().value(), ends().upper().value())
                              : new QuantileLevels.Level(
                                  levels[0],
                                  apart(levels, false, slack),
                                  apart(levels, true, slack));
                        })
                    .toList()));
  }
}
