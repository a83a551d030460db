package bracket.compiler.estimates;

import bracket.compiler.numerics.Tolerance;

/**
 * The cone spanned by (x1, y1) and (x2, y2). With those vectors as the basis it is the positive
 * quadrant, so a point lies in it or in its negative just if its coordinates agree in sign (Miller,
 * Molinari and Stoye 2024, Section 4).
 */
public record Cone(double x1, double y1, double x2, double y2) {

  public boolean isFlat() {
    return !Double.isFinite(1 / determinant()) || !Double.isFinite(determinant());
  }

  private double determinant() {
    return Arithmetic.sum(x1 * y2, -x2 * y1);
  }

  public double[] coordinates(double x, double y) {
    return new double[] {
      Arithmetic.sum(y2 * x, -x2 * y) / determinant() + 0.0,
      Arithmetic.sum(x1 * y, -y1 * x) / determinant() + 0.0
    };
  }

  /** The point with these coordinates. */
  public double[] point(double first, double second) {
    return new double[] {first * x1 + second * x2, first * y1 + second * y2};
  }

  /** The coordinates' standard errors, and their correlation. */
  public record Spread(double first, double second, double correlation) {}

  /** Each coordinate's error is a combination of two independent standard normals. */
  public Spread spread(double seX, double seY, double correlation) {
    double[] shared = coordinates(seX, correlation * seY);
    double[] own = coordinates(0, Math.sqrt(1 - correlation * correlation) * seY);
    double first = StrictMath.hypot(shared[0], own[0]);
    double second = StrictMath.hypot(shared[1], own[1]);
    double cosine = shared[0] / first * (shared[1] / second) + own[0] / first * (own[1] / second);
    return new Spread(
        first, second, Math.abs(cosine) < Tolerance.SAME ? 0 : Math.max(-1, Math.min(1, cosine)));
  }
}
