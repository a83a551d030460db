package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.weighting.Score;
import bracket.runtime.numerics.BinaryFit;
import bracket.runtime.results.WeightingSummary;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.sampling.Subsampler;
import bracket.runtime.sampling.SubsamplingRule;
import bracket.runtime.table.DataError;
import bracket.runtime.work.Streams;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The subsamples of one size. Each refits the propensity models once, for all the queries that are
 * put to it, and keeps the whole sample's entropies.
 */
final class Subsamples {
  static final SubsamplingRule RULE = SubsamplingRule.HUBER_LAFFERS;

  private static final int AT_MOST = 1_000_000;
  private static final int UNITS_PER_COEFFICIENT = 5;
  // Memory limit: the most rows of fitted subsamples, or pairs of bounds, held at once.
  private static final long HELD = 2_000_000;

  private final Propensities models;
  private final SamplingDesign design;
  private final Subsampler sampler;
  private final Inference inference;
  private final Workers workers;
  private final int size;
  private final double rowsEach;
  private final boolean keeps;
  private final Map<Integer, List<Arm>> kept = new ConcurrentHashMap<>();
  private final Map<Integer, Trouble> troubles = new ConcurrentHashMap<>();

  private record Trouble(boolean isFailed, boolean isSeparated, boolean isCollinear) {}

  /** A size of zero means the default. Fits are cached, memory allowing, if {@code revisited}. */
  Subsamples(
      Propensities models, Inference inference, int asked, boolean revisited, Workers workers) {
    this.models = models;
    this.inference = inference;
    this.workers = workers;
    design = models.data().design();
    sampler =
        RULE.sampler(
            design, IntStream.range(0, design.rows()).map(models.data().units()::arm).toArray());
    long whole = sampler.size();
    size = asked > 0 ? asked : (int) RULE.usualSize(whole);
    if (size >= whole || size > AT_MOST) {
      throw new DataError(
          models.data().name(),
          size >= whole
              ? "a subsample of "
                  + size
                  + " needs more "
                  + kind()
                  + " than that, and the data have "
                  + whole
              : "a subsample may have at most " + AT_MOST + " " + kind(),
          "set a smaller size with subsampling(size: N), or write: inference { intervals none }");
    }
    int rows = models.data().units().rows();
    rowsEach = design.isClustered() ? (double) rows * size / (double) whole : Math.min(rows, size);
    keeps = revisited && rowsEach * inference.draws() <= HELD;
  }

  private String kind() {
    return design.drawn() + "s";
  }

  /**
   * Passes each query's subsampling distribution, centred on the full-sample bounds, to the sink.
   */
  void distribute(
      List<Query> queries,
      Function<Query, Range> bounds,
      BiConsumer<Query, SubsampledBounds> sink) {
    int batch = (int) (HELD / inference.draws());
    double scale = RULE.scale(size, sampler.size());
    for (int from = 0; from < queries.size(); from += batch) {
      List<Query> some = queries.subList(from, Math.min(queries.size(), from + batch));
      List<List<Range>> draws = workers.map("subsamples", inference.draws(), i -> answer(i, some));
      for (int q = 0; q < some.size(); q++) {
        int place = q;
        List<Range> own = draws.stream().map(draw -> draw.get(place)).toList();
        sink.accept(some.get(q), SubsampledBounds.of(bounds.apply(some.get(q)), own, scale));
      }
    }
  }

  private List<Range> answer(int draw, List<Query> queries) {
    List<Arm> arms = kept.get(draw);
    if (arms == null) {
      arms = fit(draw);
    }
    if (keeps) {
      kept.put(draw, arms);
    }
    if (arms.isEmpty()) {
      return Collections.nCopies(queries.size(), Range.NONE);
    }
    ContrastBounds effects = new ContrastBounds(arms, true);
    return queries.stream().map(query -> effects.bounds(query).range()).toList();
  }

  /** A subsample's arms, or none if it cannot be fitted. */
  private List<Arm> fit(int draw) {
    Subsampler.Subsample drawn =
        sampler.subsample(new Streams(inference.seed(), "weighting").draw(draw), size);
    WeightedRows units = models.data().units().take(drawn.rows(), drawn.counts());
    Map<Score, BinaryFit> fits = models.refit(units);
    List<Arm> arms = models.arms(units, fits);
    boolean failed =
        !fits.values().stream().allMatch(BinaryFit::converged)
            || arms.stream().anyMatch(arm -> arm.rows() == 0);
    troubles.put(
        draw,
        new Trouble(
            failed,
            fits.values().stream().anyMatch(BinaryFit::isSeparated),
            fits.values().stream().anyMatch(BinaryFit::isCollinear)));
    return failed ? List.of() : arms;
  }

  WeightingSummary.Subsampling summary() {
    return new WeightingSummary.Subsampling(
        size,
        sampler.size(),
        kind(),
        inference.draws(),
        troubles.values().stream().filter(Trouble::isFailed).count(),
        troubles.values().stream().filter(Trouble::isSeparated).count(),
        troubles.values().stream().filter(Trouble::isCollinear).count());
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    long whole = sampler.size();
    if (5L * size > whole && !(design.isClustered() && whole < SamplingDesign.FEW_CLUSTERS)) {
      warnings.add(
          "A subsample has "
              + size
              + " of the "
              + whole
              + " "
              + kind()
              + ", so the intervals may be about "
              + Math.round(100 * (1 - Math.sqrt(1 - size / (double) whole)))
              + "% too narrow.");
    }
    int coefficients =
        models.fits().values().stream().mapToInt(fit -> fit.coefficients().length).max().orElse(0);
    double units = Arrays.stream(models.data().units().counts()).sum() * size / (double) whole;
    if (units < UNITS_PER_COEFFICIENT * coefficients) {
      warnings.add(
          "A subsample has about "
              + Math.round(units)
              + " units for "
              + coefficients
              + " coefficients, so the intervals are unreliable. Raise the size with"
              + " subsampling(size: N).");
    }
    return warnings;
  }
}
