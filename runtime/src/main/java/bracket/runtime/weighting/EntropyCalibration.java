package bracket.runtime.weighting;

import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Entropy;
import bracket.compiler.weighting.PotentialMean;
import bracket.compiler.weighting.Predictor;
import bracket.compiler.weighting.Relaxation;
import bracket.compiler.weighting.Score;
import bracket.compiler.weighting.Weighting;
import bracket.runtime.numerics.BinaryFit;
import bracket.runtime.results.Finding;
import bracket.runtime.results.WeightingSummary;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns entropies into numbers (Huber and Lafférs 2022, Appendix A.1): the mean, over the units
 * that enter an arm's means, of |p' - p| / sqrt(p (1 - p)), where p' comes from a changed model.
 * Separated units have no such ratio, and are left out.
 */
final class EntropyCalibration {
  private final Weighting plan;
  private final Propensities models;
  private final Workers workers;
  private final List<int[]> entering;
  private final Map<Score, Map<Predictor, Change>> omissions = new EnumMap<>(Score.class);
  private final Map<Score, Map<Entropy, Change>> used = new EnumMap<>(Score.class);
  private final Map<Score, Map<String, List<Change>>> rankings = new EnumMap<>(Score.class);

  /**
   * What a change of model does to a score. All is NaN if the changed model could not be fitted.
   *
   * @param deviance the rise in deviance
   */
  record Change(@Nullable Predictor omitted, double deviance, List<Double> entropy) {
    String name() {
      return Objects.requireNonNull(omitted).name();
    }
  }

  EntropyCalibration(Weighting plan, Propensities models, Workers workers) {
    this.plan = plan;
    this.models = models;
    this.workers = workers;
    entering =
        Stream.of(0, 1)
            .map(arm -> models.entering(models.data().units(), models.fits(), arm))
            .toList();
  }

  Query query(Contrast target, Relaxation relaxation) {
    Function<Score, List<Double>> of =
        score ->
            amounts(score, relaxation.entropies().getOrDefault(score, new Entropy.Given(0, 0)));
    List<Double> treatment = of.apply(Score.TREATMENT);
    List<Double> mediators = of.apply(Score.MEDIATORS);
    List<Double> selection = of.apply(Score.SELECTION);
    Set<Score> byOdds =
        relaxation.entropies().keySet().stream()
            .filter(score -> relaxation.entropies().get(score) instanceof Entropy.Odds)
            .collect(Collectors.toUnmodifiableSet());
    return new Query(
        target,
        Stream.of(0, 1)
            .map(
                arm ->
                    new ArmEntropies(
                        treatment.get(arm), mediators.get(arm), selection.get(arm), byOdds))
            .toList());
  }

  private List<Double> amounts(Score score, Entropy entropy) {
    Function<Supplier<Change>, List<Double>> calibrated =
        change ->
            used.computeIfAbsent(score, s -> new LinkedHashMap<>())
                .computeIfAbsent(entropy, e -> change.get())
                .entropy();
    return entropy.accept(
        new Entropy.Visitor<>() {
          @Override
          public List<Double> visit(Entropy.Given given) {
            return List.of(given.arm0(), given.arm1());
          }

          @Override
          public List<Double> visit(Entropy.Odds odds) {
            return Collections.nCopies(2, StrictMath.log(odds.factor()));
          }

          @Override
          public List<Double> visit(Entropy.Ranked ranked) {
            return calibrated.apply(() -> ranking(score, ranked.block()).get(ranked.rank() - 1));
          }

          @Override
          public List<Double> visit(Entropy.Omitted omitted) {
            return calibrated.apply(() -> omit(score, List.of(omitted.predictor())).get(0));
          }

          @Override
          public List<Double> visit(Entropy.Relinked relinked) {
            return calibrated.apply(() -> change(score, null, models.fit(score, relinked.link())));
          }
        });
  }

  /** A block's predictors, by the rise in deviance without each; empty if the score has none. */
  List<Change> ranking(Score score, String block) {
    return rankings
        .computeIfAbsent(score, s -> new TreeMap<>())
        .computeIfAbsent(
            block,
            b ->
                omit(
                        score,
                        plan.roles().predictors().stream()
                            .filter(p -> p.block().equals(b) && score.uses(p))
                            .toList())
                    .stream()
                    .sorted(
                        Comparator.comparingDouble(Change::deviance)
                            .reversed()
                            .thenComparing(Change::name))
                    .toList());
  }

  private List<Change> omit(Score score, List<Predictor> predictors) {
    Map<Predictor, Change> known = omissions.computeIfAbsent(score, s -> new HashMap<>());
    List<Predictor> fresh = predictors.stream().filter(p -> !known.containsKey(p)).toList();
    workers
        .map(
            "calibration",
            fresh.size(),
            i -> change(score, fresh.get(i), models.without(score, fresh.get(i))))
        .forEach(change -> known.put(Objects.requireNonNull(change.omitted()), change));
    return predictors.stream().map(p -> Objects.requireNonNull(known.get(p))).toList();
  }

  private Change change(Score score, @Nullable Predictor omitted, BinaryFit changed) {
    BinaryFit fit = models.fit(score);
    if (!changed.converged()) {
      return new Change(omitted, Double.NaN, List.of(Double.NaN, Double.NaN));
    }
    double[] mass = models.data().units().mass();
    List<Double> entropy = new ArrayList<>();
    for (int[] rows : entering) {
      double sum = 0;
      double total = 0;
      for (int i : rows) {
        if (fit.miss()[i] > 0) {
          sum +=
              mass[i]
                  * Math.abs(changed.miss()[i] - fit.miss()[i])
                  / Math.sqrt(fit.hit()[i] * fit.miss()[i]);
          total += mass[i];
        }
      }
      entropy.add(total == 0 ? 0 : sum / total);
    }
    return new Change(
        omitted, Math.max(0, changed.deviance() - fit.deviance()), List.copyOf(entropy));
  }

  /** The calibrations that were asked for. */
  List<WeightingSummary.Calibrated> calibrated() {
    List<WeightingSummary.Calibrated> rows = new ArrayList<>();
    used.forEach(
        (score, changes) ->
            changes.forEach(
                (entropy, change) ->
                    rows.add(
                        new WeightingSummary.Calibrated(
                            plan.assumption(score),
                            entropy.label(),
                            change.omitted() == null ? null : change.name(),
                            change.entropy()))));
    return rows;
  }

  /** The rankings that were needed. */
  List<WeightingSummary.Importance> importance() {
    List<WeightingSummary.Importance> rows = new ArrayList<>();
    rankings.forEach(
        (score, blocks) ->
            blocks.forEach(
                (block, changes) -> {
                  for (int i = 0; i < changes.size(); i++) {
                    Change change = changes.get(i);
                    rows.add(
                        new WeightingSummary.Importance(
                            plan.assumption(score),
                            block,
                            i + 1,
                            change.name(),
                            change.deviance(),
                            change.entropy()));
                  }
                }));
    return rows;
  }

  /**
   * Every predictor, with the greatest entropy that omitting it gives to some scores in the arms
   * that a target reads, greatest first. A conclusion that holds at that entropy also holds under
   * {@code omitting} the predictor.
   */
  List<Finding.Mark> marks(Contrast target, List<Score> relaxing) {
    Map<String, Double> greatest = new TreeMap<>();
    for (String block :
        plan.roles().predictors().stream().map(Predictor::block).distinct().toList()) {
      for (PotentialMean mean : target.means()) {
        relaxing.stream()
            .filter(mean::reads)
            .flatMap(score -> ranking(score, block).stream())
            .forEach(
                change ->
                    greatest.merge(change.name(), change.entropy().get(mean.arm()), Math::max));
      }
    }
    return greatest.entrySet().stream()
        .filter(entry -> entry.getValue() > 0)
        .map(entry -> new Finding.Mark(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingDouble(Finding.Mark::at).reversed())
        .toList();
  }
}
