package bracket.compiler.weighting;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A mean potential outcome: a weighted mean of the outcomes seen in one arm.
 *
 * @param isCrossed whether the mediators are as they would be in the other arm
 * @param among the arm whose units it is a mean over, or {@link #EVERYONE}
 */
public record PotentialMean(int arm, boolean isCrossed, int among) {
  public static final int EVERYONE = -1;

  public static final List<PotentialMean> ALL =
      IntStream.range(0, 12)
          .mapToObj(i -> new PotentialMean(i / 2 % 2, i % 2 == 1, i / 4 - 1))
          .toList();

  public PotentialMean(int arm, boolean isCrossed) {
    this(arm, isCrossed, EVERYONE);
  }

  /** Its place in {@link #ALL}. */
  public int index() {
    return 4 * (among + 1) + 2 * arm + (isCrossed ? 1 : 0);
  }

  public boolean reads(Score score) {
    // What an arm's own units show in it needs no assumption about the treatment.
    return isCrossed || score == Score.SELECTION || (score == Score.TREATMENT && among != arm);
  }
}
