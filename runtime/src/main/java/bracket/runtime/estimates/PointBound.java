package bracket.runtime.estimates;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Scaling;
import bracket.compiler.term.Quantity;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Numbers;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A point-identified bound, which is then a smooth function of the cells' masses and of the means
 * of any real outcome within them.
 *
 * <p>Its influence function is found by central differences in each of those. Unlike a resample, so
 * small a move does not refute a model that only just fits; and it shows when the ends meet by a
 * coincidence of the sample, where no normal approximation holds.
 */
final class PointBound implements Statistic {
  /**
   * The finite-difference step, as a share of an arm's mass: small, but far above the solver's
   * tolerance.
   */
  private static final double MOVE = Tolerance.CLEAR;

  private static final double LONGEST_MOVE = 1e-2;

  private final String name;
  private final Question.Bound<Target> bound;
  private final Target target;
  private final List<Assumption> assumptions;
  private final Study study;
  private final EstimateData units;
  private final boolean needsArmShares;

  PointBound(
      Question.Bound<Target> bound, List<Assumption> assumptions, Study study, EstimateData units) {
    this.bound = bound;
    name = "the bound '" + bound.name() + "'";
    target = bound.target();
    this.assumptions = assumptions;
    this.study = study;
    this.units = units;
    needsArmShares =
        Stream.concat(
                Stream.of(target.numerator(), target.denominator()),
                assumptions.stream().flatMap(assumption -> assumption.quantities().stream()))
            .anyMatch(Quantity::dependsOnArm);
  }

  @Override
  public double value() {
    Ends ends = solve(study);
    if (!ends.exist()) {
      throw new UnavailableException(ends.status(), ends.message());
    } else if (!isPoint(ends)) {
      throw new UnavailableException(
          name
              + " is not a point: it runs from "
              + Numbers.show(ends.lower().value())
              + " to "
              + Numbers.show(ends.upper().value())
              + ", and an estimate needs assumptions that identify it");
    }
    return ends.lower().value();
  }

  private Ends solve(Study on) {
    try {
      return on.ends(assumptions, target);
    } catch (UnsolvedException | ModelTooLargeException e) {
      throw new UnavailableException(name + " could not be computed: " + e.getMessage());
    }
  }

  private static boolean isPoint(Ends ends) {
    return ends.upper().value() - ends.lower().value() <= 0;
  }

  /** The ends with other counts, if there are any. */
  private Optional<Ends> ends(double[] counts) {
    Sample other = study.sample().withCounts(counts);
    if (Arrays.stream(other.probabilities()).anyMatch(Double::isNaN)) {
      return Optional.empty();
    }
    Study moved = needsArmShares ? new Study(study.model(), other, Workers.ONE) : study.on(other);
    return Optional.of(solve(moved)).filter(Ends::exist);
  }

  @Override
  public double on(double[] counts) {
    try {
      return ends(counts)
          .filter(PointBound::isPoint)
          .map(e -> e.lower().value())
          .orElse(Double.NaN);
    } catch (UnavailableException unsolved) {
      return Double.NaN;
    }
  }

  /** A change in the counts of one cell's rows, in proportion to a shape with mean square one. */
  private record Direction(int[] rows, double[] shape, double mass) {}

  @Override
  public double[] influences() {
    Sample sample = study.sample();
    double value = value();
    Accuracy accuracy = solve(study).lower().accuracy();
    List<Direction> directions =
        groups(row -> sample.cells()[row]).stream()
            .flatMap(rows -> directions(rows).stream())
            .toList();
    List<Double> slopes =
        study.workers().map("", directions.size(), i -> slope(directions.get(i), value, accuracy));
    double largest =
        slopes.stream().mapToDouble(Math::abs).reduce(accuracy.unit() / Scaling.WIDE, Math::max);
    if (Tolerance.ROUNDING * accuracy.gross() > LONGEST_MOVE * LONGEST_MOVE * largest) {
      throw new UnavailableException(
          name
              + " has no standard error: precision is lost beside its offset; subtract that in"
              + " 'from'");
    }
    double[] influences = new double[sample.rows()];
    for (int d = 0; d < directions.size(); d++) {
      Direction direction = directions.get(d);
      for (int i = 0; i < direction.rows().length; i++) {
        int row = direction.rows()[i];
        influences[row] +=
            sample.weights()[row] * slopes.get(d) * direction.shape()[i] / direction.mass();
      }
    }
    return influences;
  }

  private List<int[]> groups(Function<Integer, Integer> key) {
    return IntStream.range(0, study.sample().rows())
        .boxed()
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(rows -> rows.stream().mapToInt(row -> row).toArray())
        .toList();
  }

  /** Orthonormal shapes that span a constant and the real outcomes, within one cell. */
  private List<Direction> directions(int[] rows) {
    Sample sample = study.sample();
    double[] masses =
        Arrays.stream(rows).mapToDouble(r -> sample.counts()[r] * sample.weights()[r]).toArray();
    double mass = Arrays.stream(masses).sum();
    List<Direction> directions = new ArrayList<>();
    for (int k = -1; k < sample.outcomes()[0].length; k++) {
      int outcome = k;
      double[] shape =
          Arrays.stream(rows)
              .mapToDouble(
                  row ->
                      outcome < 0
                          ? 1
                          : sample.outcomes()[row][outcome]
                              - sample.outcomes()[rows[rows.length / 2]][outcome])
              .toArray();
      double before = inner(masses, shape, shape);
      for (Direction earlier : directions) {
        double along = inner(masses, shape, earlier.shape()) / mass;
        Arrays.setAll(shape, i -> shape[i] - along * earlier.shape()[i]);
      }
      double after = inner(masses, shape, shape);
      if (after > Tolerance.Variance.CANCELLED * before) {
        Arrays.setAll(shape, i -> shape[i] / Math.sqrt(after / mass));
        directions.add(new Direction(rows, shape, mass));
      }
    }
    return directions;
  }

  private static double inner(double[] masses, double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> masses[i] * a[i] * b[i]).sum();
  }

  private double slope(Direction direction, double value, Accuracy accuracy) {
    Sample sample = study.sample();
    // A large offset leaves few digits for the difference, so it needs a longer step.
    double rounding = Tolerance.ROUNDING * accuracy.gross();
    double move = Math.min(LONGEST_MOVE, Math.max(MOVE, rounding / MOVE / accuracy.unit()));

    double step =
        Math.min(
            move * sample.armSizes()[sample.arm(direction.rows()[0])] / direction.mass(),
            0.5 / Arrays.stream(direction.shape()).map(Math::abs).max().orElseThrow());
    double up = moved(direction, step) - value;
    double down = value - moved(direction, -step);
    double noise = accuracy.error() / 10;
    if ((Double.isNaN(up) && Double.isNaN(down))
        || Math.abs(up - down) > 0.1 * Math.abs(up + down) + noise) {
      throw irregular();
    }
    double change = Double.isNaN(up) ? down : Double.isNaN(down) ? up : (up + down) / 2;
    return Math.abs(change) < noise / 100 ? 0 : change / step;
  }

  /** NaN if the move refutes the model. */
  private double moved(Direction direction, double step) {
    double[] counts = study.sample().counts().clone();
    for (int i = 0; i < direction.rows().length; i++) {
      counts[direction.rows()[i]] *= 1 + step * direction.shape()[i];
    }
    Optional<Ends> ends = ends(counts);
    if (ends.isPresent() && !isPoint(ends.get())) {
      throw irregular();
    }
    return ends.map(e -> e.lower().value()).orElse(Double.NaN);
  }

  private UnavailableException irregular() {
    return new UnavailableException(
        name
            + " has no standard error: in samples like this one it is not a point that moves"
            + " smoothly with the data");
  }

  @Override
  public List<String> meaning() {
    return study.meaning(bound, assumptions);
  }

  @Override
  public List<String> cautions() {
    int[] fewest =
        Collections.min(
            groups(study.sample()::arm),
            Comparator.comparingDouble(rows -> EffectiveSize.of(units.dataset(), rows)));
    List<String> cautions =
        new ArrayList<>(ObservedMean.cautions("an arm of " + name, fewest, units));
    if (assumptions.stream().anyMatch(assumption -> assumption.hold() == Assumption.Hold.MINIMUM)) {
      cautions.add(
          "The standard error lets a relaxation by the minimum move with the data. It is unreliable"
              + " if that minimum is near zero, or if several inequalities nearly set it.");
    }
    return cautions;
  }
}
