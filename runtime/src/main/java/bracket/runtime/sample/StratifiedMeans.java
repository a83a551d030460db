package bracket.runtime.sample;

import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.DegreesOfFreedom;
import bracket.runtime.sampling.Leverage;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The sampling error of post-stratified means: those within each block's arms, weighted by the
 * blocks' shares. It has the {@link ArmMeans} of each block, and the noise in the shares
 * themselves.
 *
 * <p>A block in which an arm rests on one draw shows no error of its own. It then counts as a
 * single draw, whose distance from the other blocks shows the error instead.
 */
public final class StratifiedMeans implements SampleMeans {
  private final Sample sample;
  private final List<Block> blocks = new ArrayList<>();
  private final double total;
  private final double factor;
  private final DegreesOfFreedom df;

  /**
   * One block that has units.
   *
   * @param means by its own draws or, if it is saturated, by its units
   * @param isSaturated whether some arm of it rests on a single draw
   */
  public record Block(
      int number,
      int[] rows,
      double share,
      double[] armShares,
      ArmMeans means,
      boolean isSaturated) {}

  /**
   * A statistic within one block: the sum of its arms' means of some values.
   *
   * @param level its value in the population at which the noise in the block's share is taken
   * @param armSlopes its derivatives by the arms' shares within the block
   */
  public record Statistic(double[] values, double level, double[] armSlopes) {}

  /** Scores by draw, then by saturated block, with the degrees of freedom of their variance. */
  public record Scores(double[] byDraw, double[] byBlock, double df) {
    public double variance() {
      return Vectors.dot(byDraw, byDraw) + Vectors.dot(byBlock, byBlock);
    }
  }

  public StratifiedMeans(Sample sample, boolean corrected) {
    this.sample = sample;
    total = Vectors.dot(sample.counts(), sample.weights());
    factor = corrected ? 1 : Covariance.usualFactor(sample);
    sample.rowsByBlock().forEach((number, rows) -> blocks.add(block(number, rows, corrected)));
    if (blocks.size() == 1 && blocks.get(0).isSaturated) {
      throw new TooFewDrawsException(
          "where "
              + sample.graph().blocks().name(blocks.get(0).number)
              + ", an arm rests on a single "
              + sample.drawn()
              + ", which cannot show its sampling error");
    }
    df = corrected ? new DegreesOfFreedom(leverages()) : DegreesOfFreedom.INFINITE;
  }

  private Block block(int number, int[] rows, boolean corrected) {
    Sample own = sample.block(rows);
    double[] sizes = own.armSizes();
    double mass = Arrays.stream(sizes).sum();
    Optional<ArmMeans> means = unsaturated(own, corrected);
    Sample units =
        new Sample(
            own.graph(),
            own.cells(),
            own.counts(),
            own.weights(),
            new int[0],
            own.outcomes(),
            own.adjustment());
    return new Block(
        number,
        rows,
        mass / total,
        Vectors.scaled(sizes, 1 / mass),
        means.or(() -> unsaturated(units, corrected)).orElseGet(() -> new ArmMeans(units, false)),
        means.isEmpty());
  }

  private static Optional<ArmMeans> unsaturated(Sample own, boolean corrected) {
    try {
      return Optional.of(new ArmMeans(own, corrected))
          .filter(means -> means.design() instanceof Sample);
    } catch (TooFewDrawsException saturated) {
      return Optional.empty();
    }
  }

  /**
   * For each arm, over the blocks that are not saturated. A draw's leverage is that in its blocks.
   */
  private List<Leverage> leverages() {
    double[] weights = new double[sample.rows()];
    double[] lost = new double[sample.rows()];
    for (Block block : blocks) {
      for (int i = 0; i < block.rows.length && !block.isSaturated; i++) {
        int row = block.rows[i];
        weights[row] =
            sample.counts()[row] == 0
                ? 0
                : block.share * block.means.shares()[i] / sample.counts()[row];
        lost[row] = 1 - 1 / Math.pow(block.means.inflation()[i], 2);
      }
    }
    List<Leverage> leverages = new ArrayList<>();
    for (int arm = 0; arm < sample.graph().arms(); arm++) {
      int own = arm;
      int[] rows =
          IntStream.range(0, weights.length)
              .filter(row -> weights[row] != 0 && sample.arm(row) == own)
              .toArray();
      double[] byDraw = new double[sample.isClustered() ? sample.clusterCount() : weights.length];
      double[] squares = new double[byDraw.length];
      for (int row : rows) {
        double square = sample.counts()[row] * weights[row] * weights[row];
        byDraw[draw(row)] += square * lost[row];
        squares[draw(row)] += square;
      }
      Arrays.setAll(byDraw, draw -> squares[draw] == 0 ? 0 : byDraw[draw] / squares[draw]);
      if (rows.length > 0) {
        leverages.add(new Leverage(sample, rows, weights, byDraw));
      }
    }
    return leverages;
  }

  private int draw(int row) {
    return sample.isClustered() ? sample.clusters()[row] : row;
  }

  public List<Block> blocks() {
    return blocks;
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public SamplingDesign design() {
    return sample;
  }

  @Override
  public DegreesOfFreedom df() {
    return df;
  }

  /**
   * The scores of the sum of a statistic for each of the {@link #blocks}, weighted by their shares.
   */
  public Scores scores(List<Statistic> statistics) {
    double overall =
        IntStream.range(0, blocks.size())
            .mapToDouble(b -> blocks.get(b).share * statistics.get(b).level)
            .sum();
    double spread = Math.sqrt(Covariance.usualFactor(sample) / factor);
    double[] influences = new double[sample.rows()];
    DoubleStream.Builder byBlock = DoubleStream.builder();
    double variance = 0;
    double unsteadiness = 0;
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      Statistic statistic = statistics.get(b);
      if (block.isSaturated) {
        byBlock.add(
            block.share
                * (Arrays.stream(block.means.means(statistic.values)).sum() - overall)
                / Math.sqrt(1 - block.share));
        continue;
      }
      double[] within = block.means.influences(statistic.values);
      double[] own = Covariance.scores(block.means.design(), within, block.share);
      double part = Vectors.dot(own, own);
      variance += part;
      unsteadiness += part == 0 ? 0 : part * part / block.means.df().ofScores(own);
      double centre = statistic.level - overall - Vectors.dot(statistic.armSlopes, block.armShares);
      for (int i = 0; i < within.length; i++) {
        int row = block.rows[i];
        influences[row] =
            block.share * within[i]
                + spread
                    * sample.weights()[row]
                    / total
                    * (centre + statistic.armSlopes[sample.arm(row)]);
      }
    }
    double[] byDraw = Covariance.scores(sample, influences, Math.sqrt(factor));
    // The blocks' own degrees of freedom add up, but to no more than the draws that they share.
    double drawn =
        Math.min(
            df.ofScores(byDraw),
            unsteadiness > 0 ? variance * variance / unsteadiness : Double.POSITIVE_INFINITY);
    double[] saturated = byBlock.build().toArray();
    double first = Vectors.dot(byDraw, byDraw);
    double second = Vectors.dot(saturated, saturated);
    return new Scores(
        byDraw,
        saturated,
        second == 0
            ? drawn
            : Math.pow(first + second, 2)
                / (first * first / drawn + second * second / Math.max(1, saturated.length - 1)));
  }

  @Override
  public double[] scores(double[] values) {
    requireUnsaturated();
    return scores(
            blocks.stream()
                .map(
                    block -> {
                      double[] own = Vectors.pick(values, block.rows);
                      return new Statistic(
                          own,
                          Arrays.stream(block.means.means(own)).sum(),
                          new double[block.armShares.length]);
                    })
                .toList())
        .byDraw;
  }

  private void requireUnsaturated() {
    blocks.stream()
        .filter(Block::isSaturated)
        .findFirst()
        .ifPresent(
            block -> {
              throw new TooFewDrawsException(
                  "where "
                      + sample.graph().blocks().name(block.number)
                      + ", an arm rests on a single "
                      + sample.drawn()
                      + ", which only the analytic method can allow for");
            });
  }

  @Override
  public double[] scoresOfInfluences(double[] influences) {
    requireUnsaturated();
    double[] inflated = influences.clone();
    for (Block block : blocks) {
      IntStream.range(0, block.rows.length)
          .forEach(i -> inflated[block.rows[i]] *= block.means.inflation()[i]);
    }
    return Covariance.scores(sample, inflated, Math.sqrt(factor));
  }

  @Override
  public double[] effectiveSizes() {
    int count = sample.graph().blocks().count();
    double[] sizes = new double[sample.graph().arms() * count];
    for (Block block : blocks) {
      double[] own = block.means.effectiveSizes();
      IntStream.range(0, own.length).forEach(arm -> sizes[arm * count + block.number] = own[arm]);
    }
    return sizes;
  }

  @Override
  public double[][] cellCovariance() {
    Sample merged = sample.merged();
    if (merged.rows() < sample.rows()) {
      return new StratifiedMeans(merged, factor == 1).cellCovariance();
    }
    List<double[]> scores =
        IntStream.range(0, sample.graph().allCells())
            .mapToObj(
                cell ->
                    scores(
                        Arrays.stream(sample.cells())
                            .mapToDouble(own -> own == cell ? 1 : 0)
                            .toArray()))
            .toList();
    return scores.stream().map(cell -> Vectors.times(scores, cell)).toArray(double[][]::new);
  }
}
