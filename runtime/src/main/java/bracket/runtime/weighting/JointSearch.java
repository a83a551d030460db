package bracket.runtime.weighting;

import bracket.compiler.numerics.Tolerance;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Maximises the sum of two weighted means whose weights come from the same probabilities, the
 * problem that Huber and Lafférs (2022, Appendix B) leave open, by branch and bound.
 *
 * <p>Let y and z be the outcome times each mean's coefficient, and u and v a unit's two weights. If
 * some choice of weights has a first mean m and a sum of at least T, then for every Lagrange
 * multiplier (price) L &gt; 0
 *
 * <pre>G(m) = sum over units of max { L u (y - m) + v (z - (T - m)) } &gt;= 0,</pre>
 *
 * where each unit's maximum has a closed form. G is convex in m, so a price that makes it negative
 * at both ends of an interval rules out all of it. With T a tolerance above the best sum attained
 * so far, the search halves intervals of m until all are ruled out. Where no price will do because
 * a convex combination of one unit's choices beats T (a duality gap), it branches on that unit's
 * {@link WeightBox} instead.
 */
final class JointSearch {
  private static final int PRICES = 24;
  private static final int CLIMBS = 30;

  private final double first;
  private final double second;
  private final WeightBox[] all;
  private double attained = Double.NEGATIVE_INFINITY;
  private long work;

  /** Local ascent stops once a step gains less than this. */
  private double leastGain;

  /**
   * The maximum is at most {@code outer}, and some choice of probabilities gives {@code attained}.
   */
  record Maximum(double outer, double attained) {}

  private record Node(WeightBox[] units, double from, double to, double price) {}

  /** The totals of a choice of weights; the sums are of deviations from {@code m} and {@code n}. */
  private record Totals(
      double price,
      double m,
      double n,
      double own,
      double ownSum,
      double crossed,
      double crossedSum) {
    double firstMean() {
      return m + ownSum / own;
    }

    double secondMean() {
      return n + crossedSum / crossed;
    }

    double value() {
      return firstMean() + secondMean();
    }

    /** The sum of the means under these weights plus a multiple of some others. */
    double mixed(double ratio, Totals other) {
      double ownShare = own / (own + ratio * other.own);
      double crossedShare = crossed / (crossed + ratio * other.crossed);
      return other.value()
          + ownShare * (firstMean() - other.firstMean())
          + crossedShare * (secondMean() - other.secondMean());
    }
  }

  /**
   * The target is {@code first} times the arm's own mean plus {@code second} times its crossed one.
   */
  JointSearch(WeightBox[] units, double first, double second) {
    all = units;
    this.first = first;
    this.second = second;
  }

  /**
   * Searches within the two terms' separate bounds. After {@code budget} row evaluations, and each
   * further eighth of that, the tolerance doubles, so the search ends with a bound that is still
   * valid.
   */
  Maximum maximise(Range own, Range crossed, double tolerance, long budget) {
    leastGain = Math.min(Tolerance.NEGLIGIBLE, tolerance / 1e3);
    double separate = own.upper() + crossed.upper();
    // Both sets of weights sum to about the sample size, so the multiplier starts at one.
    double price = 1;
    climb(
        choose(
            all, price, (own.lower() + own.upper()) / 2, (crossed.lower() + crossed.upper()) / 2));
    Deque<Node> open = new ArrayDeque<>(List.of(new Node(all, own.lower(), own.upper(), price)));
    double gap = tolerance;
    while (!open.isEmpty() && attained + gap < separate && attained > Double.NEGATIVE_INFINITY) {
      Node node = open.removeFirst();
      double from = Math.max(node.from, attained + gap - crossed.upper());
      if (from <= node.to) {
        open.addAll(explore(new Node(node.units, from, node.to, node.price), gap));
      }
      if (work > budget) {
        work = budget - budget / 8;
        gap *= 2;
      }
    }
    return new Maximum(open.isEmpty() ? Math.min(separate, attained + gap) : separate, attained);
  }

  /**
   * Searches for a multiplier that prunes the node. Returns nothing if one does, the node itself if
   * the incumbent improved, and otherwise its two children.
   */
  private List<Node> explore(Node node, double gap) {
    double before = attained;
    double goal = attained + gap;
    double price = node.price;
    double least = 0;
    double most = Double.POSITIVE_INFINITY;
    Totals tooDear = null;
    Totals tooCheap = null;
    for (int round = 0; round < PRICES && least < most; round++) {
      Totals against = objection(node, price, goal, round % 2 == 0);
      if (against == null) {
        return List.of();
      }
      if (attained > before + gap / 2) {
        climb(against);
        return List.of(node);
      }
      // This choice's term is linear in the price, so it excludes all prices on one side of its
      // root.
      double root = -against.crossedSum / against.ownSum;
      if (against.ownSum > 0) {
        most = Math.min(price, root);
        tooDear = against;
      } else if (against.ownSum < 0) {
        least = Math.max(price, root);
        tooCheap = against;
      } else {
        break;
      }
      double stride = 1 + 0.1 * (1 << round);
      double next =
          tooDear == null
              ? least * stride
              : tooCheap == null ? most / stride : Math.sqrt(least * most);
      price = next > 0 && Double.isFinite(next) ? next : price;
    }
    if (tooDear != null && tooCheap != null && mixes(node, tooDear, tooCheap, goal)) {
      interpolate(node.units, tooDear, tooCheap);
      if (attained > before + gap / 2) {
        return List.of(node);
      }
      int culprit = blend(node.units, tooDear, tooCheap);
      if (attained > before + gap / 2) {
        return List.of(node);
      } else if (culprit >= 0) {
        return divide(node, culprit, tooDear, tooCheap);
      }
    }
    double middle = (node.from + node.to) / 2;
    return List.of(
        new Node(node.units, node.from, middle, price),
        new Node(node.units, middle, node.to, price));
  }

  /** A choice that keeps G from being negative at an end of the node, if there is one. */
  private @Nullable Totals objection(Node node, double price, double goal, boolean lowFirst) {
    for (double m :
        lowFirst ? new double[] {node.from, node.to} : new double[] {node.to, node.from}) {
      Totals totals = choose(node.units, price, m, goal - m);
      if (!(price * totals.ownSum + totals.crossedSum < 0)) {
        return totals;
      }
    }
    return null;
  }

  /** Whether a mixture of two choices reaches the goal, with its first mean in the node. */
  private static boolean mixes(Node node, Totals p, Totals q, double goal) {
    for (double m : new double[] {node.from, (node.from + node.to) / 2, node.to}) {
      double above = p.ownSum + (p.m - m) * p.own;
      double below = -q.ownSum - (q.m - m) * q.own;
      double n = goal - m;
      if (above >= 0
          && below >= 0
          && below * (p.crossedSum + (p.n - n) * p.crossed)
                  + above * (q.crossedSum + (q.n - n) * q.crossed)
              >= 0) {
        return true;
      }
    }
    return false;
  }

  private WeightBox.Choice choice(WeightBox unit, double price, double m, double n) {
    return unit.best(price * (first * unit.outcome() - m), second * unit.outcome() - n);
  }

  private WeightBox.Choice choice(WeightBox unit, Totals like) {
    return choice(unit, like.price, like.m, like.n);
  }

  /** Maximises the Lagrangian unit by unit at one price, and updates the incumbent. */
  private Totals choose(WeightBox[] units, double price, double m, double n) {
    double own = 0;
    double ownSum = 0;
    double crossed = 0;
    double crossedSum = 0;
    for (WeightBox unit : units) {
      WeightBox.Choice choice = choice(unit, price, m, n);
      double mass = unit.weight() * unit.count();
      double u = mass * choice.own();
      double v = mass * choice.crossed();
      own += u;
      ownSum += u * (first * unit.outcome() - m);
      crossed += v;
      crossedSum += v * (second * unit.outcome() - n);
    }
    work += units.length + 20;
    Totals totals = new Totals(price, m, n, own, ownSum, crossed, crossedSum);
    note(totals.value());
    return totals;
  }

  private double note(double[] sums) {
    double sum = first * sums[1] / sums[0] + second * sums[3] / sums[2];
    note(sum);
    return sum;
  }

  private void note(double value) {
    attained = value > attained ? value : attained;
  }

  /**
   * Local ascent: moves every unit to the choice that is best for the linearised objective, while
   * the sum improves.
   */
  private void climb(Totals start) {
    Totals at = start;
    for (int round = 0; round < CLIMBS && at.crossed > 0; round++) {
      Totals next = choose(all, at.crossed / at.own, at.firstMean(), at.secondMean());
      if (!(next.value() > at.value() + leastGain)) {
        return;
      }
      at = next;
    }
  }

  /**
   * Updates the incumbent with feasible weights near the best convex combination of two choices.
   */
  private void interpolate(WeightBox[] units, Totals p, Totals q) {
    // The totals may differ by many orders of magnitude, so the search is over powers of a ratio.
    double ratio = p.own / q.own;
    for (double factor = 1024; factor > 1.001; factor = Math.sqrt(factor)) {
      double centre = factor == 1024 ? Math.sqrt(ratio) * Math.sqrt(p.crossed / q.crossed) : ratio;
      for (double direction : new double[] {factor, 1 / factor}) {
        double trial = centre;
        for (int k = 0; k < (factor == 1024 ? 30 : 2); k++) {
          ratio = p.mixed(trial, q) > p.mixed(ratio, q) ? trial : ratio;
          trial *= direction;
        }
      }
    }
    double[] sums = new double[4];
    for (WeightBox unit : units) {
      sums =
          plus(
              sums,
              unit,
              unit.count(),
              unit.mixture(1 / (1 + ratio), choice(unit, p), ratio / (1 + ratio), choice(unit, q)));
    }
    work += 3L * units.length;
    note(sums);
  }

  /**
   * Switches rows from choice p to choice q one at a time, updating the incumbent on the way.
   * Returns the row to branch on: that whose weights differ most between the two, or -1 if none
   * differ.
   */
  private int blend(WeightBox[] units, Totals p, Totals q) {
    List<WeightBox> movers = new ArrayList<>();
    // Rows that agree are summed separately: subtracting a huge weight from a total would lose the
    // rest to cancellation.
    double[] agreed = new double[4];
    int culprit = -1;
    double largest = 0;
    for (int i = 0; i < units.length; i++) {
      WeightBox.Choice a = choice(units[i], p);
      WeightBox.Choice b = choice(units[i], q);
      double change =
          units[i].weight()
              * (Math.abs(a.own() - b.own()) / Math.min(p.own, q.own)
                  + Math.abs(a.crossed() - b.crossed())
                      / Math.max(Double.MIN_NORMAL, Math.min(p.crossed, q.crossed)));
      if (change > 0) {
        movers.add(units[i]);
      } else {
        agreed = plus(agreed, units[i], units[i].count(), a);
      }
      culprit = change > largest ? i : culprit;
      largest = change > largest ? change : largest;
    }
    double[][] waiting = new double[movers.size() + 1][];
    waiting[movers.size()] = agreed;
    for (int k = movers.size() - 1; k >= 0; k--) {
      waiting[k] =
          plus(waiting[k + 1], movers.get(k), movers.get(k).count(), choice(movers.get(k), p));
    }
    double[] moved = new double[4];
    for (int k = 0; k < movers.size(); k++) {
      WeightBox unit = movers.get(k);
      double[] others = waiting[k + 1].clone();
      for (int j = 0; j < others.length; j++) {
        others[j] += moved[j];
      }
      share(others, unit, choice(unit, p), choice(unit, q));
      moved = plus(moved, unit, unit.count(), choice(unit, q));
    }
    work += 4L * units.length;
    return culprit;
  }

  /**
   * Ternary search on how many of a row's units take choice b instead of a; updates the incumbent.
   */
  private void share(double[] others, WeightBox unit, WeightBox.Choice a, WeightBox.Choice b) {
    DoubleUnaryOperator value =
        moved -> note(plus(plus(others, unit, unit.count() - moved, a), unit, moved, b));
    double low = 0;
    double high = unit.count();
    while (low < high) {
      double third = Math.floor((high - low) / 3);
      if (value.applyAsDouble(low + third) < value.applyAsDouble(high - third)) {
        low += third + 1;
      } else {
        high -= third + 1;
      }
    }
  }

  private static double[] plus(
      double[] sums, WeightBox unit, double count, WeightBox.Choice choice) {
    double u = count * unit.weight() * choice.own();
    double v = count * unit.weight() * choice.crossed();
    return new double[] {
      sums[0] + u, sums[1] + u * unit.outcome(), sums[2] + v, sums[3] + v * unit.outcome()
    };
  }

  /** Branches on one unit of a row: each child has half of that unit's weight box. */
  private List<Node> divide(Node node, int row, Totals p, Totals q) {
    WeightBox whole = node.units[row];
    List<Node> children = new ArrayList<>();
    for (WeightBox half : whole.halves(choice(whole, p), choice(whole, q))) {
      WeightBox[] units =
          Arrays.copyOf(node.units, node.units.length + (whole.count() > 1 ? 1 : 0));
      units[row] = half;
      if (whole.count() > 1) {
        units[node.units.length] = whole.times(whole.count() - 1);
      }
      children.add(new Node(units, node.from, node.to, Math.sqrt(p.price * q.price)));
    }
    return children;
  }
}
