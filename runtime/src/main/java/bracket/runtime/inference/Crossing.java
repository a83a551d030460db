package bracket.runtime.inference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds how far from an accepted point a p-value last falls to alpha. It keeps a bracket as
 * bisection does, but aims by the root of minus the log p-value, which is nearly linear in the
 * distance.
 */
final class Crossing {
  private static final double FURTHEST = 0x1p20;

  private final DoubleUnaryOperator pValue;
  private final double alpha;
  private double inside;
  private double outside;
  private double insideScore;
  private double outsideScore;

  Crossing(DoubleUnaryOperator pValue, double alpha) {
    this.pValue = pValue;
    this.alpha = alpha;
    insideScore = score(0.5);
  }

  private double score(double p) {
    return Math.sqrt(-Math.log(p)) - Math.sqrt(-Math.log(alpha));
  }

  /** Tests a distance, and moves an end of the bracket there. */
  private boolean accepts(double distance) {
    double p = pValue.applyAsDouble(distance);
    if (p > alpha) {
      inside = distance;
      insideScore = score(p);
    } else {
      outside = distance;
      outsideScore = score(p);
    }
    return p > alpha;
  }

  /**
   * The first rejected distance, to within the larger of {@code finest} and a {@code share} of
   * itself; zero if nothing was accepted. The search goes on from any accepted multiple among the
   * probes.
   */
  double find(double room, double finest, double share, double[] probes) {
    while (true) {
      while (accepts(Math.min(room, Math.max(1, 2 * inside)))) {
        if (inside > FURTHEST && Double.isInfinite(room)) {
          return room;
        }
      }
      narrow(finest, share);
      double edge = outside;
      if (Arrays.stream(probes).noneMatch(factor -> accepts(factor * edge))) {
        return inside == 0 ? 0 : edge;
      }
    }
  }

  private void narrow(double finest, double share) {
    double before = Double.POSITIVE_INFINITY;
    double earlier = before;
    boolean accepted = false;
    while (outside - inside > Math.max(finest, share * outside)) {
      double width = outside - inside;
      double aim = inside + width * insideScore / (insideScore - outsideScore);
      // Aiming a little past the root, from the end last moved, brings the other end in.
      aim += (accepted ? 0.45 : -0.45) * Math.max(finest, share * aim);
      boolean trusted =
          Double.isFinite(outsideScore) && width < earlier / 2 && aim > inside && aim < outside;
      earlier = before;
      before = width;
      accepted = accepts(trusted ? aim : inside + width / 2);
    }
  }
}
