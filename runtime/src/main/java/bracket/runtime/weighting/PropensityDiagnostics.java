package bracket.runtime.weighting;

import bracket.compiler.weighting.PotentialMean;
import bracket.compiler.weighting.Score;
import bracket.compiler.weighting.Weighting;
import bracket.grammar.source.Suggestions;
import bracket.runtime.numerics.BinaryFit;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.WeightingSummary;
import bracket.runtime.sample.ScoreOverlap;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.SamplingDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Describes the propensity models and the weights, and warns of separation, poor overlap,
 * collinearity and extreme weights.
 */
record PropensityDiagnostics(Weighting plan, Propensities models, List<Arm> arms) {

  private static final int PERCENTILES = 100;
  private static final double EXTREME = 10;
  private static final double POOR_OVERLAP = 0.01;
  private static final double THIN = 0.25;
  private static final double RARE_EVENTS = 3;

  List<WeightingSummary.ScoreModel> scores() {
    return models.fits().keySet().stream().map(this::describe).toList();
  }

  private WeightingSummary.ScoreModel describe(Score score) {
    WeightingData data = models.data();
    WeightedRows units = data.units();
    BinaryFit fit = models.fit(score);
    int[] design = models.design(score);
    return new WeightingSummary.ScoreModel(
        plan.assumption(score),
        plan.roles().formula(score),
        design.length,
        fit.deviance(),
        fit.converged(),
        Arrays.stream(data.offered(score))
            .filter(j -> Arrays.binarySearch(design, j) < 0)
            .mapToObj(j -> data.regressors().get(j).name())
            .toList(),
        Arrays.stream(design)
            .mapToObj(data.regressors()::get)
            .filter(WeightingData.Regressor::isRare)
            .map(WeightingData.Regressor::name)
            .toList(),
        count(units.counts(), i -> fit.miss()[i] == 0),
        Stream.of(0, 1)
            .map(yes -> overlap(score, yes))
            .filter(group -> group.units() > 0)
            .toList());
  }

  private WeightingSummary.Overlap overlap(Score score, int yes) {
    WeightedRows units = models.data().units();
    double[] scores = yes == 1 ? models.fit(score).hit() : models.fit(score).miss();
    IntPredicate within = i -> units.response(score)[i] == 2 * yes - 1;
    int[] rows = IntStream.range(0, units.rows()).filter(within).toArray();
    return ScoreOverlap.of(
        score == Score.SELECTION
            ? Objects.requireNonNull(plan.roles().selection()).name() + " = " + yes
            : plan.roles().arm(yes),
        Vectors.pick(units.counts(), rows),
        Vectors.pick(units.mass(), rows),
        Vectors.pick(scores, rows));
  }

  List<WeightingSummary.Weights> weights() {
    return plan.means().stream().flatMap(mean -> describe(mean).stream()).toList();
  }

  private Optional<WeightingSummary.Weights> describe(PotentialMean mean) {
    Arm arm = arms.get(mean.arm()).of(mean);
    double[] each = arm.weights(mean.isCrossed(), ArmEntropies.NONE, false);
    Arrays.setAll(each, i -> each[i] * arm.mass[i] / arm.counts[i]);
    double total = IntStream.range(0, each.length).mapToDouble(i -> arm.counts[i] * each[i]).sum();
    if (!(total > 0)) {
      return Optional.empty();
    }
    Arrays.setAll(each, i -> each[i] / total);
    long units = count(arm.counts, i -> true);
    return Optional.of(
        new WeightingSummary.Weights(
            plan.roles().formula(mean),
            arm.bounds(mean.isCrossed(), ArmEntropies.NONE).range().lower(),
            units,
            1
                / IntStream.range(0, each.length)
                    .mapToDouble(i -> arm.counts[i] * each[i] * each[i])
                    .sum(),
            Arrays.stream(each).max().orElseThrow(),
            count(arm.counts, i -> each[i] * (double) units > EXTREME),
            concentration(each, arm.counts, (double) units)));
  }

  private static List<Double> concentration(double[] shares, double[] counts, double units) {
    List<Double> curve = new ArrayList<>();
    double passed = 0;
    double held = 0;
    for (int i :
        IntStream.range(0, shares.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -shares[i]))
            .toList()) {
      while (curve.size() < PERCENTILES
          && units * (curve.size() + 1) / PERCENTILES <= passed + counts[i]) {
        curve.add(rounded(held + (units * (curve.size() + 1) / PERCENTILES - passed) * shares[i]));
      }
      passed += counts[i];
      held += counts[i] * shares[i];
    }
    return curve;
  }

  long trimmed() {
    WeightedRows units = models.data().units();
    return count(units.counts(), i -> units.seen()[i] > 0)
        - arms.stream().mapToLong(arm -> count(arm.counts, i -> true)).sum();
  }

  /** Warns of few clusters among the units with an outcome. */
  List<String> clusters() {
    WeightedRows units = models.data().units();
    double[] weights =
        IntStream.range(0, units.rows())
            .mapToDouble(i -> units.seen()[i] > 0 ? units.mass()[i] / units.counts()[i] : 0)
            .toArray();
    return EffectiveSize.ofClusters(
        SamplingDesign.of(units.counts(), weights, models.data().clusters()),
        IntStream.range(0, units.rows()).map(units::arm).toArray(),
        plan.roles()::arm);
  }

  /** What makes subsampling miss its level in this sample. */
  List<String> againstSubsampling() {
    List<String> reasons =
        new ArrayList<>(clusters().isEmpty() ? List.of() : List.of(EffectiveSize.FEW_CLUSTERS));
    // A subsample of n^0.7 units must usually hold several of the outcomes that differ from the
    // rest.
    double share = Math.pow(models.data().design().units(), -0.3);
    if (arms.stream().anyMatch(arm -> arm.rows() > 0 && share * unusual(arm) < RARE_EVENTS)) {
      reasons.add("a rare outcome");
    }
    return reasons;
  }

  /** How many of an arm's units have an outcome other than its median. */
  private static double unusual(Arm arm) {
    double left = Arrays.stream(arm.counts).sum() / 2;
    int row = 0;
    while (left > arm.counts[row]) {
      left -= arm.counts[row++];
    }
    double median = arm.outcomes[row];
    return (double) count(arm.counts, i -> arm.outcomes[i] != median);
  }

  List<String> warnings(WeightingSummary summary) {
    List<String> warnings = new ArrayList<>();
    List<String> collinear =
        summary.models().stream().flatMap(m -> m.collinear().stream()).distinct().toList();
    if (!collinear.isEmpty()) {
      warnings.add(
          "Left out of the propensity models, as constant or collinear with earlier columns: "
              + Suggestions.list(collinear)
              + ".");
    }
    List<String> rare =
        summary.models().stream().flatMap(m -> m.rare().stream()).distinct().toList();
    if (!rare.isEmpty()) {
      warnings.add(
          "Rare indicators, with fewer than 10 units on one side, make the weights unsteady: "
              + Suggestions.list(rare)
              + ".");
    }
    models.fits().forEach((score, fit) -> warnings.addAll(support(score, fit, summary.trim())));
    for (WeightingSummary.Weights weights : summary.weights()) {
      if (weights.effectiveSize() < THIN * (double) weights.units()) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "Extreme weights leave %s an effective sample size of %,.0f, of %,d units.",
                weights.mean(),
                weights.effectiveSize(),
                weights.units()));
      }
    }
    return warnings;
  }

  /** Warns where common support, the paper's Assumption A4, fails or nearly does. */
  private List<String> support(Score score, BinaryFit fit, double trim) {
    WeightedRows units = models.data().units();
    String formula = plan.roles().formula(score);
    boolean isSelection = score == Score.SELECTION;
    long sure = count(units.counts(), i -> fit.miss()[i] == 0);
    long lost =
        count(units.counts(), i -> fit.miss()[i] == 0 && (!isSelection || units.seen()[i] < 0));
    long near =
        count(
            units.counts(),
            i -> {
              double chance = units.response(score)[i] > 0 ? fit.hit()[i] : fit.miss()[i];
              return fit.miss()[i] > 0
                  && (chance < POOR_OVERLAP || (!isSelection && chance > 1 - POOR_OVERLAP));
            });
    List<String> warnings = new ArrayList<>();
    if (sure > 0) {
      warnings.add(
          "Separation: "
              + formula
              + " is exactly 0 or 1 for "
              + sure
              + " units, and no entropy moves it."
              + (lost == 0
                  ? ""
                  : " Common support fails for "
                      + lost
                      + " of them, whom weighting cannot represent."
                      + " Merge rare categories, or leave these units out with 'where'."));
    }
    if (near > 0 && trim < POOR_OVERLAP) {
      warnings.add(
          "Poor overlap: "
              + formula
              + " is within 0.01 of "
              + (isSelection ? "0" : "0 or 1")
              + " for "
              + near
              + " units. To leave them out of the means, write: inference { trim 0.01 }");
    }
    return warnings;
  }

  private static long count(double[] counts, IntPredicate which) {
    return IntStream.range(0, counts.length).filter(which).mapToLong(i -> (long) counts[i]).sum();
  }

  private static double rounded(double share) {
    return Math.rint(share * 1e6) / 1e6;
  }
}
