package bracket.runtime.inference;

import bracket.compiler.model.Graph;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Program;
import bracket.compiler.program.Tangent;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.ArmMeans;
import bracket.runtime.sample.GroupedRows;
import bracket.runtime.sample.Sample;
import bracket.runtime.sample.SharedMargin;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.EndTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which the analytic method may move a sample: by reweighting its draws, and by giving
 * a share to phantom units, without which what is only rare would be taken as impossible. A vector
 * of scores, or a move, has an entry for each draw and then one for each phantom.
 */
final class Reweighting {
  private final ArmMeans means;
  private final Sample sample;
  private final int draws;

  /** Each phantom's cell, and the share of its arm that a move of one gives it. */
  private final int[] phantoms;

  private final double[] steps;
  private final double[] probabilities;

  /** What makes overlapping samples agree; every move is then made from there. */
  private @Nullable Pooling pooling;

  /**
   * {@code units} has the weight of each cell's phantom; one in an occupied cell is like its units.
   */
  Reweighting(ArmMeans means, double[] units) {
    this.means = means;
    sample = means.sample();
    draws = means.design().isClustered() ? means.design().clusterCount() : sample.rows();
    phantoms = IntStream.range(0, units.length).filter(cell -> units[cell] > 0).toArray();
    double[] sizes = phantoms.length == 0 ? new double[0] : means.effectiveSizes();
    steps =
        Arrays.stream(phantoms)
            .mapToDouble(cell -> Math.sqrt(units[cell]) / sizes[arm(cell)])
            .toArray();
    probabilities = phantoms.length == 0 ? new double[0] : cellSums(means.shares());
  }

  /**
   * With a phantom in each arm in which nobody's outcome is unseen. There is none if an outcome has
   * no range, since one unseen value would then make every mean infinite.
   */
  static Reweighting forAttrition(ArmMeans means, AdmissibleTypes admissible) {
    Graph graph = means.sample().graph();
    double[] units = new double[graph.allCells()];
    if (!graph.realOutcomes().isEmpty()
        && graph.realOutcomes().stream().allMatch(outcome -> outcome.range().isBounded())) {
      Arrays.setAll(units, cell -> !graph.showsRealValue(cell) && admissible.canShow(cell) ? 1 : 0);
      Arrays.stream(means.sample().cells()).forEach(cell -> units[cell] = 0);
    }
    return new Reweighting(means, units);
  }

  /** Starts from where the samples agree on some margins, if they can be pooled. */
  Optional<Pooling> pool(List<SharedMargin> margins) {
    List<Prices> differences =
        margins.stream()
            .map(
                margin ->
                    of(
                        margin.values(sample),
                        margin.outcome() < 0 ? margin.signs() : new double[margin.signs().length]))
            .toList();
    pooling =
        Pooling.of(
                differences.stream().map(Prices::scores).toList(),
                differences.stream().mapToDouble(Prices::mean).toArray(),
                means.df().fewest())
            .orElse(null);
    return Optional.ofNullable(pooling);
  }

  /** The length of a vector of scores. */
  int size() {
    return draws + phantoms.length;
  }

  int draws() {
    return draws;
  }

  private int arm(int cell) {
    return cell / sample.graph().cells();
  }

  private double[] cellSums(double[] byRow) {
    double[] sums = new double[sample.graph().allCells()];
    for (int row = 0; row < byRow.length; row++) {
      sums[sample.cells()[row]] += byRow[row];
    }
    return sums;
  }

  /** The sum of the arms' means of a value that each row has, and its scores. */
  record Prices(double[] values, double mean, double[] scores) {}

  /** For a program's dual prices. */
  Prices of(Program program, double[] prices, double scale) {
    int allCells = sample.graph().allCells();
    int[] empty = Arrays.stream(phantoms).filter(cell -> probabilities[cell] == 0).toArray();
    double[] own = Tangent.byUnit(program, prices, allCells, empty, new double[empty.length][0]);
    double[] ofEmpty = new double[allCells];
    IntStream.range(0, empty.length).forEach(k -> ofEmpty[empty[k]] = scale * own[k]);
    return of(
        Vectors.scaled(
            Tangent.byUnit(program, prices, allCells, sample.cells(), sample.outcomes()), scale),
        ofEmpty);
  }

  /** For a multiple of one cell's probability. */
  Prices ofCell(int cell, double multiple) {
    return of(
        Arrays.stream(sample.cells()).mapToDouble(own -> own == cell ? multiple : 0).toArray(),
        Vectors.scaled(Vectors.unit(sample.graph().allCells(), cell), multiple));
  }

  private Prices of(double[] values, double[] ofEmpty) {
    double[] byArm = means.means(values);
    double[] scores = Arrays.copyOf(means.scores(values), size());
    double[] weighted = new double[phantoms.length == 0 ? 0 : values.length];
    Arrays.setAll(weighted, row -> means.shares()[row] * (values[row] - byArm[sample.arm(row)]));
    double[] sums = cellSums(weighted);
    for (int k = 0; k < phantoms.length; k++) {
      int cell = phantoms[k];
      scores[draws + k] =
          steps[k]
              * (probabilities[cell] == 0
                  ? ofEmpty[cell] - byArm[arm(cell)]
                  : sums[cell] / probabilities[cell]);
    }
    double mean = Arrays.stream(byArm).sum();
    return pooling == null
        ? new Prices(values, mean, scores)
        : new Prices(values, mean + Vectors.dot(scores, pooling.move()), pooling.rest(scores));
  }

  /** The rows' shares after a move. Those of the empty cells are put in {@code empty}. */
  private double[] shares(double[] own, Map<Integer, Double> empty) {
    double[] move = pooling == null ? own : pooling.rest(own);
    if (pooling != null) {
      Vectors.add(move, 1, pooling.move());
    }
    double[] shares = means.reweighted(move);
    double[] growth = new double[sample.graph().allCells()];
    double[] taken = new double[sample.graph().arms()];
    for (int k = 0; k < phantoms.length; k++) {
      double share = move[draws + k] * steps[k];
      taken[arm(phantoms[k])] += share;
      if (probabilities[phantoms[k]] == 0) {
        empty.put(phantoms[k], share);
      } else {
        growth[phantoms[k]] = share / probabilities[phantoms[k]];
      }
    }
    for (int row = 0; row < shares.length && phantoms.length > 0; row++) {
      shares[row] += (growth[sample.cells()[row]] - taken[sample.arm(row)]) * means.shares()[row];
    }
    return shares;
  }

  /** The cells' probabilities after a move, which may be negative. */
  double[] probabilities(double[] move) {
    Map<Integer, Double> empty = new TreeMap<>();
    double[] sums = cellSums(shares(move, empty));
    empty.forEach((cell, share) -> sums[cell] = share);
    return sums;
  }

  /** The distribution after a move. */
  ObservedDistribution moved(GroupedRows rows, double[] move, double[] armShares) {
    Map<Integer, Double> empty = new TreeMap<>();
    return rows.distribution(shares(move, empty), empty, armShares);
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
