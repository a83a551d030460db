package bracket.runtime.numerics;

import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds how far from an accepted point a p-value last falls to alpha. It uses regula falsi,
 * safeguarded by bisection, on sqrt(-log p), which is nearly linear in the distance.
 */
public final class Crossing {
  public static final double FURTHEST = 0x1p20;

  /** A resolution that is more than this share of the distance itself is too coarse. */
  private static final double COARSE = 0.01;

  /**
   * How finely a distance is found: to a {@code share} of itself, or to {@code usual} if that is
   * larger and still small beside it, and never below {@code least}.
   */
  public record Resolution(double share, double usual, double least) {
    double at(double distance) {
      return Math.max(share * distance, usual <= COARSE * distance ? usual : least);
    }
  }

  private final DoubleUnaryOperator pValue;
  private final double alpha;
  private double inside;
  private double outside;
  private double insideScore;
  private double outsideScore;

  public Crossing(DoubleUnaryOperator pValue, double alpha) {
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
   * The first rejected distance past all that are accepted; zero if nothing was. The search goes on
   * from any accepted distance that is found {@code beyond} a rejected one.
   */
  public double find(double room, Resolution resolution, DoubleFunction<OptionalDouble> beyond) {
    while (true) {
      while (accepts(Math.min(room, Math.max(1, 2 * inside)))) {
        if (inside > FURTHEST && Double.isInfinite(room)) {
          return room;
        }
      }
      narrow(resolution);
      double edge = outside;
      OptionalDouble further = beyond.apply(edge);
      if (further.isEmpty() || !accepts(further.getAsDouble())) {
        return inside == 0 ? 0 : edge;
      }
    }
  }

  private void narrow(Resolution resolution) {
    double before = Double.POSITIVE_INFINITY;
    double earlier = before;
    boolean accepted = false;
    while (outside - inside > resolution.at(outside)) {
      double width = outside - inside;
      double aim = inside + width * insideScore / (insideScore - outsideScore);
      // Overshooting the root slightly keeps one end of the bracket from stalling.
      aim += (accepted ? 0.45 : -0.45) * resolution.at(aim);
      boolean trusted =
          Double.isFinite(outsideScore) && width < earlier / 2 && aim > inside && aim < outside;
      earlier = before;
      before = width;
      accepted = accepts(trusted ? aim : inside + width / 2);
    }
  }
}
