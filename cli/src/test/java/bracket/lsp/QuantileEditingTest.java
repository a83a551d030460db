package bracket.lsp;

import static bracket.lsp.EditingTest.assertOffers;
import static bracket.lsp.EditingTest.offered;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Help with quantiles and bins; {@code @} is the cursor, {@code ~} a line end. */
class QuantileEditingTest {
  private static final String TEXT =
      """
      edition 2
      randomized treatment D in {0, 1}
      outcome Y(D) in real bins 4
      stratum low: Y(0) < 10
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          bound b: @                 ! false ! Q bin ! model
          bound b: Q(0.5)[@          ! false ! Y     ! by
          bound b: Q(0.5)[Y(1) | @   ! false ! low   ! by
          bound b: Q(0.5)[Y(1)] - @  ! false ! Q     ! by
          bound b: Q(0.5)[Y(1)] @    ! false ! by    ! Q
          test t: @                  ! false ! Q bin ! by
          assume a: @                ! false ! bin   ! Q
          stratum s: @               ! false ! bin   ! Q
          bounds:~  b: @             ! true  ! Q bin ! model
          """)
  void completes(String typed, boolean yaml, String wanted, String unwanted) {
    assertOffers(offered(yaml ? typed : TEXT + typed, yaml), wanted, unwanted);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          Q(0.9)[Y(1) | low] ! Q(   ! the 0.9 quantile of Y (if D were 1), in the stratum low
          P[bin(Y(1)) > 1]   ! bin( ! the share of units for whom the bin of Y (if D were 1) is above 1
          """)
  void hovers(String target, String at, String words) {
    String text = TEXT + "bound b: " + target + "\n";
    assertEquals(
        "Bounds on " + words + ".",
        Hovers.at(OpenDocument.of("a", 1, text, false), text.lastIndexOf(at))
            .orElseThrow()
            .getContents()
            .getRight()
            .getValue());
  }
}
