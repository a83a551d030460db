package bracket.runtime.weighting;

import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.PotentialMean;
import bracket.runtime.numerics.Bisection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Bounds contrasts on one fitted sample, caching each mean's bounds by its entropies. */
final class ContrastBounds {
  /** A joint bound counts as sharp when it is this near a value that some weights attain. */
  static final double GAP = 1e-3;

  private final List<Arm> arms;
  private final boolean isSubsample;
  private final Map<Key, WeightedMeanBounds> scanned = new ConcurrentHashMap<>();

  private record Key(int mean, ArmEntropies entropy) {}

  /**
   * Bounds on a target.
   *
   * @param attained what a joint search attained, or null if there was none
   * @param isUncapped whether some weight is unbounded
   */
  record Bounds(Range range, @Nullable Range attained, boolean isSharp, boolean isUncapped) {}

  ContrastBounds(List<Arm> arms, boolean isSubsample) {
    this.arms = arms;
    this.isSubsample = isSubsample;
  }

  Bounds bounds(Query query) {
    Contrast target = query.target();
    // With no overlap every weight is one, and a raw contrast would pass for an adjusted one.
    if (!isSubsample && target.means().stream().anyMatch(m -> !arms.get(m.arm()).overlaps())) {
      return new Bounds(Range.NONE, null, false, false);
    }
    if (target.denominator() != null) {
      return ratio(query, target.denominator());
    }
    Range outer = new Range(target.constant(), target.constant());
    Range inner = outer;
    boolean uncapped = false;
    boolean coupled = false;
    for (int arm = 0; arm < 2; arm++) {
      Range[] terms = {new Range(0, 0), new Range(0, 0)};
      for (PotentialMean mean : target.means()) {
        if (mean.arm() == arm) {
          WeightedMeanBounds bounds = scan(mean, query.entropies().get(arm));
          int k = mean.isCrossed() ? 1 : 0;
          terms[k] = terms[k].plus(bounds.range().times(target.multiple(mean)));
          uncapped |= bounds.isUncapped();
        }
      }
      Range apart = terms[0].plus(terms[1]);
      coupled |= query.isCoupled(arm);
      List<Range> both =
          target.isJoint() && query.isCoupled(arm) && apart.exists()
              ? joint(query, arm, terms[0], terms[1])
              : List.of(apart, apart);
      outer = outer.plus(both.get(0));
      inner = inner.plus(both.get(1));
    }
    if (!coupled || !target.isJoint()) {
      return new Bounds(outer, null, !coupled, uncapped);
    }
    // For an outcome on a tiny scale GAP would exceed the whole width, so cap it at a tenth of
    // that.
    double allowed =
        Math.min(
            GAP, (outer.upper() - outer.lower()) / 10 + outer.lowerError() + outer.upperError());
    return new Bounds(outer, inner, gap(outer, inner) <= allowed, uncapped);
  }

  /** Whether a ratio's denominator has bounds, and they are not both above zero. */
  boolean lacksDenominator(Query query) {
    Contrast denominator = query.target().denominator();
    return denominator != null && bounds(query.with(denominator)).range().minus(0).lower() <= 0;
  }

  /**
   * A ratio is at least t exactly when the least of N - t D is not negative. That falls with t, and
   * its root lies within the quotients of the separate bounds.
   */
  private Bounds ratio(Query query, Contrast denominator) {
    Contrast target = query.target();
    Bounds top = bounds(query.with(target.over(null)));
    Bounds bottom = bounds(query.with(denominator));
    Range n = top.range();
    Range d = bottom.range();
    if (!n.exists() || !d.exists() || lacksDenominator(query)) {
      return new Bounds(Range.NONE, null, false, false);
    }
    double least = Math.min(n.lower() / d.lower(), n.lower() / d.upper());
    double most = Math.max(n.upper() / d.lower(), n.upper() / d.upper());
    double lower = least;
    double upper = most;
    if (least < most && denominator.means().stream().anyMatch(mean -> target.multiple(mean) != 0)) {
      lower =
          new Bisection(least, most)
              .narrowed(100, 0, t -> bounds(query.with(target.gap(t))).range().lower() >= 0)
              .holds();
      upper =
          new Bisection(least, most)
              .narrowed(100, 0, t -> bounds(query.with(target.gap(t))).range().upper() > 0)
              .fails();
    }
    double error =
        (Math.max(n.lowerError(), n.upperError())
                + Math.max(-least, most) * Math.max(d.lowerError(), d.upperError()))
            / d.lower();
    return new Bounds(
        new Range(lower, Math.max(lower, upper), error, error),
        null,
        !query.isCoupled(0) && !query.isCoupled(1),
        top.isUncapped() || bottom.isUncapped());
  }

  static double gap(Range outer, Range attained) {
    return Math.max(outer.upper() - attained.upper(), attained.lower() - outer.lower());
  }

  private WeightedMeanBounds scan(PotentialMean mean, ArmEntropies entropy) {
    ArmEntropies read =
        mean.isCrossed()
            ? entropy
            : new ArmEntropies(entropy.treatment(), 0, entropy.selection(), entropy.byOdds());
    return scanned.computeIfAbsent(
        new Key(mean.index(), read),
        key -> arms.get(mean.arm()).of(mean).bounds(mean.isCrossed(), read));
  }

  /** Joint bounds on one arm's terms of the target: the proven range, then the attained one. */
  private List<Range> joint(Query query, int side, Range own, Range crossed) {
    Arm arm = arms.get(side);
    double centre = arm.outcomes[arm.rows() / 2];
    WeightBox[] units = new WeightBox[arm.rows()];
    Arrays.setAll(units, row -> WeightBox.of(arm, row, query.entropies().get(side), centre));
    double first = query.target().multiple(new PotentialMean(side, false));
    double second = query.target().multiple(new PotentialMean(side, true));
    Range ownAbout = own.plus(new Range(-first * centre, -first * centre));
    Range crossedAbout = crossed.plus(new Range(-second * centre, -second * centre));
    double width = own.upper() - own.lower() + crossed.upper() - crossed.lower();
    // A subsample's bound has sampling error of the order of the width, so a coarse search will do.
    double tolerance =
        Math.max(
            Math.max(Double.MIN_NORMAL, own.lowerError() + crossed.lowerError()) / 1e4,
            isSubsample ? width / 1000 : Math.min(GAP / 10, width / 1000));
    long budget = isSubsample ? 300L * (units.length + 20) : 10_000_000 + 2000L * units.length;
    JointSearch.Maximum upper =
        new JointSearch(units, first, second).maximise(ownAbout, crossedAbout, tolerance, budget);
    JointSearch.Maximum lower =
        new JointSearch(units, -first, -second)
            .maximise(ownAbout.times(-1), crossedAbout.times(-1), tolerance, budget);
    double shift = (first + second) * centre;
    return List.of(
        new Range(
            shift - lower.outer(),
            shift + upper.outer(),
            own.lowerError() + crossed.lowerError(),
            own.upperError() + crossed.upperError()),
        new Range(shift - lower.attained(), shift + upper.attained()));
  }
}
