package bracket.runtime.numerics;

import bracket.compiler.numerics.Tolerance;
import java.util.Arrays;

/**
 * Minimises {@code w'Gw / 2 - m'w} over non-negative weights, of which those in each group sum to
 * one, by an active-set method. It is the dual of projecting onto inequalities under a
 * piecewise-linear cost, and is solved thousands of times with a handful of weights, where a
 * library's set-up would be all of the time.
 */
public final class SimplexQp {
  /** The group of a weight that is in none. */
  public static final int FREE = -1;

  /** It keeps dependent inequalities solvable. Contradictory ones get weights near its inverse. */
  private static final double RIDGE = Tolerance.LAST_DIGIT;

  private final double[][] gram;
  private final double[] linear;
  private final int[] groups;
  private final double[] weights;
  private final boolean[] passive;

  /** For each group, its heaviest member, whose weight is what the others leave. */
  private final int[] pivots;

  private SimplexQp(double[][] gram, double[] linear, int[] groups) {
    this.gram = gram;
    this.linear = linear;
    this.groups = groups;
    weights = new double[linear.length];
    passive = new boolean[linear.length];
    int count = 0;
    for (int group : groups) {
      count = Math.max(count, group + 1);
    }
    pivots = new int[count];
    Arrays.fill(pivots, -1);
    for (int k = 0; k < groups.length; k++) {
      if (groups[k] != FREE && (pivots[groups[k]] < 0 || linear[k] > linear[pivots[groups[k]]])) {
        pivots[groups[k]] = k;
      }
    }
    for (int pivot : pivots) {
      weights[pivot] = 1;
      passive[pivot] = true;
    }
  }

  /** Groups are numbered from zero, and none is empty. The entries should be of order one. */
  public static double[] solve(double[][] gram, double[] linear, int[] groups) {
    SimplexQp problem = new SimplexQp(gram, linear, groups);
    for (int step = 0; step < 10 + 4 * linear.length; step++) {
      int entering = problem.steepest();
      if (entering < 0) {
        break;
      }
      problem.passive[entering] = true;
      problem.settle();
      if (!problem.passive[entering]) {
        break;
      }
    }
    return problem.weights;
  }

  /** The objective's slope as weight moves to one member, from its group's pivot. */
  private double slope(int k) {
    double own = Vectors.dot(gram[k], weights) - linear[k];
    return groups[k] == FREE
        ? own
        : own - Vectors.dot(gram[pivots[groups[k]]], weights) + linear[pivots[groups[k]]];
  }

  private int steepest() {
    int best = -1;
    double least = -Tolerance.WORKING;
    for (int k = 0; k < weights.length; k++) {
      double slope = passive[k] ? 0 : slope(k);
      if (slope < least) {
        least = slope;
        best = k;
      }
    }
    return best;
  }

  private double curvature(int a, int b) {
    int p = groups[a] == FREE ? -1 : pivots[groups[a]];
    int q = groups[b] == FREE ? -1 : pivots[groups[b]];
    return gram[a][b]
        - (q < 0 ? 0 : gram[a][q])
        - (p < 0 ? 0 : gram[p][b])
        + (p < 0 || q < 0 ? 0 : gram[p][q]);
  }

  /** Takes Newton steps among the passive weights, dropping each that reaches zero. */
  private void settle() {
    while (true) {
      int[] moving = new int[weights.length];
      int count = 0;
      for (int k = 0; k < weights.length; k++) {
        if (passive[k] && (groups[k] == FREE || pivots[groups[k]] != k)) {
          moving[count++] = k;
        }
      }
      double[] newton = newton(moving, count);
      double[] change = new double[weights.length];
      for (int i = 0; i < count; i++) {
        change[moving[i]] = newton[i];
        if (groups[moving[i]] != FREE) {
          change[pivots[groups[moving[i]]]] -= newton[i];
        }
      }
      double length = 1;
      int blocking = -1;
      for (int k = 0; k < weights.length; k++) {
        if (weights[k] + length * change[k] < 0) {
          length = -weights[k] / change[k];
          blocking = k;
        }
      }
      for (int k = 0; k < weights.length; k++) {
        weights[k] = k == blocking ? 0 : Math.max(0, weights[k] + length * change[k]);
      }
      for (int k = 0; k < weights.length; k++) {
        if (groups[k] != FREE && weights[k] > weights[pivots[groups[k]]]) {
          pivots[groups[k]] = k;
        }
      }
      if (blocking < 0) {
        return;
      }
      passive[blocking] = false;
    }
  }

  /** By Cholesky's factorisation. */
  private double[] newton(int[] moving, int count) {
    double[][] factor = new double[count][count];
    double[] step = new double[count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        double entry = curvature(moving[i], moving[j]);
        for (int k = 0; k < j; k++) {
          entry -= factor[i][k] * factor[j][k];
        }
        factor[i][j] =
            i == j
                ? Math.sqrt(Math.max(entry, RIDGE * (1 + gram[moving[i]][moving[i]])))
                : entry / factor[j][j];
      }
      step[i] = -slope(moving[i]);
      for (int k = 0; k < i; k++) {
        step[i] -= factor[i][k] * step[k];
      }
      step[i] /= factor[i][i];
    }
    for (int i = count - 1; i >= 0; i--) {
      for (int k = i + 1; k < count; k++) {
        step[i] -= factor[k][i] * step[k];
      }
      step[i] /= factor[i][i];
    }
    return step;
  }
}
