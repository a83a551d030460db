package bracket.runtime.weighting;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.grammar.tree.Relation;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import java.util.Arrays;
import java.util.List;

/**
 * The subsampling distribution of a pair of bounds (Huber and Lafférs 2022, Appendix C).
 *
 * @param lower in rising order, sqrt(b / n) times each subsample's lower bound less the sample's
 * @param upper likewise, the sample's upper bound less each subsample's
 * @param draws how many subsamples there were, with those that gave no bounds
 */
record Spread(Range bounds, double[] lower, double[] upper, int draws) {
  private static final double MOST_FAILED = 0.1;

  static Spread of(Range bounds, List<Range> subsamples, double scale) {
    List<Range> good = subsamples.stream().filter(Range::exists).toList();
    return new Spread(
        bounds,
        good.stream().mapToDouble(r -> scale * (r.lower() - bounds.lower())).sorted().toArray(),
        good.stream().mapToDouble(r -> scale * (bounds.upper() - r.upper())).sorted().toArray(),
        subsamples.size());
  }

  private int failed() {
    return draws - lower.length;
  }

  boolean isUsable() {
    return failed() <= MOST_FAILED * draws;
  }

  /** Says how many subsamples gave no bounds; empty if all did. */
  String failures() {
    return failed() == 0
        ? ""
        : failed()
            + " of "
            + draws
            + " subsamples gave no bounds"
            + (isUsable()
                ? ", and are left out."
                : ", too many to go on. Raise the size: subsampling(size: N).");
  }

  Interval interval(Inference inference) {
    // B draws cut the line into B + 1 equally likely parts, which matters when they are few.
    int place =
        lower.length - Math.max(1, (int) (inference.alpha() / 2 * (lower.length + 1) + 1e-9));
    String note = failures();
    if (lower[place] < -bounds.lowerError() || upper[place] < -bounds.upperError()) {
      note +=
          " Nearly all subsamples gave a wider bound than the sample, so the interval stops at the"
              + " bound and is not to be trusted there. Raise the subsample size, or trim.";
    }
    return Interval.of(
        bounds.lower() - Math.max(0, lower[place]),
        bounds.upper() + Math.max(0, upper[place]),
        inference.level(),
        Method.Kind.SUBSAMPLING.keyword(),
        note.isEmpty() ? null : note.strip());
  }

  /**
   * Rejects an equality just where the interval leaves its number out; an inequality has one tail.
   */
  Finding.Test test(Question.Threshold<?> threshold, Inference inference) {
    Relation relation = threshold.relation();
    double value = threshold.value();
    boolean isEquality = relation == Relation.EQUAL;
    double above = isEquality || relation.holds(-1) ? bounds.minus(value).lower() : 0;
    double below = isEquality || relation.holds(1) ? -bounds.minus(value).upper() : 0;
    double distance = Math.max(0, Math.max(above, below));
    long beyond = Arrays.stream(above > 0 ? lower : upper).filter(d -> d >= distance).count();
    double p =
        distance == 0
            ? 1
            : Math.min(1, (isEquality ? 2.0 : 1.0) * (beyond + 1) / (lower.length + 1));
    return new Finding.Test(
        Method.Kind.SUBSAMPLING.keyword(), distance, null, null, p, p <= inference.alpha());
  }
}
