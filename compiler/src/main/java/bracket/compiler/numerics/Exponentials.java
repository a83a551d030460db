package bracket.compiler.numerics;

/**
 * The exponential and the logarithm to about twelve digits, by plain arithmetic. Math's differ
 * between platforms, and StrictMath's take several times as long.
 */
public final class Exponentials {
  private static final double LN2 = 0.6931471805599453;
  private static final double ROOT2 = 1.4142135623730951;

  private Exponentials() {}

  public static double exp(double x) {
    if (!(x > -700 && x < 700)) {
      return x < 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    long twos = (long) (x / LN2 + 1024.5) - 1024;
    double r = x - twos * LN2;
    double series =
        1
            + r
                * (1
                    + r
                        * (1.0 / 2
                            + r
                                * (1.0 / 6
                                    + r
                                        * (1.0 / 24
                                            + r
                                                * (1.0 / 120
                                                    + r
                                                        * (1.0 / 720
                                                            + r
                                                                * (1.0 / 5040
                                                                    + r
                                                                        * (1.0 / 40320
                                                                            + r
                                                                                * (1.0 / 362880
                                                                                    + r
                                                                                        / 3628800)))))))));
    return series * Double.longBitsToDouble((twos + 1023) << 52);
  }

  /** For a positive, normal number. */
  public static double log(double x) {
    long bits = Double.doubleToRawLongBits(x * ROOT2);
    long twos = (bits >>> 52) - 1023;
    double near = x * Double.longBitsToDouble((1023 - twos) << 52);
    double s = (near - 1) / (near + 1);
    double q = s * s;
    return twos * LN2
        + 2
            * s
            * (1
                + q
                    * (1.0 / 3
                        + q
                            * (1.0 / 5
                                + q
                                    * (1.0 / 7
                                        + q
                                            * (1.0 / 9
                                                + q * (1.0 / 11 + q * (1.0 / 13 + q / 15)))))));
  }
}
