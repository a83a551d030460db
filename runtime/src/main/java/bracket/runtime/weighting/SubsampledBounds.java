package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.sampling.SubsampleDistribution;
import java.util.List;

/** A weighted contrast's bounds with their subsampling distribution, as an interval or a test. */
record SubsampledBounds(Range bounds, SubsampleDistribution distribution) {
  static SubsampledBounds of(Range bounds, List<Range> subsamples, double scale) {
    List<Range> good = subsamples.stream().filter(Range::exists).toList();
    return new SubsampledBounds(
        bounds,
        new SubsampleDistribution(
            Subsamples.RULE,
            SubsampleDistribution.inward(
                bounds.lower(), good.stream().mapToDouble(Range::lower), scale),
            SubsampleDistribution.inward(
                bounds.upper(), good.stream().mapToDouble(Range::upper), -scale),
            subsamples.size()));
  }

  boolean isUsable() {
    return distribution.isUsable();
  }

  /** Says how many subsamples gave no bounds; empty if all did. */
  String failures() {
    return distribution.failed() == 0
        ? ""
        : distribution.failed()
            + " of "
            + distribution.draws()
            + " subsamples gave no bounds"
            + (isUsable()
                ? ", and are left out."
                : ", too many to go on. Raise the size: subsampling(size: N).");
  }

  Interval interval(Inference inference) {
    double lower = distribution.margin(false, inference.alpha());
    double upper = distribution.margin(true, inference.alpha());
    String note = failures();
    if (lower < -bounds.lowerError() || upper < -bounds.upperError()) {
      note +=
          " Nearly all subsamples gave a wider bound than the sample, so the interval stops at the"
              + " bound and is not to be trusted there. Raise the subsample size, or trim.";
    }
    return Interval.of(
        bounds.lower() - Math.max(0, lower),
        bounds.upper() + Math.max(0, upper),
        inference.level(),
        Method.Kind.SUBSAMPLING.keyword(),
        note.isEmpty() ? null : note.strip());
  }

  Finding.Test test(Question.Threshold<?> threshold, Inference inference) {
    Range excess = bounds.minus(threshold.value());
    SubsampleDistribution.Distance found =
        distribution.test(threshold.relation(), excess.lower(), excess.upper());
    return new Finding.Test(
        Method.Kind.SUBSAMPLING.keyword(),
        found.statistic(),
        null,
        null,
        found.pValue(),
        found.pValue() <= inference.alpha());
  }
}
