package bracket.runtime.numerics;

/**
 * A fitted propensity model.
 *
 * @param hit each row's probability of the response that it has
 * @param miss one minus that, to full precision; exactly zero for a separated row
 * @param isCollinear whether some column was spanned by the others
 */
public record BinaryFit(
    double[] coefficients,
    double[] hit,
    double[] miss,
    double deviance,
    boolean converged,
    boolean isCollinear,
    boolean isSeparated) {

  /** A warm start for a similar model; zeros under separation, where the coefficients diverge. */
  public double[] start() {
    return isSeparated ? new double[coefficients.length] : coefficients.clone();
  }
}
