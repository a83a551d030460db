package bracket.compiler.weighting;

import java.util.List;

/**
 * A mean potential outcome: a weighted mean of the outcomes seen in one arm.
 *
 * @param isCrossed whether the mediators are as they would be in the other arm
 */
public record PotentialMean(int arm, boolean isCrossed) {
  public static final List<PotentialMean> ALL =
      List.of(
          new PotentialMean(0, false),
          new PotentialMean(0, true),
          new PotentialMean(1, false),
          new PotentialMean(1, true));

  /** Its place in {@link #ALL}. */
  public int index() {
    return 2 * arm + (isCrossed ? 1 : 0);
  }

  public boolean reads(Score score) {
    return isCrossed || score != Score.MEDIATORS;
  }
}
