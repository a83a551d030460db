package bracket.runtime.numerics;

import java.util.ArrayList;
import java.util.List;

/** A subspace that grows one vector at a time, held as an orthonormal basis. */
public final class Subspace {
  private final int size;
  private final double tolerance;
  private final List<double[]> basis = new ArrayList<>();

  /** A vector within {@code tolerance} of the subspace is taken to be in it. */
  public Subspace(int size, double tolerance) {
    this.size = size;
    this.tolerance = tolerance;
  }

  public Subspace copy() {
    Subspace copy = new Subspace(size, tolerance);
    copy.basis.addAll(basis);
    return copy;
  }

  public List<double[]> basis() {
    return basis;
  }

  public int dimension() {
    return basis.size();
  }

  /** The component orthogonal to the subspace, by Gram-Schmidt: twice is enough (Kahan). */
  public double[] rest(double[] vector) {
    double[] rest = vector.clone();
    for (int pass = 0; pass < 2; pass++) {
      for (double[] direction : basis) {
        double along = Vectors.dot(direction, rest);
        if (along != 0) {
          Vectors.add(rest, -along, direction);
        }
      }
    }
    return rest;
  }

  public boolean add(double[] vector) {
    double[] rest = rest(vector);
    double norm = Vectors.norm(rest);
    return norm > tolerance && basis.size() < size && basis.add(Vectors.scaled(rest, 1 / norm));
  }

  /** An orthonormal basis of what is normal to the subspace, or its first {@code most} vectors. */
  public List<double[]> complement(int most) {
    Subspace whole = copy();
    double[] covered = new double[size];
    int counted = 0;
    while (whole.dimension() < size && whole.dimension() - dimension() < most) {
      for (; counted < whole.dimension(); counted++) {
        double[] direction = whole.basis.get(counted);
        for (int i = 0; i < size; i++) {
          covered[i] += direction[i] * direction[i];
        }
      }
      int furthest = 0;
      for (int i = 1; i < size; i++) {
        furthest = covered[i] < covered[furthest] ? i : furthest;
      }
      whole.add(Vectors.unit(size, furthest));
    }
    return whole.basis.subList(dimension(), whole.dimension());
  }
}
