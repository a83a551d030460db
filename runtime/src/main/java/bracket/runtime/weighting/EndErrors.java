package bracket.runtime.weighting;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.PotentialMean;
import bracket.compiler.weighting.Score;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.DegreesOfFreedom;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.EndTest;
import bracket.runtime.sampling.Leverage;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.sampling.TooFewDrawsException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The sampling error of the ends of weighted bounds, from their influence functions. These include
 * the error of the fitted scores. Entropies, and which units are trimmed, are taken as fixed.
 */
final class EndErrors {
  private final Weighting plan;
  private final Propensities models;
  private final List<Arm> arms;
  private final SamplingDesign design;
  private final Map<Score, UnaryOperator<double[]>> effects = new ConcurrentHashMap<>();

  /** The outcome's possible values in order: its domain's or, for a real one, those seen. */
  private final double[] values;

  private final int coefficients;

  /** How many regressors are constant within clusters, and so each cost a degree of freedom. */
  private final int clusterLevel;

  /**
   * One end's error.
   *
   * @param thinSe the standard error with a phantom unit at each mean's next outcome outward, which
   *     keeps an event that was not seen from being taken as impossible
   */
  record EndError(double se, double thinSe, double skewness, double df) {}

  EndErrors(Weighting plan, Propensities models, List<Arm> arms) {
    this.plan = plan;
    this.models = models;
    this.arms = arms;
    design = models.data().design();
    Domain domain = plan.roles().outcome().domain();
    values =
        (domain instanceof Domain.Numbers numbers
                ? Arrays.stream(numbers.values())
                : plan.roles().outcome().isReal()
                    ? arms.stream().flatMapToDouble(arm -> Arrays.stream(arm.outcomes))
                    : IntStream.range(0, domain.size()).asDoubleStream())
            .sorted()
            .toArray();
    int[] regressors =
        models.fits().keySet().stream()
            .flatMapToInt(score -> Arrays.stream(models.design(score)))
            .distinct()
            .toArray();
    coefficients = regressors.length;
    clusterLevel =
        (int)
            Arrays.stream(regressors)
                .filter(
                    j ->
                        models.data().regressors().get(j).predictor() != null
                            && isClusterLevel(models.data().units().columns()[j]))
                .count();
  }

  private boolean isClusterLevel(double[] column) {
    int[] clusters = design.clusters();
    double[] last = new double[design.clusterCount()];
    IntStream.range(0, clusters.length).forEach(row -> last[clusters[row]] = column[row]);
    return clusters.length > 0
        && IntStream.range(0, clusters.length).allMatch(row -> last[clusters[row]] == column[row]);
  }

  /** The least or greatest value that a contrast could have. */
  double limit(Contrast target, boolean upper) {
    Variable outcome = plan.roles().outcome();
    double low = outcome.isReal() ? outcome.range().low() : values[0];
    double high = outcome.isReal() ? outcome.range().high() : values[values.length - 1];
    return target.constant()
        + target.means().stream()
            .mapToDouble(
                mean -> target.multiple(mean) * ((target.multiple(mean) > 0) == upper ? high : low))
            .sum();
  }

  /** No weight of the query may lack a ceiling. */
  EndError of(Query query, boolean upper, boolean corrected) {
    Contrast target = query.target();
    double[] influences = new double[design.rows()];
    double[] inflation = new double[design.rows()];
    Arrays.fill(inflation, 1);
    Map<Score, double[]> derivatives = new EnumMap<>(Score.class);
    List<Leverage> leverages = new ArrayList<>();
    DoubleStream.Builder phantoms = DoubleStream.builder();
    for (int side = 0; side < 2; side++) {
      double[] allSizes = new double[design.rows()];
      int shown = side;
      List<Integer> populations =
          target.means().stream()
              .filter(mean -> mean.arm() == shown)
              .map(PotentialMean::among)
              .distinct()
              .toList();
      for (int among : populations) {
        Arm arm = arms.get(side).of(new PotentialMean(side, false, among));
        double[] multiples =
            Vectors.scaled(
                new double[] {
                  target.multiple(new PotentialMean(side, false, among)),
                  target.multiple(new PotentialMean(side, true, among))
                },
                upper ? 1 : -1);
        ExtremeWeights weights =
            new ExtremeWeights(
                arm,
                query.entropies().get(side),
                multiples,
                target.isJoint() && query.isCoupled(side));
        double[] own = weights.influences(arm);
        double[] sizes = bySampleRow(arm, weights.sizes());
        Vectors.add(allSizes, 1, sizes);
        Vectors.add(influences, 1, bySampleRow(arm, own));
        for (Score score : models.fits().keySet().stream().filter(target::reads).toList()) {
          double[] change =
              Vectors.minus(weights.influences(arm.nudged(score, Tolerance.LOOSE)), own);
          double[] sums = derivatives.computeIfAbsent(score, first -> new double[design.rows()]);
          IntStream.range(0, change.length)
              .forEach(i -> sums[arm.entering[i]] += arm.mass[i] * change[i] / Tolerance.LOOSE);
        }

        double size =
            EffectiveSize.of(SamplingDesign.of(design.counts(), sizes, new int[0]), arm.entering);
        for (int k = 0; k < 2; k++) {
          phantoms.add(
              Math.abs(multiples[k]) * stepOutward(weights.mean(k), multiples[k] > 0) / size);
        }
      }
      if (corrected && !populations.isEmpty()) {
        leverages.add(leverage(side, allSizes, inflation));
      }
    }
    derivatives.forEach(
        (score, sums) -> {
          double[] effect = effects.computeIfAbsent(score, models::estimationEffect).apply(sums);
          Arrays.setAll(influences, row -> influences[row] + effect[row] / design.counts()[row]);
        });
    Arrays.setAll(influences, row -> influences[row] * inflation[row]);
    return error(
        Covariance.scores(
            design,
            influences,
            Math.sqrt(corrected ? forRegressors() : Covariance.usualFactor(design))),
        phantoms.build().toArray(),
        leverages);
  }

  private EndError error(double[] scores, double[] phantoms, List<Leverage> leverages) {
    double se = Vectors.norm(scores);
    double thinSe = Math.hypot(se, Vectors.norm(phantoms));
    double skewness =
        thinSe == 0
            ? 0
            : Covariance.skewness(design, scores) * Math.pow(se / thinSe, 3)
                + Arrays.stream(phantoms).map(score -> Math.pow(score / thinSe, 3)).sum();
    double df = new DegreesOfFreedom(leverages).ofScores(scores);
    return new EndError(
        se,
        thinSe,
        EndTest.beyondChance(skewness, design, df),
        Math.max(1, df * (1 - clusterLevel / design.independent())));
  }

  private Leverage leverage(int side, double[] sizes, double[] inflation) {
    Leverage leverage = new Leverage(design, arms.get(side).entering, sizes, null);
    if (leverage.isSaturated()) {
      throw new TooFewDrawsException(
          "the results for "
              + plan.roles().arm(side)
              + " rest on a single "
              + design.drawn()
              + ", which cannot show its sampling error");
    }
    leverage.inflate(inflation);
    return leverage;
  }

  /**
   * The factor n / (n - k) for the fitted coefficients, and its like for those of whole clusters.
   */
  private double forRegressors() {
    double units = design.units() - 2;
    double draws = design.independent() - 2;
    if (coefficients - 1 >= units || (clusterLevel > 0 && clusterLevel >= draws)) {
      throw new TooFewDrawsException(
          "there are too few "
              + design.drawn()
              + "s for the number of regressors to show any sampling error");
    }
    return units
        / (units - Math.max(0, coefficients - 1))
        * (clusterLevel == 0 ? 1 : draws / (draws - clusterLevel));
  }

  /** Values for a mass of one in an arm's rows, as values for one unit in the sample's. */
  private double[] bySampleRow(Arm arm, double[] own) {
    double[] all = new double[design.rows()];
    for (int i = 0; i < own.length; i++) {
      all[arm.entering[i]] = own[i] * design.weights()[arm.entering[i]];
    }
    return all;
  }

  /**
   * The distance from a mean to the next possible outcome above or below it; zero if there is none.
   */
  private double stepOutward(double mean, boolean above) {
    int place = Arrays.binarySearch(values, above ? Math.nextUp(mean) : Math.nextDown(mean));
    place = place >= 0 ? place : above ? -place - 1 : -place - 2;
    return place < 0 || place == values.length ? 0 : Math.abs(values[place] - mean);
  }
}
