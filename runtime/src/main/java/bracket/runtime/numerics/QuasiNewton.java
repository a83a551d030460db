package bracket.runtime.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * Limited-memory BFGS (Nocedal 1980) for a rough minimum of a smooth convex function.
 *
 * @param function gives the value at its first argument, and sets its second to the gradient
 * @param curvature a guess at the Hessian's diagonal, which each call of the function renews
 */
public record QuasiNewton(ToDoubleBiFunction<double[], double[]> function, double[] curvature) {
  private static final int MEMORY = 12;
  private static final int HALVINGS = 12;

  /** No coordinate moves further in one step. */
  private static final double LONGEST = 3;

  private record Pair(double[] step, double[] change, double product) {}

  /** Moves a point until it {@link #isSettled}, sets its gradient, and returns its value. */
  public double minimise(double[] point, double[] gradient, int steps, double settled) {
    double value = function.applyAsDouble(point, gradient);
    List<Pair> pairs = new ArrayList<>();
    for (int taken = 0;
        taken < steps && Double.isFinite(value) && !isSettled(gradient, settled);
        taken++) {
      double[] step = direction(gradient, pairs);
      double[] next = new double[point.length];
      double lower = Double.NaN;
      for (int tries = 0; !(lower < value); tries++) {
        if (tries == HALVINGS) {
          return value;
        }
        step = tries == 0 ? step : Vectors.scaled(step, 0.3);
        double[] tried = point.clone();
        Vectors.add(tried, 1, step);
        lower = function.applyAsDouble(tried, next);
      }
      Vectors.add(point, 1, step);
      double[] change = Vectors.minus(next, gradient);
      if (Vectors.dot(step, change) > 0) {
        pairs.add(new Pair(step, change, Vectors.dot(step, change)));
      }
      if (pairs.size() > MEMORY) {
        pairs.remove(0);
      }
      value = lower;
      System.arraycopy(next, 0, gradient, 0, next.length);
    }
    return value;
  }

  /** Whether the gradient over the curvature has a weighted root mean square below some size. */
  public boolean isSettled(double[] gradient, double size) {
    double total = 0;
    for (double entry : curvature) {
      total += entry;
    }
    return squares(gradient) <= size * size * total;
  }

  private double squares(double[] vector) {
    double sum = 0;
    for (int i = 0; i < vector.length; i++) {
      sum += vector[i] * vector[i] / curvature[i];
    }
    return sum;
  }

  /** By the two-loop recursion. */
  private double[] direction(double[] gradient, List<Pair> pairs) {
    double[] direction = Vectors.scaled(gradient, -1);
    double[] along = new double[pairs.size()];
    for (int k = along.length - 1; k >= 0; k--) {
      along[k] = Vectors.dot(pairs.get(k).step, direction) / pairs.get(k).product;
      Vectors.add(direction, -along[k], pairs.get(k).change);
    }
    double scale =
        pairs.isEmpty()
            ? 0.5
            : pairs.get(along.length - 1).product / squares(pairs.get(along.length - 1).change);
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= scale / curvature[i];
    }
    for (int k = 0; k < along.length; k++) {
      Vectors.add(
          direction,
          along[k] - Vectors.dot(pairs.get(k).change, direction) / pairs.get(k).product,
          pairs.get(k).step);
    }
    double longest = LONGEST;
    for (double move : direction) {
      longest = Math.max(longest, Math.abs(move));
    }
    return Vectors.scaled(direction, LONGEST / longest);
  }
}
