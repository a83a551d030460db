package bracket.runtime.sampling;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;

/**
 * The two procedures that a plan's {@code subsampling} stands for. Both compare the ends of a bound
 * on subsamples of b out of n units or clusters with those on the whole sample.
 */
public enum SubsamplingRule {
  /**
   * For a real outcome's mean (Politis and Romano 1994). It draws within arms, allows for the
   * subsamples' overlap, and takes the wider of the equal-tailed and the symmetric margin.
   */
  POLITIS_ROMANO {
    @Override
    public Subsampler sampler(SamplingDesign design, int[] arms) {
      return new Resampler(design.counts(), design.clusters(), arms);
    }

    @Override
    public long usualSize(long n) {
      return Math.min(100_000, (long) Math.pow((double) n, EXPONENT));
    }

    // Drawing without replacement shrinks the variance by 1 - b / n.
    @Override
    public double scale(long b, long n) {
      return Math.sqrt((double) b / (n - b));
    }

    @Override
    double margin(double[] inward, double alpha) {
      return Math.max(
          Vectors.quantile(inward, 1 - alpha / 2), Vectors.quantile(sizes(inward), 1 - alpha));
    }

    @Override
    double pValue(double[] inward, double gap, int sides) {
      return Math.min(
              1,
              Math.max(2 * Draws.shareAtLeast(inward, gap), Draws.shareAtLeast(sizes(inward), gap)))
          * sides
          / 2;
    }
  },

  /** For weighting (Huber and Lafférs 2022, Appendix C). It pools the arms, and has equal tails. */
  HUBER_LAFFERS {
    @Override
    public Subsampler sampler(SamplingDesign design, int[] arms) {
      return new PooledSubsampler(design);
    }

    @Override
    public long usualSize(long n) {
      return (long) Math.min(50_000, StrictMath.pow((double) n, EXPONENT) + Tolerance.NEGLIGIBLE);
    }

    @Override
    public double scale(long b, long n) {
      return Math.sqrt((double) b / (double) n);
    }

    // B draws cut the line into B + 1 equally likely parts, which matters when they are few.
    @Override
    double margin(double[] inward, double alpha) {
      return inward[
          inward.length
              - Math.max(1, (int) (alpha / 2 * (inward.length + 1) + Tolerance.NEGLIGIBLE))];
    }

    @Override
    double pValue(double[] inward, double gap, int sides) {
      long beyond = Arrays.stream(inward).filter(deviation -> deviation >= gap).count();
      return Math.min(1, (double) sides * (double) (beyond + 1) / (inward.length + 1));
    }
  };

  private static final double EXPONENT = 0.7;

  public abstract Subsampler sampler(SamplingDesign design, int[] arms);

  public abstract long usualSize(long n);

  /** The factor that rescales a subsample's deviation to the full sample size. */
  public abstract double scale(long b, long n);

  /** How far an interval reaches past an end, given its sorted deviations. */
  abstract double margin(double[] inward, double alpha);

  /** The one- or two-sided p-value of a value that lies {@code gap} outside an end. */
  abstract double pValue(double[] inward, double gap, int sides);

  private static double[] sizes(double[] deviations) {
    return Arrays.stream(deviations).map(Math::abs).sorted().toArray();
  }
}
