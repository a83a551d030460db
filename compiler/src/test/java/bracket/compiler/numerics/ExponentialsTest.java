package bracket.compiler.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ExponentialsTest {
  @Test
  void agreeWithTheLibraryToElevenDigits() {
    for (double x = -690; x < 690; x += 0.37) {
      assertEquals(1, Exponentials.exp(x) / Math.exp(x), 1e-11);
      assertEquals(x, Exponentials.log(Math.exp(x)), 1e-11);
    }
  }
}
