package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.results.Interval;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.Sample;
import bracket.runtime.sampling.Draws;
import bracket.runtime.sampling.SubsampleDistribution;
import bracket.runtime.sampling.Subsampler;
import bracket.runtime.sampling.SubsamplingRule;
import java.util.Arrays;
import java.util.List;

/**
 * Subsampling for the ends of a bound on a real outcome's mean (Politis and Romano 1994). It is
 * valid at each fixed distribution, but not uniformly near one where an end has a kink.
 *
 * <p>A subsample can break an inequality that the full sample meets. Dropping those would truncate
 * the distribution, so their bound is extrapolated linearly from the full sample's dual prices.
 */
final class SubsampledEnds {
  static final String CAVEAT =
      "Subsampling holds its level at each fixed distribution in large samples, but not uniformly:"
          + " it can fall short where an inequality nearly binds.";

  private static final SubsamplingRule RULE = SubsamplingRule.POLITIS_ROMANO;

  private final Ends ends;
  private final Draws draws;
  private final long size;

  private final SubsampleDistribution distribution;

  SubsampledEnds(
      Study study, List<Assumption> assumptions, Target target, Method method, Draws draws) {
    this.draws = draws;
    ends = study.ends(assumptions, target);
    Sample sample = study.sample();
    Subsampler resampler = RULE.sampler(sample, sample.strata());
    size = method.size() > 0 ? method.size() : RULE.usualSize(resampler.size());
    if (size >= resampler.size() || size < 2L * sample.graph().arms()) {
      throw new UnsolvedException(
          "subsamples of "
              + size
              + " cannot be drawn from "
              + resampler.size()
              + " "
              + sample.drawn()
              + "s: they need two for each arm, and fewer than all");
    }
    double[] values = {ends.lower().value(), ends.upper().value()};
    double[] uppers = new double[draws.count()];
    Arrays.fill(uppers, Double.NaN);
    double[] lowers =
        Double.isInfinite(values[0]) && Double.isInfinite(values[1])
            ? uppers
            : draws.map(
                "subsamples",
                draws.count(),
                () -> {
                  BoundSolver solver =
                      new BoundSolver(study.programs().fork(), assumptions, target);
                  return i -> {
                    Sample subsample =
                        sample.withCounts(
                            resampler
                                .subsample(draws.streams().draw(i), size)
                                .counts(sample.rows()));
                    ObservedDistribution drawn = subsample.observed();
                    if (!Arrays.stream(drawn.probabilities()).allMatch(Double::isFinite)
                        || Arrays.stream(subsample.armSizes()).anyMatch(mass -> mass == 0)) {
                      return Double.NaN;
                    }
                    uppers[i] =
                        Double.isFinite(values[1])
                            ? solver.endOn(drawn, study.observed(), ends.upper(), true)
                            : 0;
                    return Double.isFinite(values[0])
                        ? solver.endOn(drawn, study.observed(), ends.lower(), false)
                        : 0;
                  };
                });
    double scale = RULE.scale(size, resampler.size());
    distribution =
        new SubsampleDistribution(
            RULE,
            inward(values[0], lowers, scale),
            inward(values[1], uppers, -scale),
            draws.count());
  }

  private double[] inward(double end, double[] drawn, double scale) {
    if (Double.isInfinite(end)) {
      return new double[draws.count()];
    }
    try {
      return draws.usable(SubsampleDistribution.inward(end, Arrays.stream(drawn), scale));
    } catch (UnsolvedException tooFew) {
      throw new UnsolvedException(
          tooFew.getMessage()
              + ": subsamples of "
              + size
              + " too often have no finite bounds; try a larger size, as in subsampling(size: "
              + 2 * size
              + ")");
    }
  }

  Interval interval(Inference settings) {
    int failed = distribution.failed();
    return Interval.of(
        moved(ends.lower().value(), -distribution.margin(false, settings.alpha())),
        moved(ends.upper().value(), distribution.margin(true, settings.alpha())),
        settings.level(),
        "subsampling",
        CAVEAT
            + (failed == 0
                ? ""
                : " "
                    + failed
                    + " of "
                    + draws.count()
                    + " subsamples had no bounds, and were left out."));
  }

  private static double moved(double end, double margin) {
    return margin == 0 ? end : Tolerance.tidy(end + margin, margin);
  }

  TestOutcome test(Question.Threshold<Target> threshold) {
    SubsampleDistribution.Distance found =
        distribution.test(
            threshold.relation(),
            ends.lower().minus(threshold.value()),
            ends.upper().minus(threshold.value()));
    return new TestOutcome(
        found.statistic(),
        null,
        found.pValue(),
        TestWorkings.drawn(draws.count(), distribution.failed()));
  }
}
