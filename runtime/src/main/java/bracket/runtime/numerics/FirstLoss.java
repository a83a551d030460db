package bracket.runtime.numerics;

import java.util.function.DoubleFunction;

/**
 * Finds where a margin first falls to zero, though it may rise again later, as the distance from an
 * interval's end to a threshold does. It bisects recursively, left half first, and skips a
 * subinterval only when the margins seen suggest no zero in it.
 *
 * <p>Cox-Shi's interval also has narrow spikes: where one binding constraint gives way to another,
 * both bind for a while and the degrees of freedom are higher. Those lie at kinks, so a kink is
 * bisected further wherever a spike could take the margin to zero.
 *
 * @param scanned every part is halved this many times
 * @param halvings the part that holds the first loss is halved this many times
 */
public record FirstLoss(DoubleFunction<Margin> margin, int scanned, int halvings) {
  /** Extra halvings for the first subinterval, and for any whose margin comes near zero. */
  private static final int CLOSER = 3;

  /**
   * Where a spike could take the margin to zero, subintervals are halved to the width FINE, or to
   * FINEST at a kink.
   */
  private static final double FINE = 0.008;

  private static final double FINEST = 0.00025;

  /**
   * How far a conclusion is from being lost.
   *
   * @param value positive while it holds
   * @param spike how much a spike could take from that
   */
  public record Margin(double value, double spike) {
    public static final Margin LOST = new Margin(Double.NEGATIVE_INFINITY, 0);
  }

  private record Point(double at, double margin, double spike) {
    boolean isLost() {
      return margin <= 0;
    }
  }

  /** What halving a part showed: how much the margin changes over a half, and whether it bends. */
  private record Shape(double change, boolean isKinked) {
    static Shape of(Point left, Point middle, Point right) {
      double first = middle.margin - left.margin;
      double second = right.margin - middle.margin;
      if (!Double.isFinite(first + second)) {
        return new Shape(Double.isFinite(first) ? Math.abs(first) : 0, false);
      }
      double change = Math.max(Math.abs(first), Math.abs(second));
      return new Shape(change, Math.abs(first - second) > change / 4 + middle.spike / 200);
    }
  }

  /**
   * The first point at which the margin is lost, or infinity. If {@code lostAtEnd}, it is not
   * evaluated at {@code to}.
   */
  public double find(double from, double to, boolean lostAtEnd) {
    Point start = point(from);
    return start.isLost()
        ? from
        : search(
            start,
            lostAtEnd ? new Point(to, Margin.LOST.value, 0) : point(to),
            0,
            new Shape(0, false),
            true);
  }

  private Point point(double at) {
    Margin found = margin.apply(at);
    return new Point(at, found.value, found.spike);
  }

  private double search(Point left, Point right, int depth, Shape around, boolean isFirst) {
    if (depth == halvings
        || !(right.isLost() || mayHideLoss(left, right, depth, around, isFirst))) {
      return right.isLost() ? right.at : Double.POSITIVE_INFINITY;
    }
    Point middle = point((left.at + right.at) / 2);
    Shape shape = Shape.of(left, middle, right);
    double found = search(left, middle, depth + 1, shape, isFirst);
    return Double.isFinite(found) ? found : search(middle, right, depth + 1, shape, false);
  }

  private boolean mayHideLoss(Point left, Point right, int depth, Shape around, boolean isFirst) {
    boolean isNear = isFirst || left.margin + right.margin < 2 * around.change;
    // Where the margin does not move at all, the relaxation no longer binds.
    boolean spikeIsEnough =
        (left.margin < left.spike || right.margin < right.spike) && left.margin != right.margin;
    return depth < scanned + (isNear ? CLOSER : 0)
        || (spikeIsEnough && right.at - left.at > (around.isKinked ? FINEST : FINE));
  }
}
