package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * The point of a cone nearest to a target, after a linear map: Wolfe's (1976) minimum-norm method
 * in Lawson and Hanson's form for cones, with columns from the hypothesis's oracle.
 *
 * <p>ojAlgo's quadratic solvers do not converge on these problems from three values a variable, and
 * could not take generated columns.
 */
final class NearestPoint {
  private static final int CANDIDATES = 12;

  private final Generators cone;
  private final BitSet barred;
  private final List<double[]> map;
  private final double floor;
  private final List<Column> support = new ArrayList<>();
  // The images of the support are Q R; both are held by columns.
  private final List<double[]> q = new ArrayList<>();
  private final List<double[]> r = new ArrayList<>();
  private final double[] amounts;
  private double[] target = new double[0];
  private double[] residual = new double[0];

  /** A column enters only if its inner product with the residual exceeds {@code floor}. */
  NearestPoint(Generators cone, BitSet barred, List<double[]> map, double floor) {
    this.cone = cone;
    this.barred = barred;
    this.map = map;
    this.floor = floor;
    amounts = new double[map.size() + 1];
  }

  List<Column> support() {
    return support;
  }

  double amount(int place) {
    return amounts[place];
  }

  /** The nearest point itself, before the map. */
  double[] point() {
    double[] point = new double[cone.rows()];
    for (int j = 0; j < support.size(); j++) {
      support.get(j).addTo(point, amounts[j]);
    }
    return point;
  }

  /** Goes on from the last support, tries the {@code hints} first, and returns the residual. */
  double[] solve(double[] newTarget, List<Column> hints) {
    target = newTarget;
    settle();
    hints.stream()
        .filter(column -> Arrays.stream(column.rows()).noneMatch(barred::get))
        .forEach(column -> append(column, image(column)));
    settle();
    for (int round = 0; round < 200 + 100 * map.size(); round++) {
      double[] direction = Vectors.combine(map, residual, cone.rows());
      List<Column> candidates = new ArrayList<>(cone.furthest(direction, barred, CANDIDATES));
      candidates.sort(Comparator.comparingDouble(column -> -column.dot(direction)));
      boolean moved = false;
      for (Column column : candidates) {
        moved |= column.dot(direction) > floor && improve(column);
      }
      if (!moved) {
        return residual;
      }
    }
    throw new UnsolvedException("the search for the nearest allowed distribution did not settle");
  }

  private double[] image(Column column) {
    double[] image = new double[map.size()];
    for (int i = 0; i < image.length; i++) {
      image[i] = column.dot(map.get(i));
    }
    return image;
  }

  private boolean improve(Column column) {
    double[] image = image(column);
    double noise =
        Vectors.norm(image)
            * (Tolerance.LAST_DIGIT * Vectors.norm(residual)
                + Tolerance.SUM * Vectors.norm(target));
    if (Vectors.dot(image, residual) <= floor + noise || !append(column, image)) {
      return false;
    }
    double[] before = residual;
    settle();
    return Vectors.norm(Vectors.minus(before, residual)) > Tolerance.SAME * Vectors.norm(target);
  }

  /** Adds a column at zero and updates the QR factors, unless the support already spans it. */
  private boolean append(Column column, double[] image) {
    double[] rest = image.clone();
    double[] coordinates = new double[map.size() + 1];
    orthogonalise(rest, coordinates);
    orthogonalise(rest, coordinates);
    double norm = Vectors.norm(rest);
    if (norm <= Tolerance.WORKING * Vectors.norm(image) || q.size() == map.size()) {
      return false;
    }
    coordinates[q.size()] = norm;
    amounts[q.size()] = 0;
    q.add(Vectors.scaled(rest, 1 / norm));
    r.add(coordinates);
    return support.add(column);
  }

  private void orthogonalise(double[] vector, double[] coordinates) {
    for (int j = 0; j < q.size(); j++) {
      double along = Vectors.dot(q.get(j), vector);
      coordinates[j] += along;
      Vectors.add(vector, -along, q.get(j));
    }
  }

  /** Moves toward the least-squares amounts, dropping each column whose amount reaches zero. */
  private void settle() {
    while (true) {
      double[] best = new double[q.size()];
      residual = target.clone();
      orthogonalise(residual, best);
      for (int j = best.length - 1; j >= 0; j--) {
        double[] column = r.get(j);
        best[j] /= column[j];
        for (int i = 0; i < j; i++) {
          best[i] -= best[j] * column[i];
        }
      }
      int blocking = -1;
      double step = 1;
      for (int j = 0; j < best.length; j++) {
        double room = amounts[j] <= 0 ? 0 : amounts[j] / (amounts[j] - best[j]);
        if (best[j] <= 0
            && (blocking < 0 || room < step || (room == step && best[j] < best[blocking]))) {
          blocking = j;
          step = room;
        }
      }
      for (int j = 0; j < best.length; j++) {
        amounts[j] += step * (best[j] - amounts[j]);
      }
      if (blocking < 0) {
        orthogonalise(residual, best);
        return;
      }
      remove(blocking);
    }
  }

  /** Drops a column, and makes R triangular again by Givens rotations. */
  private void remove(int place) {
    support.remove(place);
    r.remove(place);
    System.arraycopy(amounts, place + 1, amounts, place, r.size() - place);
    for (int j = place; j < r.size(); j++) {
      double length = Math.sqrt(r.get(j)[j] * r.get(j)[j] + r.get(j)[j + 1] * r.get(j)[j + 1]);
      double cos = r.get(j)[j] / length;
      double sin = r.get(j)[j + 1] / length;
      for (int k = j; k < r.size(); k++) {
        double[] column = r.get(k);
        double upper = column[j];
        column[j] = cos * upper + sin * column[j + 1];
        column[j + 1] = cos * column[j + 1] - sin * upper;
      }
      double[] first = q.get(j);
      double[] second = q.get(j + 1);
      for (int i = 0; i < first.length; i++) {
        double upper = first[i];
        first[i] = cos * upper + sin * second[i];
        second[i] = cos * second[i] - sin * upper;
      }
    }
    q.remove(q.size() - 1);
  }
}
