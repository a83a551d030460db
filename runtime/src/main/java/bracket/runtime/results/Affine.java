package bracket.runtime.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constant plus a multiple of each cell's probability, as exact fractions such as {@code -1/2}.
 *
 * @param share the multiple of a two-step bound's denominator, if that enters
 * @param relaxation the multiple of the least relaxation that fits, if that enters
 */
public record Affine(
    String constant,
    List<String> coefficients,
    @Nullable String share,
    @Nullable String relaxation) {
  /** The number of cells that enter. */
  public int cellsUsed() {
    int used = 0;
    for (String coefficient : coefficients) {
      used += coefficient.equals("0") ? 0 : 1;
    }
    return used;
  }

  /** Whether it is one cell's probability and no more. */
  public boolean isOneCell() {
    return constant.equals("0")
        && share == null
        && relaxation == null
        && cellsUsed() == 1
        && coefficients.contains("1");
  }
}
