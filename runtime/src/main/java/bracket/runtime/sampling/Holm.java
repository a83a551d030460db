package bracket.runtime.sampling;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Holm's (1979) adjustment, which limits the chance of any false rejection in a family of tests.
 */
public final class Holm {
  private Holm() {}

  /** The adjusted p-values, in the order given. {@code size} also counts tests that gave none. */
  public static double[] adjusted(double[] pValues, int size) {
    double[] adjusted = new double[pValues.length];
    double floor = 0;
    int left = size;
    for (int i :
        IntStream.range(0, pValues.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> pValues[k]))
            .toList()) {
      floor = Math.max(floor, Math.min(1, left-- * pValues[i]));
      adjusted[i] = floor;
    }
    return adjusted;
  }
}
