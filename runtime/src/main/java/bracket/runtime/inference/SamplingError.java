package bracket.runtime.inference;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.StratifiedMeans;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.EndTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * The sampling error of the estimate that some dual prices give, in a model with covariates. Unlike
 * the distance between reweightings, it has the noise in the blocks' and arms' shares, and the
 * correlation between blocks that share clusters.
 *
 * @param plainSe without the phantoms
 * @param skewness positive if the long tail points to where the estimate is lower
 */
record SamplingError(double se, double plainSe, double df, double skewness, double[] scores) {
  /**
   * For the prices that take the sample from one point to another, per unit of the target's price.
   */
  static SamplingError between(
      StratifiedProgram program, CutPool.Point from, CutPool.Point to, double price) {
    List<SegmentCut> cuts = new ArrayList<>();
    for (int segment = 0; segment < program.segments().size(); segment++) {
      SegmentCut sum = program.segments().get(segment).constant(0);
      for (int sign = -1; sign <= 1; sign += 2) {
        SegmentProjection own = (sign < 0 ? from : to).of(segment);
        for (int k = 0; k < own.cuts().size(); k++) {
          sum = sum.plus(sign * own.weights()[k] / price, own.cuts().get(k));
        }
      }
      cuts.add(sum);
    }
    return of(program, cuts, to);
  }

  /** For a cut in each segment. The noise in the blocks' shares is taken at a point. */
  static SamplingError of(StratifiedProgram program, List<SegmentCut> cuts, CutPool.Point at) {
    Map<Integer, StratifiedMeans.Statistic> statistics = new TreeMap<>();
    List<double[]> phantoms = new ArrayList<>();
    DoubleStream.Builder variances = DoubleStream.builder();
    for (int segment = 0; segment < cuts.size(); segment++) {
      SegmentSample sample = program.segments().get(segment);
      SegmentCut cut = cuts.get(segment);
      for (int b = 0; b < sample.blocks().size(); b++) {
        StratifiedMeans.Block block = sample.blocks().get(b);
        double[] values = new double[block.rows().length];
        double[] slopes = new double[block.armShares().length];
        double[] scores = new double[sample.reweighting(b).size()];
        double constant = 0;
        double level = (cut.at(at.of(segment).z()) - cut.mean()) / sample.mass();
        for (SegmentCut.Source source : cut.sources()) {
          constant += source.weight() * source.constant();
          SegmentCut.BlockPrices own = source.blocks().get(b);
          if (own != null) {
            Vectors.add(values, source.weight(), own.prices().values());
            Vectors.add(slopes, source.weight(), own.armSlopes());
            Vectors.add(scores, source.weight() * block.share(), own.prices().scores());
            level += source.weight() * own.prices().mean();
          }
        }
        double each = constant / slopes.length;
        Arrays.setAll(values, row -> values[row] + each);
        statistics.put(
            block.number(), new StratifiedMeans.Statistic(values, level + constant, slopes));
        phantoms.add(Arrays.copyOfRange(scores, sample.reweighting(b).draws(), scores.length));
        variances.add(Vectors.dot(scores, scores));
      }
    }
    return of(
        program.means(),
        program.means().scores(List.copyOf(statistics.values())),
        phantoms,
        variances.build().toArray());
  }

  /** The blocks share one set of phantoms, each by its part in the variance. */
  private static SamplingError of(
      StratifiedMeans means,
      StratifiedMeans.Scores scores,
      List<double[]> phantoms,
      double[] variances) {
    double total = Arrays.stream(variances).sum();
    double variance = scores.variance();
    double cubes = 0;
    for (int b = 0; b < variances.length && total > 0; b++) {
      for (double score : phantoms.get(b)) {
        variance += variances[b] / total * score * score;
        cubes += variances[b] / total * score * score * score;
      }
    }
    double se = Math.sqrt(variance);
    double drawn = Vectors.norm(scores.byDraw());
    double skewness =
        se == 0
            ? 0
            : Math.pow(drawn / se, 3)
                    * EndTest.beyondChance(
                        -Covariance.skewness(means.design(), scores.byDraw()),
                        means.design(),
                        scores.df())
                - cubes / (se * variance);
    return new SamplingError(
        se,
        Math.sqrt(scores.variance()),
        scores.df(),
        skewness,
        DoubleStream.concat(Arrays.stream(scores.byDraw()), Arrays.stream(scores.byBlock()))
            .toArray());
  }
}
