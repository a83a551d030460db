package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether each scenario's assumptions are consistent with the data. */
public record Fits(List<Fit> scenarios) implements Detail {
  /** {@code minimum} is the share found for the assumptions that are relaxed by their minimum. */
  public record Fit(
      String name, boolean fits, @Nullable Relaxation minimum, @Nullable Refutation refutation) {}

  /** That each of some assumptions is violated by at most a share of the population. */
  public record Relaxation(List<String> assumptions, double share) {}

  /**
   * Why no population fits.
   *
   * @param inequality what the model implies of the observed distribution
   * @param observed its left side in the data, which is {@code excess} too high
   * @param blame a smallest set of assumptions that the data refute; none if they refute the
   *     variables' graph
   * @param repairs the smallest relaxations that would each fit
   * @param outside the least share of the population that must lie outside the model altogether
   */
  public record Refutation(
      String inequality,
      double observed,
      double excess,
      List<String> blame,
      List<Relaxation> repairs,
      double outside,
      String explanation) {}

  @Override
  public String key() {
    return "fit";
  }
}
