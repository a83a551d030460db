package bracket.compiler.program;

/**
 * How a row or an objective is scaled. Both numbers are powers of two, so scaling by them is exact.
 *
 * @param divisor brings its largest entry near one
 * @param unit what its tolerances are relative to, after that. It is one unless the row is
 *     <em>wide</em>: its largest entry, such as an outlier or the end of a range, dwarfs the
 *     differences that can decide the answer.
 */
public record Scaling(double divisor, double unit) {
  /** Up to this ratio of the largest entry to a typical difference, a row is not wide. */
  public static final double WIDE = 256;

  static Scaling of(double largest, double typical) {
    double divisor = largest == 0 || (largest >= 1.0 / 16 && largest <= 16) ? 1 : power(largest);
    return new Scaling(divisor, largest <= WIDE * typical ? 1 : power(WIDE * typical / largest));
  }

  private static double power(double size) {
    return Math.scalb(1.0, Math.getExponent(size));
  }
}
