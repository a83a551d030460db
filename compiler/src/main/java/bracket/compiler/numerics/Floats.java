package bracket.compiler.numerics;

import java.math.BigDecimal;
import java.util.stream.DoubleStream;

/** Undoes single-precision storage, in which 0.1 becomes 0.100000001490116. */
public final class Floats {
  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  private Floats() {}

  /**
   * The decimal of at most six digits that a float stands for, if there is one; otherwise its exact
   * value. Every such decimal has a float of its own, so order and ties are kept.
   */
  public static double widen(float stored) {
    double exact = stored;
    for (double scale : POWERS) {
      if (Math.abs(exact) * scale >= 1e5) {
        double decimal = Math.rint(exact * scale) / scale;
        return (float) decimal == stored ? decimal : exact;
      }
    }
    return exact + 0.0;
  }

  /** What a plan's short decimal becomes in a file that once held it as a float. */
  public static double stored(double written) {
    return Double.isFinite(written)
            && written != Math.rint(written)
            && BigDecimal.valueOf(written).precision() <= 7
        ? (float) written
        : written;
  }

  /** Equality up to rounding, but exact for whole numbers, which may be identifiers. */
  public static boolean same(double a, double b) {
    return a == b
        || (Double.isFinite(a - b)
            && Math.abs(a - b) <= Tolerance.SAME * Math.max(Math.abs(a), Math.abs(b))
            && (a != Math.rint(a) || b != Math.rint(b)));
  }
}
