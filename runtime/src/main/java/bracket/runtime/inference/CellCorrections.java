package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.Tails;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sample.Sample;
import bracket.runtime.sample.SampleMeans;
import bracket.runtime.sample.SecondStage;
import bracket.runtime.sampling.DegreesOfFreedom;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the cells' covariance needs in a small sample, beyond the leverages of its draws.
 *
 * <p>A thin cell's variance is underestimated just when its count is too low, and an empty cell's
 * is zero. So each cell gets a phantom unit, in the covariance alone. Where one inequality binds
 * and the null needs still more variance than that, a statistic takes Pearson's variance at the
 * fitted distribution, which for one probability gives Wilson's interval.
 *
 * <p>With covariates, an arm here is an arm within one block.
 */
final class CellCorrections {
  /**
   * A phantom's weight. A whole unit costs power in thin tables, and half of one lets the level
   * slip.
   */
  static final double PHANTOM = 0.85;

  /** An arm's empty cells share at most so many phantoms, so that a long domain adds little. */
  static final double EMPTY_PHANTOMS = 4;

  /**
   * A phantom is at least this share of a standard error, or the covariance could not be inverted.
   */
  private static final double LEAST_PHANTOM = 1e-4;

  private final double[] estimate;
  private final double[][] empirical;
  private final DegreesOfFreedom df;
  private final int perArm;
  private final @Nullable UnaryOperator<double[]> tied;

  /** For each arm, its block's share of the population. */
  private final double[] masses;

  private final int blocks;

  /** Each arm's effective number of units, and each cell's phantom's squared share of its arm. */
  private final double[] sizes;

  private final double[] phantoms;

  /** How many times the variance of independent units the cells have, on average; at least one. */
  private final double designEffect;

  CellCorrections(SampleMeans means, double[] estimate, double[][] empirical) {
    this.estimate = estimate;
    this.empirical = empirical;
    Sample sample = means.sample();
    df = means.df();
    tied = sample.second() == null ? null : SecondStage.tied(sample.graph(), estimate);
    perArm = sample.graph().withinBlock().cells();
    blocks = sample.graph().blocks().count();
    sizes = means.effectiveSizes();
    masses =
        IntStream.range(0, sizes.length)
            .mapToDouble(
                arm ->
                    blocks == 1
                        ? 1
                        : Arrays.stream(estimate, arm * perArm, (arm + 1) * perArm).sum())
            .toArray();
    phantoms = new double[estimate.length];
    double found = 0;
    double independent = 0;
    for (int cell = 0; cell < estimate.length; cell++) {
      int first = cell - cell % perArm;
      double size = sizes[cell / perArm];
      double mass = masses[cell / perArm];
      if (mass == 0 || !sample.graph().isPossible(cell)) {
        continue;
      }
      double empty =
          (double)
              IntStream.range(first, first + perArm)
                  .filter(own -> estimate[own] == 0 && sample.graph().isPossible(own))
                  .count();
      double units = estimate[cell] == 0 ? Math.min(1, EMPTY_PHANTOMS / empty) : 1;
      phantoms[cell] =
          mass * mass * PHANTOM * Math.max(units / size, LEAST_PHANTOM * LEAST_PHANTOM) / size;
      found += empirical[cell][cell];
      independent += Math.max(0, estimate[cell] * (mass - estimate[cell])) / size;
    }
    designEffect = found > independent && independent > 0 ? found / independent : 1;
  }

  /** The covariance with the phantoms. */
  double[][] covariance() {
    double[][] covariance = Arrays.stream(empirical).map(double[]::clone).toArray(double[][]::new);
    for (int first = 0; first < estimate.length; first += perArm) {
      double total = Arrays.stream(phantoms, first, first + perArm).sum();
      double mass = masses[first / perArm];
      for (int i = first; i < first + perArm && mass > 0; i++) {
        for (int j = first; j < first + perArm; j++) {
          covariance[i][j] +=
              (i == j ? phantoms[i] : 0)
                  - phantoms[i] * estimate[j] / mass
                  - estimate[i] / mass * phantoms[j]
                  + total * estimate[i] / mass * estimate[j] / mass;
        }
      }
    }
    if (tied != null) {
      // Phantoms must not part what a second randomization holds equal, which would count as
      // degrees of freedom.
      double[][] half = Arrays.stream(covariance).map(tied).toArray(double[][]::new);
      Arrays.setAll(
          covariance, i -> tied.apply(Arrays.stream(half).mapToDouble(row -> row[i]).toArray()));
    }
    return covariance;
  }

  private double mean(double[] form, double[] probabilities, int arm) {
    return IntStream.range(arm * perArm, (arm + 1) * perArm)
            .mapToDouble(cell -> probabilities[cell] * form[cell])
            .sum()
        / (blocks == 1
            ? 1
            : Math.max(
                Tolerance.TINY,
                Arrays.stream(probabilities, arm * perArm, (arm + 1) * perArm).sum()));
  }

  /**
   * An arm's sum of some weights times a form's squared deviations from its mean under some
   * probabilities.
   */
  private double squares(double[] form, double[] probabilities, double[] weights, int arm) {
    double mean = mean(form, probabilities, arm);
    return IntStream.range(arm * perArm, (arm + 1) * perArm)
        .mapToDouble(cell -> weights[cell] * (form[cell] - mean) * (form[cell] - mean))
        .sum();
  }

  /** A form without variance from the cells that are empty in a fitted distribution. */
  double[] withoutEmpty(double[] form, double[] fitted) {
    double[] live = form.clone();
    for (int arm = 0; arm < sizes.length; arm++) {

      double mean = mean(form, fitted, arm);
      for (int cell = arm * perArm; cell < (arm + 1) * perArm; cell++) {
        live[cell] = fitted[cell] < Tolerance.SHARE ? mean : form[cell];
      }
    }
    return live;
  }

  /** How much more variance a form has at a fitted distribution than the phantoms allow for. */
  double excessVariance(double[] form, double[] fitted) {
    double excess = 0;
    for (int arm = 0; arm < sizes.length; arm++) {
      excess +=
          masses[arm] == 0
              ? 0
              : designEffect
                      * masses[arm]
                      * (squares(form, fitted, fitted, arm)
                          - squares(form, estimate, estimate, arm))
                      / sizes[arm]
                  - squares(form, estimate, phantoms, arm);
    }
    return Math.max(0, excess);
  }

  /** The degrees of freedom of the covariance of some forms. */
  double denominatorDf(List<double[]> forms) {
    double[] variances = new double[sizes.length / blocks];
    for (double[] form : forms) {
      double[] parts = new double[variances.length];
      IntStream.range(0, sizes.length).forEach(arm -> parts[arm / blocks] += variance(form, arm));
      double total = Arrays.stream(parts).sum();
      Vectors.add(variances, total > 0 ? 1 / total : 0, parts);
    }
    return df.ofParts(variances);
  }

  private double variance(double[] form, int arm) {
    double mean = mean(form, estimate, arm);
    double variance = 0;
    for (int i = arm * perArm; i < (arm + 1) * perArm; i++) {
      for (int j = arm * perArm; j < (arm + 1) * perArm; j++) {
        variance += (form[i] - mean) * empirical[i][j] * (form[j] - mean);
      }
    }
    return Math.max(0, variance) + squares(form, estimate, phantoms, arm);
  }

  /** A distance above this has a statistic that is rejected, whatever binds. */
  double ceiling(int rank, double alpha, double allowance) {
    double fewest = df.fewest();
    double critical =
        (Tails.quantile(statistic -> Tails.hotelling(statistic, rank, fewest), alpha) + allowance)
            * (1 + allowance / fewest);
    // Pearson's variance can bring a distance down to about its square root.
    return Math.pow(2 * designEffect * critical, 2) * perArm;
  }
}
