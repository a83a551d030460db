package bracket.compiler.weighting;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A constant plus a multiple of each of the means, in the order of {@link PotentialMean#ALL}.
 *
 * @param isJoint whether an arm's two means are to be bounded together
 * @param denominator what it is divided by, if it is a ratio
 */
public record Contrast(
    double constant, List<Double> multiples, boolean isJoint, @Nullable Contrast denominator) {
  /** Multiples that are left out, such as those of the means over one arm, are zero. */
  public Contrast(double constant, List<Double> multiples, boolean isJoint) {
    this(
        constant,
        IntStream.range(0, PotentialMean.ALL.size())
            .mapToObj(i -> i < multiples.size() ? multiples.get(i) : 0.0)
            .toList(),
        isJoint,
        null);
  }

  private Contrast(double constant, List<Double> multiples) {
    this(constant, multiples, false, null);
  }

  public Contrast joint() {
    return new Contrast(constant, multiples, true, denominator);
  }

  public Contrast over(@Nullable Contrast other) {
    return new Contrast(constant, multiples, isJoint, other);
  }

  /**
   * For a ratio N / D, the contrast N - value D, which has the sign of the ratio less the value.
   */
  public Contrast gap(double value) {
    return plus(-value, Objects.requireNonNull(denominator));
  }

  /** The same means over the units of one arm. */
  public Contrast among(int arm) {
    return new Contrast(
        constant,
        PotentialMean.ALL.stream()
            .map(m -> m.among() == arm ? multiple(new PotentialMean(m.arm(), m.isCrossed())) : 0.0)
            .toList());
  }

  public static Contrast of(double constant) {
    return new Contrast(constant, Collections.nCopies(PotentialMean.ALL.size(), 0.0));
  }

  public static Contrast of(PotentialMean mean) {
    return new Contrast(
        0, PotentialMean.ALL.stream().map(m -> m.equals(mean) ? 1.0 : 0.0).toList());
  }

  public double multiple(PotentialMean mean) {
    return multiples.get(mean.index());
  }

  public List<PotentialMean> means() {
    return PotentialMean.ALL.stream()
        .filter(
            mean -> multiple(mean) != 0 || (denominator != null && denominator.multiple(mean) != 0))
        .toList();
  }

  public boolean reads(Score score) {
    return means().stream().anyMatch(mean -> mean.reads(score));
  }

  /** Whether it has several means of one arm's outcomes, as an indirect effect does. */
  public boolean hasBoth(int arm) {
    return means().stream().filter(mean -> mean.arm() == arm).count() > 1;
  }

  /** Whether it is no ratio, and all its means are over everyone. */
  public boolean isPlain() {
    return denominator == null
        && means().stream().allMatch(mean -> mean.among() == PotentialMean.EVERYONE);
  }

  /** The sum of the numerators. */
  public Contrast plus(double factor, Contrast other) {
    return new Contrast(
        constant + factor * other.constant,
        PotentialMean.ALL.stream()
            .map(mean -> multiple(mean) + factor * other.multiple(mean))
            .toList());
  }

  public Contrast times(double factor) {
    return of(0).plus(factor, this).over(denominator);
  }
}
