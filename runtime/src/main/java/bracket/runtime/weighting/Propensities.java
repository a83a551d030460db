package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.weighting.Predictor;
import bracket.compiler.weighting.Score;
import bracket.runtime.numerics.BinaryFit;
import bracket.runtime.numerics.BinaryRegression;
import bracket.runtime.numerics.Gram;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.work.Workers;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plan's propensity models, fitted to the whole sample. */
public final class Propensities {
  public static final double PRECISION = Tolerance.GAP;
  // Far below a subsample's sampling error.
  private static final double SUBSAMPLE_PRECISION = Tolerance.CLEAR;

  private final WeightingData data;
  private final Inference inference;
  private final double trim;
  private final Map<Score, int[]> designs = new EnumMap<>(Score.class);
  private final Map<Score, BinaryFit> fits = new EnumMap<>(Score.class);

  Propensities(WeightingData data, Set<Score> scores, Inference inference, Workers workers) {
    this.data = data;
    this.inference = inference;
    trim = inference.trim();
    WeightedRows units = data.units();
    List<Score> order = List.copyOf(scores);
    for (Score score : order) {
      int[] offered = data.offered(score);
      Gram gram = new Gram(units.design(offered), units.withoutLeverage(offered));
      designs.put(
          score,
          IntStream.range(0, offered.length).filter(gram::spans).map(j -> offered[j]).toArray());
    }
    List<BinaryFit> fitted =
        workers.map("", order.size(), i -> fit(order.get(i), inference.link()));
    order.forEach(score -> fits.put(score, fitted.get(order.indexOf(score))));
  }

  WeightingData data() {
    return data;
  }

  Map<Score, BinaryFit> fits() {
    return fits;
  }

  /** The columns of a score's model, without those that are collinear in the whole sample. */
  int[] design(Score score) {
    return Objects.requireNonNull(designs.get(score));
  }

  BinaryFit fit(Score score) {
    return Objects.requireNonNull(fits.get(score));
  }

  BinaryFit fit(Score score, Inference.Link link) {
    int[] design = design(score);
    return data.units().fit(score, link, design, new double[design.length], PRECISION);
  }

  BinaryFit without(Score score, Predictor predictor) {
    int[] design = design(score);
    int[] kept =
        IntStream.range(0, design.length)
            .filter(j -> !predictor.equals(data.regressors().get(design[j]).predictor()))
            .toArray();
    if (kept.length == design.length) {
      return fit(score);
    }
    return search(
        data.units(),
        score,
        Arrays.stream(kept).map(j -> design[j]).toArray(),
        Vectors.pick(fit(score).start(), kept),
        PRECISION);
  }

  Map<Score, BinaryFit> refit(WeightedRows subsample) {
    Map<Score, BinaryFit> refits = new EnumMap<>(Score.class);
    fits.forEach(
        (score, fit) ->
            refits.put(
                score, search(subsample, score, design(score), fit.start(), SUBSAMPLE_PRECISION)));
    return refits;
  }

  private BinaryFit search(
      WeightedRows units, Score score, int[] design, double[] start, double precision) {
    BinaryFit warm = units.fit(score, inference.link(), design, start, precision);
    return warm.converged()
        ? warm
        : units.fit(score, inference.link(), design, new double[design.length], precision);
  }

  /** The rows of an arm that enter its means: those with an outcome that are not trimmed. */
  int[] entering(WeightedRows units, Map<Score, BinaryFit> scores, int arm) {
    return IntStream.range(0, units.rows())
        .filter(i -> units.arm(i) == arm && units.seen()[i] > 0)
        .filter(i -> trim == 0 || !isTrimmed(scores, i))
        .toArray();
  }

  private boolean isTrimmed(Map<Score, BinaryFit> scores, int row) {
    for (Map.Entry<Score, BinaryFit> entry : scores.entrySet()) {
      BinaryFit fit = entry.getValue();
      if (fit.hit()[row] < trim || (entry.getKey() != Score.SELECTION && fit.miss()[row] < trim)) {
        return true;
      }
    }
    return false;
  }

  List<Arm> arms(WeightedRows units, Map<Score, BinaryFit> scores) {
    return Stream.of(0, 1)
        .map(arm -> new Arm(units, scores, entering(units, scores, arm)))
        .toList();
  }

  /** See {@link BinaryRegression#estimationEffect}. */
  UnaryOperator<double[]> estimationEffect(Score score) {
    WeightedRows units = data.units();
    return new BinaryRegression(
            inference.link(), units.design(design(score)), units.response(score), units.mass())
        .estimationEffect(fit(score));
  }
}
