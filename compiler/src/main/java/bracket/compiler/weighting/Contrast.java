package bracket.compiler.weighting;

import java.util.Collections;
import java.util.List;

/**
 * A constant plus a multiple of each of the four means, in the order of {@link PotentialMean#ALL}.
 *
 * @param isJoint whether an arm's two means are to be bounded together
 */
public record Contrast(double constant, List<Double> multiples, boolean isJoint) {
  private Contrast(double constant, List<Double> multiples) {
    this(constant, multiples, false);
  }

  public Contrast joint() {
    return new Contrast(constant, multiples, true);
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
    return PotentialMean.ALL.stream().filter(mean -> multiple(mean) != 0).toList();
  }

  public boolean reads(Score score) {
    return means().stream().anyMatch(mean -> mean.reads(score));
  }

  /** Whether it has both means of an arm, as an indirect effect does. */
  public boolean hasBoth(int arm) {
    return multiple(new PotentialMean(arm, false)) != 0
        && multiple(new PotentialMean(arm, true)) != 0;
  }

  public Contrast plus(double factor, Contrast other) {
    return new Contrast(
        constant + factor * other.constant,
        PotentialMean.ALL.stream()
            .map(mean -> multiple(mean) + factor * other.multiple(mean))
            .toList());
  }

  public Contrast times(double factor) {
    return of(0).plus(factor, this);
  }
}
