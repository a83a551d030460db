package bracket.runtime.inference;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Observed;
import bracket.grammar.tree.Relation;
import bracket.runtime.bounds.BoundSolver;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.Study;
import bracket.runtime.lp.Tolerance;
import bracket.runtime.lp.Unsolved;
import bracket.runtime.lp.Vectors;
import bracket.runtime.results.Interval;
import bracket.runtime.results.TestWorkings;
import bracket.runtime.sample.Resampler;
import bracket.runtime.sample.Sample;
import java.util.Arrays;
import java.util.List;

/**
 * Subsampling for the ends of a bound on a real outcome's mean (Politis and Romano 1994). It is
 * valid at each fixed distribution, but not uniformly near one where an end has a kink.
 *
 * <p>A subsample can break an inequality that the full sample meets. Leaving those out would cut a
 * tail off, so there the end is carried on along its tangent.
 */
final class Subsampling {
  static final String CAVEAT =
      "Subsampling holds its level at each fixed distribution in large samples, but not uniformly:"
          + " it can fall short where an inequality nearly binds.";

  private static final double EXPONENT = 0.7;
  private static final int LARGEST = 100_000;

  private final Ends ends;
  private final Draws draws;
  private final long size;

  /** For each end, how far each subsample's lies inside the sample's, scaled to the full sample. */
  private final double[][] inward = new double[2][];

  Subsampling(Study study, List<Premise> premises, Target target, Method method, Draws draws) {
    this.draws = draws;
    ends = study.ends(premises, target);
    Sample sample = study.sample();
    Resampler resampler = Resampler.of(sample);
    size =
        method.size() > 0
            ? method.size()
            : Math.min(LARGEST, (long) Math.pow((double) resampler.size(), EXPONENT));
    if (size >= resampler.size() || size < 2L * sample.graph().arms()) {
      throw new Unsolved(
          "subsamples of "
              + size
              + " cannot be drawn from "
              + resampler.size()
              + (sample.clusters().length > 0 ? " clusters" : " units")
              + ": they need two for each arm, and fewer than all");
    }
    double[] values = {ends.lower().value(), ends.upper().value()};
    // Drawing without replacement shrinks the variance by 1 - m / n.
    double rate = Math.sqrt((double) size / (resampler.size() - size));
    double[] uppers = new double[draws.count()];
    Arrays.fill(uppers, Double.NaN);
    double[] lowers =
        Double.isInfinite(values[0]) && Double.isInfinite(values[1])
            ? uppers
            : draws.map(
                "subsamples",
                draws.count(),
                () -> {
                  BoundSolver solver = new BoundSolver(study.programs().fork(), premises, target);
                  return i -> {
                    Observed drawn =
                        sample
                            .withCounts(resampler.subsample(draws.streams().draw(i), size))
                            .observed();
                    if (!Arrays.stream(drawn.probabilities()).allMatch(Double::isFinite)
                        || Arrays.stream(drawn.armShares()).anyMatch(share -> share == 0)) {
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
    for (int side = 0; side < 2; side++) {
      double value = values[side];
      double factor = side == 0 ? rate : -rate;
      inward[side] =
          Double.isInfinite(value)
              ? new double[draws.count()]
              : usable(
                  Arrays.stream(side == 0 ? lowers : uppers)
                      .map(drawn -> factor * (drawn - value))
                      .toArray());
    }
  }

  private double[] usable(double[] values) {
    try {
      return draws.usable(values);
    } catch (Unsolved tooFew) {
      throw new Unsolved(
          tooFew.getMessage()
              + ": subsamples of "
              + size
              + " too often have no finite bounds; try a larger size, as in subsampling(size: "
              + 2 * size
              + ")");
    }
  }

  /** The wider of the equal-tailed and the symmetric margin. */
  private double margin(int side, double alpha) {
    return Math.max(
        Vectors.quantile(inward[side], 1 - alpha / 2), Vectors.quantile(sizes(side), 1 - alpha));
  }

  private double[] sizes(int side) {
    return Arrays.stream(inward[side]).map(Math::abs).sorted().toArray();
  }

  Interval interval(Inference settings) {
    int failed = failed();
    return Interval.of(
        moved(ends.lower().value(), -margin(0, settings.alpha())),
        moved(ends.upper().value(), margin(1, settings.alpha())),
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

  private int failed() {
    return draws.count() - Math.min(inward[0].length, inward[1].length);
  }

  /** The least level whose interval leaves the value out; halved for a one-sided null. */
  Verdict test(Question.Threshold<Target> threshold) {
    double below = threshold.relation().holds(1) ? 0 : ends.lower().minus(threshold.value());
    double above = threshold.relation().holds(-1) ? 0 : -ends.upper().minus(threshold.value());
    double gap = Math.max(0, Math.max(below, above));
    int side = below > above ? 0 : 1;
    double both =
        Math.min(
            1,
            Math.max(
                2 * Draws.shareAtLeast(inward[side], gap), Draws.shareAtLeast(sizes(side), gap)));
    return new Verdict(
        gap,
        null,
        gap == 0 ? 1 : threshold.relation() == Relation.EQUAL ? both : both / 2,
        TestWorkings.drawn(draws.count(), failed()));
  }
}
