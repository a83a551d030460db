package bracket.runtime.lp;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Program;
import bracket.compiler.program.Scaling;
import bracket.runtime.numerics.UnsolvedException;
import java.util.Locale;

/**
 * How well a program's optimum is known, in the user's units.
 *
 * @param unit what the tolerances that verified it are relative to
 * @param gross the sum of the absolute values of its terms, which scales its rounding error
 */
public record Accuracy(double unit, double gross) {
  /**
   * An optimum is refused if its rounding error exceeds this share of its size, or of a typical
   * one.
   */
  private static final double LOST = 1e-3;

  public static Accuracy of(Program program, Solution solution) {
    double scale = Math.abs(program.scale());
    return program.unit() == 1
        ? new Accuracy(scale * Math.max(1, Math.abs(solution.cost())), 0)
        : new Accuracy(scale * program.unit() * solution.size(), scale * solution.grossCost());
  }

  /** Two numbers that are no further apart than this cannot be told from each other. */
  public double error() {
    return Tolerance.FEASIBILITY * unit + Tolerance.ROUNDING * gross;
  }

  /** Rounds an optimum to its reliable digits, and fails if too few are left. */
  public double round(double value) {
    double rounding = Tolerance.ROUNDING * gross;
    if (rounding > LOST * Math.max(Math.abs(value), unit / Scaling.WIDE)) {
      throw new UnsolvedException(
          "precision is lost: the answer is what is left when terms as large as "
              + String.format(Locale.ROOT, "%.0e", gross)
              + " cancel; look for a stray code in the data, or narrow the outcome's range");
    }
    return Math.abs(value) <= rounding ? 0 : Tolerance.round(value, Math.max(unit, gross / 1e3));
  }
}
