package bracket.runtime.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigInteger;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fractions from decimals as they were written, and back. */
class FractionsTest {
  @ParameterizedTest
  @CsvSource({
    "0.1, 1/10",
    "-0.375, -3/8",
    "7, 7",
    "-0.0, 0",
    "3e10, 30000000000",
    "1e-7, 1/10000000"
  })
  void aDoubleIsTheDecimalThatWasWritten(double value, String fraction) {
    assertEquals(fraction, Fractions.text(Fractions.written(value)));
  }

  @Property(tries = 200, seed = "1", shrinking = ShrinkingMode.OFF)
  void everyDoubleSurvivesTheTripThroughText(@ForAll long seed) {
    Random random = new Random(seed);
    double value = Math.scalb(random.nextGaussian(), random.nextInt(-80, 80));
    assertEquals(
        value, Fractions.toDouble(Fractions.parse(Fractions.text(Fractions.written(value)))));
  }

  @Test
  void partsBeyondTheRangeOfADoubleStillDivide() {
    BigInteger huge = BigInteger.TEN.pow(400);
    assertEquals(
        1.0 / 3,
        Fractions.toDouble(
            new BigFraction(huge.add(BigInteger.ONE), huge.multiply(BigInteger.valueOf(3)))));
  }
}
