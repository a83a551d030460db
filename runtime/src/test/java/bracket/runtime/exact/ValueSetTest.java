package bracket.runtime.exact;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Operation;
import java.math.BigInteger;
import java.util.List;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** The fractions behind computed doubles, which are recognised and never guessed. */
class ValueSetTest {
  private static ExactValues numerals(String... texts) {
    return new ExactValues.Numerals(List.of(texts));
  }

  @Test
  void aRoundedSumIsRecognisedAndANearMissIsNot() {
    ValueSet set = new ValueSet(numerals("0.1", "0.25").with(Operation.SUM, numerals("0.2")));
    assertEquals(new BigFraction(3, 10), set.exact(0.1 + 0.2));
    assertEquals(BigInteger.valueOf(20), set.grain());
    assertThrows(InexactException.class, () -> set.exact(0.3000001));
  }

  @Test
  void aQuotientLeavesOutDivisionByZero() {
    ValueSet set =
        new ValueSet(ExactValues.Numerals.ONE.with(Operation.DIVIDE, ExactValues.of(0, 3, 7)));
    assertEquals(new BigFraction(1, 7), set.exact(1.0 / 7));
    assertEquals(BigInteger.valueOf(21), set.grain());
  }

  @Test
  void roundingScalesWithThePartsThatCancel() {
    ValueSet set = new ValueSet(numerals("1000000.1").with(Operation.SUM, numerals("-1000000")));
    assertEquals(new BigFraction(1, 10), set.exact(1000000.1 - 1000000));
  }

  @Test
  void onlyRationalRootsAreFollowed() {
    assertEquals(
        new BigFraction(3, 2),
        new ValueSet(new ExactValues.Unary(Operation.SQRT, numerals("2.25", "-1"))).exact(1.5));
    assertThrows(
        InexactException.class,
        () -> new ValueSet(new ExactValues.Unary(Operation.SQRT, numerals("2"))));
  }

  @Test
  void valuesTooCloseToTellApartAreRefused() {
    assertThrows(InexactException.class, () -> new ValueSet(numerals("1", "1.00000000000001")));
  }
}
