package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Scaling;
import bracket.compiler.program.Tangent;
import bracket.compiler.term.Quantity;
import bracket.runtime.lp.Accuracy;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.Sample;
import bracket.runtime.sample.SampleMeans;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sampling error of a bound whose ends meet. Where that is no coincidence of the sample, the
 * point is a smooth function of the cells' masses and of the means of any real outcome within them.
 *
 * <p>The dual prices give its derivatives for nothing, if those of both ends agree. Otherwise each
 * mass and mean is moved a little either way. Unlike a resample, so small a move does not refute a
 * model that only just fits, and it shows when no normal approximation holds.
 */
public final class PointInfluence {
  /**
   * The finite-difference step, as a share of an arm's mass: small, but far above the solver's
   * tolerance.
   */
  private static final double MOVE = Tolerance.CLEAR;

  private static final double LONGEST_MOVE = 1e-2;

  private final Study study;
  private final List<Assumption> assumptions;
  private final Target target;
  private final Ends ends;
  private final boolean needsArmShares;

  public PointInfluence(Study study, List<Assumption> assumptions, Target target) {
    this.study = study;
    this.assumptions = assumptions;
    this.target = target;
    ends = study.ends(assumptions, target);
    needsArmShares =
        Stream.concat(
                target.quantities().stream(),
                assumptions.stream().flatMap(assumption -> assumption.quantities().stream()))
            .anyMatch(Quantity::dependsOnArm);
  }

  /**
   * The point's scores from the dual prices, with the arms' shares fixed; none if the two ends'
   * differ, or if the program's coefficients or blocks have noise of their own.
   */
  public Optional<double[]> scoresByPrices(SampleMeans means) {
    if (study.model().graph().hasCovariates()
        || target.isQuantile()
        || !target.means().isEmpty()
        || assumptions.stream().anyMatch(a -> !a.claim().means().isEmpty())) {
      return Optional.empty();
    }
    double[] lower = scores(means, ends.lower());
    double[] upper = scores(means, ends.upper());
    double noise = ends.lower().accuracy().error() / Math.sqrt(study.sample().units());
    return Vectors.norm(Vectors.minus(lower, upper))
            <= Tolerance.LOOSE * Vectors.norm(lower) + noise
        ? Optional.of(Vectors.norm(lower) <= noise ? new double[lower.length] : lower)
        : Optional.empty();
  }

  private double[] scores(SampleMeans means, Ends.End end) {
    Sample sample = study.sample();
    double[] prices =
        Tangent.byUnit(
            Objects.requireNonNull(end.program()),
            Objects.requireNonNull(end.solution()).prices(),
            sample.graph().allCells(),
            sample.cells(),
            sample.outcomes());
    return Vectors.scaled(means.scores(prices), end.worth());
  }

  /** Its scores from {@link #influences}, which cannot follow a change through an adjustment. */
  public double[] scoresByDifferences(SampleMeans means) {
    if (study.sample().adjustment() != null) {
      throw irregular();
    }
    return means.scoresOfInfluences(influences());
  }

  /** The ends with other counts, if there are any. */
  public Optional<Ends> ends(double[] counts) {
    Sample other = study.sample().withCounts(counts);
    if (Arrays.stream(other.probabilities()).anyMatch(Double::isNaN)) {
      return Optional.empty();
    }
    Study moved = needsArmShares ? new Study(study.model(), other, Workers.ONE) : study.on(other);
    return Optional.of(moved.ends(assumptions, target)).filter(Ends::exist);
  }

  /** A change in the counts of one cell's rows, in proportion to a shape with mean square one. */
  private record Direction(int[] rows, double[] shape, double mass) {}

  /** For each row, the derivative of the point by its count, by central differences. */
  public double[] influences() {
    if (target.isQuantile() || target.quantities().stream().anyMatch(Quantity::ordersValues)) {
      throw new UnsolvedException(
          target.isQuantile()
              ? "a quantile moves in steps with the data"
              : "its ends meet only by a coincidence of the sample");
    }
    Sample sample = study.sample();
    double value = ends.lower().value();
    Accuracy accuracy = ends.lower().accuracy();
    List<Direction> directions =
        groups(row -> sample.cells()[row]).stream()
            .flatMap(rows -> directions(rows).stream())
            .toList();
    List<Double> slopes =
        study.workers().map("", directions.size(), i -> slope(directions.get(i), value, accuracy));
    double largest =
        slopes.stream().mapToDouble(Math::abs).reduce(accuracy.unit() / Scaling.WIDE, Math::max);
    if (Tolerance.ROUNDING * accuracy.gross() > LONGEST_MOVE * LONGEST_MOVE * largest) {
      throw new UnsolvedException("precision is lost beside its offset; subtract that in 'from'");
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
    Optional<Ends> other = ends(counts);
    if (other.isPresent() && !other.get().isPoint()) {
      throw irregular();
    }
    return other.map(e -> e.lower().value()).orElse(Double.NaN);
  }

  private static UnsolvedException irregular() {
    return new UnsolvedException(
        "in samples like this one it is not a point that moves smoothly with the data");
  }
}
