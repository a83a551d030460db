package bracket.runtime.estimates;

import bracket.compiler.estimates.Arithmetic;
import bracket.compiler.estimates.Estimate;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.SignTest;
import bracket.compiler.estimates.Step;
import bracket.compiler.model.Inference;
import bracket.compiler.numerics.Tolerance;
import bracket.runtime.data.Dataset;
import bracket.runtime.driver.Run;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.DegreesOfFreedom;
import bracket.runtime.sampling.Leverage;
import bracket.runtime.sampling.Resampler;
import bracket.runtime.work.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The estimates from the data in one scenario, with their sampling errors.
 *
 * <p>An estimate's scores are its inputs', combined by the chain rule. Without the corrections for
 * small samples, adjusted estimates use the bootstrap instead, which fits the adjustment again in
 * every draw.
 */
final class Estimation {

  private final Run run;
  private final Estimates signs;
  private final Arithmetic arithmetic;
  private final boolean corrected;
  private final EstimateData units;
  private final Function<Step.Bound, Statistic> bounds;
  private final Map<Integer, Statistic> statistics = new HashMap<>();
  private final Map<Integer, Statistic.Scores> inputScores = new HashMap<>();
  private final Map<Integer, double[]> draws = new HashMap<>();

  Estimation(Run run, Estimates signs, EstimateData units, Function<Step.Bound, Statistic> bounds) {
    this.run = run;
    this.signs = signs;
    this.units = units;
    this.bounds = bounds;
    arithmetic = signs.arithmetic();
    corrected = run.plan().inference().isCorrected();
  }

  private Statistic statistic(int input) {
    return statistics.computeIfAbsent(
        input,
        absent -> arithmetic.input(input).match(mean -> new ObservedMean(mean, units), bounds));
  }

  private double[] values(int step) {
    return arithmetic.values(input -> statistic(input).value(), step);
  }

  double value(Estimate.Computed estimate) {
    double value = values(estimate.step())[estimate.step()];
    if (!Double.isFinite(value)) {
      throw new UnavailableException(
          "its arithmetic has no value in these data: it divides by zero, overflows, or takes the"
              + " log or root of a number that has none");
    }
    return value;
  }

  List<String> meaning(Estimate.Computed estimate) {
    return Arrays.stream(arithmetic.inputs(estimate.step()))
        .boxed()
        .flatMap(input -> statistic(input).meaning().stream())
        .toList();
  }

  /** A standard error, and what a reader must know of it. */
  record Uncertainty(double se, double df, List<String> notes) {}

  Uncertainty uncertainty(Estimate.Computed estimate) {
    List<String> notes = new ArrayList<>();
    for (int input : arithmetic.inputs(estimate.step())) {
      notes.addAll(statistic(input).cautions(corrected));
    }
    if (!isBootstrapped()) {
      Statistic.Scores scores = scores(estimate);
      return new Uncertainty(
          length(scores.values()),
          new DegreesOfFreedom(scores.means()).ofScores(scores.values()),
          notes);
    }
    Deviations deviations = deviations(estimate, estimate);
    notes.addAll(deviations.notes());
    return new Uncertainty(deviations.firstSe(), Double.POSITIVE_INFINITY, notes);
  }

  private boolean isBootstrapped() {
    return !corrected && run.plan().data().isAdjusted();
  }

  /** The correlation of two estimates, from their influence functions. */
  double correlation(Estimate.Computed first, Estimate.Computed second) {
    double[] a = scores(first).values();
    double[] b = scores(second).values();
    requireSameDraws(a, b);
    return inner(a, b) / length(a) / length(b);
  }

  private Statistic.Scores scores(Estimate.Computed estimate) {
    double[] slopes = arithmetic.derivatives(estimate.step(), values(estimate.step()));
    double[] scores = new double[0];
    List<Leverage> means = new ArrayList<>();
    double parts = 0;
    for (int input : arithmetic.inputs(estimate.step())) {
      Statistic.Scores part =
          inputScores.computeIfAbsent(input, absent -> statistic(input).scores(corrected));
      scores = scores.length == 0 ? new double[part.values().length] : scores;
      requireSameDraws(scores, part.values());
      Vectors.add(scores, slopes[input], part.values());
      means.addAll(part.means());
      parts += Math.abs(slopes[input]) * length(part.values());
    }
    if (!Double.isFinite(parts)) {
      throw new UnavailableException(
          "its arithmetic has no finite derivative here, and so no standard error");
    }
    // A standard error that is tiny beside its parts' is what is left when they cancel.
    return new Statistic.Scores(
        length(scores) <= Tolerance.NEGLIGIBLE * parts ? new double[scores.length] : scores, means);
  }

  private static void requireSameDraws(double[] a, double[] b) {
    if (a.length != b.length) {
      throw new UnavailableException(
          "with so few units of each arm in a block, the error of an adjusted bound is found by"
              + " block, and cannot be combined with a plain mean's");
    }
  }

  private static double length(double[] scores) {
    return Math.sqrt(inner(scores, scores));
  }

  private static double inner(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  Deviations deviations(Estimate.Computed first, Estimate.Computed second) {
    if (!draws.containsKey(first.step()) || !draws.containsKey(second.step())) {
      resample();
    }
    return Deviations.of(deviations(first), deviations(second));
  }

  private double[] deviations(Estimate.Computed estimate) {
    double value = value(estimate);
    return Arrays.stream(Objects.requireNonNull(draws.get(estimate.step())))
        .map(drawn -> drawn - value)
        .toArray();
  }

  /**
   * One bootstrap serves every estimate that needs one. It draws from the whole sample, since the
   * influences too treat the arms' sizes as random.
   */
  private void resample() {
    Stream<Estimate.Computed> wanted =
        isBootstrapped()
            ? signs.computed().stream()
            : signs.tests().stream()
                .filter(test -> test.source().resamples())
                .flatMap(SignTest::computed);
    int[] steps =
        wanted.filter(this::hasValue).mapToInt(Estimate.Computed::step).distinct().toArray();
    Map<Integer, Statistic> ready = Map.copyOf(statistics);
    Dataset dataset = units.dataset();
    Resampler resampler =
        new Resampler(dataset.counts(), dataset.clusters(), new int[dataset.rows()]);
    Inference inference = run.plan().inference();
    Streams streams = new Streams(inference.seed(), "estimates").and("bootstrap");
    List<double[]> drawn =
        run.workers()
            .map(
                "estimates",
                inference.draws(),
                draw -> {
                  double[] counts = resampler.bootstrap(streams.draw(draw));
                  double[] values =
                      arithmetic.values(
                          i -> Objects.requireNonNull(ready.get(i)).on(counts), steps);
                  return Arrays.stream(steps).mapToDouble(step -> values[step]).toArray();
                });
    for (int i = 0; i < steps.length; i++) {
      int place = i;
      draws.put(steps[i], drawn.stream().mapToDouble(values -> values[place]).toArray());
    }
  }

  private boolean hasValue(Estimate.Computed estimate) {
    try {
      return Double.isFinite(value(estimate));
    } catch (UnavailableException reportedElsewhere) {
      return false;
    }
  }
}
