package bracket.runtime.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrossingTest {
  private static final DoubleFunction<OptionalDouble> NO_PROBES = edge -> OptionalDouble.empty();
  private static final Crossing.Resolution FINE = new Crossing.Resolution(0, 1e-6, 1e-6);

  @ParameterizedTest
  @ValueSource(doubles = {0.003, 0.4, 1, 700})
  void stopsJustPastTheNormalQuantile(double deviation) {
    double found =
        new Crossing(distance -> 2 * Tails.normal(distance / deviation), 0.05)
                .find(
                    Double.POSITIVE_INFINITY, new Crossing.Resolution(2e-4, 1e-9, 1e-9), NO_PROBES)
            / deviation;
    assertTrue(found >= 1.9599639 && found <= 1.959964 * 1.00021, String.valueOf(found));
  }

  @Test
  void goesOnPastAGapAndCopesWithJumps() {
    DoubleUnaryOperator gap =
        distance -> distance < 0.5 || (distance > 0.7 && distance < 0.8) ? 0.06 : 0;
    assertEquals(0.5, new Crossing(gap, 0.05).find(10, FINE, NO_PROBES), 1e-6);
    assertEquals(
        0.8, new Crossing(gap, 0.05).find(10, FINE, edge -> OptionalDouble.of(1.5 * edge)), 1e-6);
    assertEquals(
        Double.POSITIVE_INFINITY,
        new Crossing(distance -> 0.3, 0.05).find(Double.POSITIVE_INFINITY, FINE, NO_PROBES));
  }
}
