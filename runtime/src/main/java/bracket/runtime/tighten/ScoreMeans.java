package bracket.runtime.tighten;

import bracket.runtime.learning.Split;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.DegreesOfFreedom;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.EndTest;
import bracket.runtime.sampling.Leverage;
import bracket.runtime.sampling.SamplingDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Averages units' scores. The residuals are averaged within each arm, by weights that sum to one
 * there, and their variance is corrected for few clusters as that of any arm's mean is.
 */
final class ScoreMeans {
  /** About the critical value of an interval's end. */
  static final double CRITICAL = 1.7;

  private final Assignment assignment;
  private final Sample sample;
  private final int[] arms;
  private final int folds;
  private final double total;
  private final double[] inverse;
  private final double[] armTotals;
  private final double[] armSizes;
  private final double[] inflation;
  private final DegreesOfFreedom df;

  /** Why the sample cannot show its error, if it cannot. */
  private final @Nullable String saturated;

  ScoreMeans(Assignment assignment, int folds) {
    this.assignment = assignment;
    this.folds = folds;
    sample = assignment.sample();
    arms = sample.arms();
    total = Vectors.dot(sample.counts(), sample.weights());
    inverse = assignment.inverseWeights();
    armTotals = sample.withWeights(inverse).armSizes();
    armSizes = new double[armTotals.length];
    inflation = new double[arms.length];
    List<Leverage> leverages = new ArrayList<>();
    String why = null;
    for (int arm = 0; arm < armTotals.length; arm++) {
      int own = arm;
      int[] rows = IntStream.range(0, arms.length).filter(row -> arms[row] == own).toArray();
      armSizes[arm] =
          EffectiveSize.of(SamplingDesign.of(sample.counts(), inverse, new int[0]), rows);
      Leverage leverage = new Leverage(sample, rows, inverse, null);
      leverages.add(leverage);
      leverage.inflate(inflation);
      why =
          leverage.isSaturated()
              ? sample.graph().armName(arm) + " has a single " + sample.drawn()
              : why;
    }
    saturated = why;
    df = new DegreesOfFreedom(leverages);
  }

  /** Refuses a sample in which some arm has no other draw to learn from. */
  void checkDraws() {
    if (saturated != null) {
      throw new UnsolvedException(saturated);
    }
  }

  ScoreMean constant(double value) {
    return new ScoreMean(
        value,
        new double[sample.isClustered() ? sample.clusterCount() : arms.length],
        new double[sample.graph().withinBlock().allCells()]);
  }

  double fewestDf() {
    return df.fewest();
  }

  /**
   * For each fold, the candidate whose scores in the split's other folds give the highest end of an
   * interval.
   */
  int[] choose(List<FoldPrediction> all, List<List<UnitScores>> candidates) {
    int[] chosen = new int[all.size()];
    double[] highest = new double[all.size()];
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    double origin = Arrays.stream(candidates.get(0).get(0).predicted()).findFirst().orElse(0);
    for (int candidate = 0; candidate < candidates.size(); candidate++) {
      double[][] sums = new double[all.size()][];
      for (int k = 0; k < sums.length; k++) {
        sums[k] = moments(all.get(k).fold(), candidates.get(candidate).get(k), origin);
      }
      for (int k = 0; k < sums.length; k++) {
        double[] others = new double[3];
        for (int j = k - k % folds; j < k - k % folds + folds; j++) {
          Vectors.add(others, j == k ? 0 : 1, sums[j]);
        }
        double mean = others[1] / others[0];
        double end =
            mean
                - CRITICAL
                    * Math.sqrt(Math.max(0, others[2] / others[0] - mean * mean) / sample.units());
        if (end > highest[k]) {
          highest[k] = end;
          chosen[k] = candidate;
        }
      }
    }
    return chosen;
  }

  private double[] moments(Split.Fold fold, UnitScores scores, double origin) {
    double[] sums = new double[3];
    for (int i = 0; i < fold.rows().length; i++) {
      int row = fold.rows()[i];
      double weight = fold.units()[i] * sample.weights()[row];
      double score = scores.predicted()[i] - origin + scores.residuals()[i] / assignment.own(row);
      sums[0] += weight;
      sums[1] += weight * score;
      sums[2] += weight * score * score;
    }
    return sums;
  }

  /**
   * The mean of each fold's scores. A unit's score is first averaged over the splits, which keeps
   * it valid.
   */
  ScoreMean of(List<FoldPrediction> all, List<UnitScores> byFold) {
    double splits = (double) all.size() / folds;
    double origin =
        byFold.stream()
            .flatMapToDouble(own -> Arrays.stream(own.predicted()))
            .findFirst()
            .orElseThrow();
    UnitScores byRow = UnitScores.zero(arms.length, byFold.get(0).deviations().length);
    for (int k = 0; k < all.size(); k++) {
      Split.Fold fold = all.get(k).fold();
      for (int i = 0; i < fold.rows().length; i++) {
        double share = fold.units()[i] / sample.counts()[fold.rows()[i]] / splits;
        byRow.predicted()[fold.rows()[i]] += share * (byFold.get(k).predicted()[i] - origin);
        byRow.residuals()[fold.rows()[i]] += share * byFold.get(k).residuals()[i];
      }
      Vectors.add(byRow.deviations(), 1 / (total * splits), byFold.get(k).deviations());
    }
    double predicted = 0;
    double[] residuals = new double[armTotals.length];
    for (int row = 0; row < arms.length; row++) {
      predicted += sample.counts()[row] * sample.weights()[row] * byRow.predicted()[row] / total;
      residuals[arms[row]] +=
          sample.counts()[row] * inverse[row] * byRow.residuals()[row] / armTotals[arms[row]];
    }
    double factor = Math.sqrt(Covariance.usualFactor(sample));
    double[] influences = new double[arms.length];
    for (int row = 0; row < arms.length; row++) {
      influences[row] =
          factor * sample.weights()[row] * (byRow.predicted()[row] - predicted) / total
              + inflation[row]
                  * inverse[row]
                  * (byRow.residuals()[row] - residuals[arms[row]])
                  / armTotals[arms[row]];
    }
    double[] phantoms = byRow.deviations();
    Arrays.setAll(
        phantoms, cell -> phantoms[cell] / armSizes[cell * armSizes.length / phantoms.length]);
    return new ScoreMean(
        origin + predicted + Arrays.stream(residuals).sum(),
        Covariance.scores(sample, influences, 1),
        phantoms);
  }

  /** The test of values below a lower end, for bounds so many standard errors wide. */
  EndTest test(ScoreMean end, double width) {
    double se = end.se();
    double drawn = Vectors.norm(end.scores());
    double denominatorDf = Math.min(df.ofScores(end.scores()), sample.independent() - 1);
    double cubes = Arrays.stream(end.phantoms()).map(phantom -> Math.pow(phantom / se, 3)).sum();
    double skewness =
        drawn == 0
            ? 0
            : Math.pow(drawn / se, 3)
                * EndTest.beyondChance(
                    -Covariance.skewness(sample, end.scores()), sample, denominatorDf);
    return EndTest.regular(denominatorDf, width, se == 0 ? 0 : skewness - cubes);
  }
}
