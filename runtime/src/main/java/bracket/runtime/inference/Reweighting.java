package bracket.runtime.inference;

import bracket.compiler.model.Graph;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.program.Tangent;
import bracket.runtime.lp.Solution;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.GroupedRows;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.EndTest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/**
 * The ways in which the analytic method may move a sample: by reweighting its draws, and by giving
 * a share to a phantom unit in each arm in which nobody's outcome is unseen.
 *
 * <p>Without the phantom, attrition that is only rare would be taken as impossible. There is none
 * if an outcome has no range, since one unseen value would then make every mean infinite. A vector
 * of scores, or a move, has an entry for each draw and then one for each phantom.
 */
final class Reweighting {
  private final ArmMeans means;
  private final Sample sample;
  private final int draws;
  private final int[] phantoms;

  /** Each arm's effective number of units. */
  private final double[] sizes;

  Reweighting(ArmMeans means, AdmissibleTypes admissible) {
    this.means = means;
    sample = means.sample();
    Graph graph = sample.graph();
    draws = means.design().isClustered() ? means.design().clusterCount() : sample.rows();
    BitSet empty = new BitSet();
    if (graph.realOutcomes().stream().allMatch(outcome -> outcome.range().isBounded())) {
      admissible.listedProfiles().stream()
          .flatMapToInt(profile -> Arrays.stream(profile.cells()))
          .filter(cell -> graph.levelIn(cell, graph.realOutcomes().get(0)) == Graph.UNSEEN)
          .forEach(empty::set);
      Arrays.stream(sample.cells()).forEach(empty::clear);
    }
    phantoms = empty.stream().toArray();
    sizes = phantoms.length == 0 ? new double[0] : means.effectiveSizes();
  }

  /** The length of a vector of scores. */
  int size() {
    return draws + phantoms.length;
  }

  private int arm(int phantom) {
    return phantoms[phantom] / sample.graph().cells();
  }

  /** The sum of the arms' means of a program's dual prices, and its scores. */
  record Prices(double mean, double[] scores) {}

  Prices of(Program program, Solution solution) {
    int allCells = sample.graph().allCells();
    double scale = Math.abs(program.scale());
    double[] values =
        Vectors.scaled(
            Tangent.byUnit(program, solution.prices(), allCells, sample.cells(), sample.outcomes()),
            scale);
    double[] byArm = means.means(values);
    double[] scores = Arrays.copyOf(means.scores(values), size());
    double[] own =
        Tangent.byUnit(
            program, solution.prices(), allCells, phantoms, new double[phantoms.length][0]);
    for (int k = 0; k < phantoms.length; k++) {
      scores[draws + k] = (scale * own[k] - byArm[arm(k)]) / sizes[arm(k)];
    }
    return new Prices(Arrays.stream(byArm).sum(), scores);
  }

  /** The distribution after a move. */
  ObservedDistribution moved(GroupedRows rows, double[] move, double[] armShares) {
    double[] shares = means.reweighted(move);
    Map<Integer, Double> unseen = new TreeMap<>();
    for (int k = 0; k < phantoms.length; k++) {
      double share = move[draws + k] / sizes[arm(k)];
      unseen.put(phantoms[k], share);
      for (int row = 0; row < shares.length; row++) {
        shares[row] -= sample.arm(row) == arm(k) ? share * means.shares()[row] : 0;
      }
    }
    return rows.distribution(shares, unseen, armShares);
  }

  /** The degrees of freedom of the variance along a move. */
  double df(double[] move) {
    return means.df().ofScores(Arrays.copyOf(move, draws));
  }

  /** The skewness of the estimate whose scores lie along a move, beyond what chance gives. */
  double skewness(double[] move, double df) {
    double length = Vectors.norm(move);
    double[] own = Arrays.copyOf(move, draws);
    return length == 0
        ? 0
        : Math.pow(Vectors.norm(own) / length, 3)
                * EndTest.beyondChance(Covariance.skewness(means.design(), own), means.design(), df)
            + Arrays.stream(move, draws, size()).map(score -> Math.pow(score / length, 3)).sum();
  }
}
