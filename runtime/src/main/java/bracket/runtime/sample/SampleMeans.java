package bracket.runtime.sample;

import bracket.runtime.sampling.DegreesOfFreedom;
import bracket.runtime.sampling.SamplingDesign;

/** The sampling error of the means within a sample's arms, whatever is averaged. */
public sealed interface SampleMeans permits ArmMeans, StratifiedMeans {
  /** If it is {@code corrected}, may throw {@link TooFewDrawsException}. */
  static SampleMeans of(Sample sample, boolean corrected) {
    return sample.graph().hasCovariates()
        ? new StratifiedMeans(sample, corrected)
        : new ArmMeans(sample, corrected);
  }

  Sample sample();

  /** What is taken to be drawn independently. */
  SamplingDesign design();

  /** From the leverages of each arm's draws. */
  DegreesOfFreedom df();

  /** The {@link Covariance#scores} of the sum, over the arms, of the mean of a value. */
  double[] scores(double[] values);

  /** The scores of an estimate without adjustment, from its derivatives by the rows' counts. */
  double[] scoresOfInfluences(double[] influences);

  /** The effective number of units (Kish's), whatever their clusters, by arm and then by block. */
  double[] effectiveSizes();

  /** That of the cells' probabilities. */
  double[][] cellCovariance();
}
