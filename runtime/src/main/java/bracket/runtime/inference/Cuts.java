package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.Subspace;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Linear inequalities that every allowed population meets, and the least reweighting of the sample
 * under which they allow a value of the target.
 *
 * <p>Let N and D be the target's numerator and denominator, and X = N - t D for a fixed origin t.
 * Any verified dual prices give a cut {@code a X + b D >= m + s'z}. Here z moves the sample, m is
 * the prices' mean, and s their scores, so that the squared length of z is a chi-squared distance.
 * At the value t + u, X = u D, and eliminating {@code D >= 0} leaves inequalities in z alone. More
 * cuts only lengthen the distance, so stopping early errs towards a wider interval.
 */
final class Cuts {
  /**
   * Binding inequalities whose directions differ by less than this angle are one curved boundary.
   */
  static final double SAME_FACE = 0.2;

  /**
   * What the level is divided by when so many thresholds bind. One inequality is tested on both
   * sides; many would spend the whole level on this end, with none left for those that the search
   * missed.
   */
  static double caution(boolean hasThresholds, double df) {
    return hasThresholds ? 2 - 1 / df : 1;
  }

  private record Cut(int onGap, double onDenominator, double mean, double[] loadings) {}

  /**
   * {@code mean + loadings'z <= 0}; {@code sides} has a bit for each end of the bounds that it
   * rests on.
   */
  private record Inequality(double mean, double[] loadings, int sides) {}

  /**
   * The nearest reweighting, in the coordinates of the cuts' scores; infinitely far if there is
   * none.
   */
  static final class Nearest {
    final double distance;
    private final double[] point;
    private final List<Inequality> binding;
    private final List<Inequality> all;

    private Nearest(
        double distance, double[] point, List<Inequality> binding, List<Inequality> all) {
      this.distance = distance;
      this.point = point;
      this.binding = binding;
      this.all = all;
    }

    /** The rank of the inequalities that bind. */
    int df() {
      Subspace span = new Subspace(point.length, SAME_FACE);
      binding.forEach(
          inequality ->
              span.add(Vectors.scaled(inequality.loadings, 1 / Vectors.norm(inequality.loadings))));
      return span.dimension();
    }

    /**
     * Cox and Shi's tau: the least slack of the other inequalities at one end, in their own error.
     */
    double slack(boolean upper) {
      double least = Double.POSITIVE_INFINITY;
      for (Inequality other : all) {
        double se = Vectors.norm(other.loadings);
        double along = Vectors.dot(other.loadings, point);
        double apart = 1 + along / (se * Math.sqrt(distance));
        if ((other.sides & side(upper ? 1 : -1)) == 0 && apart > SAME_FACE * SAME_FACE / 2) {
          least = Math.min(least, Math.max(0, -other.mean - along) / (se * apart));
        }
      }
      return least;
    }
  }

  private final int draws;
  private final Subspace basis;
  private final List<Cut> cuts = new ArrayList<>();

  Cuts(int draws) {
    this.draws = draws;
    basis = new Subspace(draws, Tolerance.NEGLIGIBLE);
  }

  private static int side(int onGap) {
    return onGap == 0 ? 0 : onGap > 0 ? 1 : 2;
  }

  /** Adds {@code onGap X + onDenominator D >= mean + scores'z}, and returns its standard error. */
  double add(int onGap, double onDenominator, double mean, double[] scores) {
    double se = Vectors.norm(scores);
    if (se > 0) {
      basis.add(Vectors.scaled(scores, 1 / se));
    }
    cuts.add(
        new Cut(
            onGap,
            onDenominator,
            mean,
            se > 0 ? Vectors.times(basis.basis(), scores) : new double[0]));
    return se;
  }

  /** A reweighting as a move of each draw. */
  double[] move(Nearest nearest) {
    return Vectors.combine(basis.basis(), nearest.point, draws);
  }

  /** The nearest reweighting that the model allows. */
  Nearest nearestAllowed() {
    return nearest(
        cuts.stream()
            .filter(cut -> cut.onGap == 0 && cut.onDenominator == 0)
            .flatMap(cut -> mixed(cut, 1, cut, 0).stream())
            .toList());
  }

  /** The nearest that allows the target to lie {@code u} above the origin. */
  Nearest nearestAt(double u) {
    List<Inequality> inequalities = new ArrayList<>();
    for (Cut falling : cuts) {
      double slope = falling.onGap * u + falling.onDenominator;
      if (slope <= 0) {
        mixed(falling, 1, falling, 0).ifPresent(inequalities::add);
      }
      for (Cut rising : slope < 0 ? cuts : List.<Cut>of()) {
        double other = rising.onGap * u + rising.onDenominator;
        if (other > 0) {
          mixed(falling, other, rising, -slope).ifPresent(inequalities::add);
        }
      }
    }
    return nearest(inequalities);
  }

  /** A sum of multiples of two cuts, scaled to length one; nothing if it always holds. */
  private Optional<Inequality> mixed(Cut a, double timesA, Cut b, double timesB) {
    double[] loadings = new double[basis.dimension()];
    Vectors.add(loadings, timesA, a.loadings);
    Vectors.add(loadings, timesB, b.loadings);
    double mean = timesA * a.mean + timesB * b.mean;
    double se = Vectors.norm(loadings);
    if (se
        <= Tolerance.LENGTH
            * (timesA * Vectors.norm(a.loadings) + timesB * Vectors.norm(b.loadings))) {
      return mean <= 0
          ? Optional.empty()
          : Optional.of(new Inequality(1, new double[loadings.length], 0));
    }
    double length = Math.hypot(se, mean);
    return Optional.of(
        new Inequality(
            mean / length, Vectors.scaled(loadings, 1 / length), side(a.onGap) | side(b.onGap)));
  }

  /**
   * Least-distance programming, through a projection onto a cone (Lawson and Hanson 1974, chapter
   * 23).
   */
  private Nearest nearest(List<Inequality> inequalities) {
    int size = basis.dimension();
    // The distance to the worst single inequality sets the unit, which keeps the projection well
    // scaled.
    double unit =
        inequalities.stream()
            .mapToDouble(i -> i.mean / Vectors.norm(i.loadings))
            .reduce(0, Math::max);
    if (unit == 0 || Double.isInfinite(unit)) {
      return new Nearest(unit, new double[size], List.of(), inequalities);
    }
    IdentityHashMap<Column, Inequality> owners = new IdentityHashMap<>();
    List<Column> columns = new ArrayList<>();
    for (Inequality inequality : inequalities) {
      double[] entries = Arrays.copyOf(inequality.loadings, size + 1);
      entries[size] = inequality.mean / unit;
      columns.add(Column.named("", 0, Vectors.scaled(entries, 1 / Vectors.norm(entries))));
      owners.put(columns.get(columns.size() - 1), inequality);
    }
    NearestPoint cone =
        new NearestPoint(
            new Listed(size + 1, columns),
            new BitSet(),
            IntStream.rangeClosed(0, size).mapToObj(i -> Vectors.unit(size + 1, i)).toList(),
            Tolerance.LAST_DIGIT);
    double[] residual = cone.solve(Vectors.unit(size + 1, size), List.of());
    if (residual[size] <= Tolerance.NEGLIGIBLE) {
      return new Nearest(Double.POSITIVE_INFINITY, new double[size], List.of(), inequalities);
    }
    double[] point = Vectors.scaled(Arrays.copyOf(residual, size), unit / residual[size]);
    return new Nearest(
        Vectors.dot(point, point),
        point,
        IntStream.range(0, cone.support().size())
            .filter(j -> cone.amount(j) > Tolerance.LOOSE)
            .mapToObj(j -> owners.get(cone.support().get(j)))
            .filter(Objects::nonNull)
            .toList(),
        inequalities);
  }

  private record Listed(int rows, List<Column> columns) implements Generators {
    @Override
    public List<Column> furthest(double[] direction, BitSet barred, int most) {
      return columns.stream()
          .max(Comparator.comparingDouble(column -> column.dot(direction)))
          .stream()
          .toList();
    }
  }
}
