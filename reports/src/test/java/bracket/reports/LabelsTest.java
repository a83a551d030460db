package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.source.Diagnostics;
import bracket.runtime.Summaries;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Labels change the words, and nothing else. */
class LabelsTest {
  private static final String VARIABLES =
      "edition 2; instrument Z in {0, 1}; treatment D(Z) in {0, 1}; outcome Y(D) in {0, 1}; ";
  private static final String PLAIN = "label D \"the supplement\"; label Y \"survival\"";
  private static final String VALUES =
      "label D \"the dose\" {0: \"low\", 1: \"high\"}; label Y \"status\" {1: \"alive\"}";

  private static CheckedPlan check(String statements) {
    return Runs.check("plan.bracket", VARIABLES + statements, new Diagnostics()).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          E[Y(1) - Y(0)] => false => the average effect of the supplement on survival
          E[Y(0) - Y(1)] => false => the average effect on survival of changing the supplement from 1 to 0
          E[Y(1) - Y(0)] => true => the average effect on status of changing the dose from \u2018low\u2019 to \u2018high\u2019
          E[Y(0) | D == 1] => false => the mean of survival (without the supplement), among those for whom the supplement (as realised) equals 1
          P[Y(1) == 1] => true => the share of units for whom status (if the dose were \u2018high\u2019) equals \u2018alive\u2019
          E[Y(D(1)) - Y(D(0))] => false => the mean of survival (if the supplement were D(1)) minus survival (if the supplement were D(0))
          """)
  void aTargetIsPutInTheLabelsWords(String target, boolean withValues, String words) {
    CheckedPlan labelled = check("bound b: " + target + "; " + (withValues ? VALUES : PLAIN));
    assertEquals(
        "Bounds on " + words + ".",
        Summaries.of(labelled).find("bound", "b").orElseThrow().words());
    assertEquals("b: " + words.substring("the ".length()), Summaries.of(labelled).axisTitle("b"));
    assertEquals(check("bound b: " + target).fingerprint(), labelled.fingerprint());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          label W "weight" => there is no variable named 'W'
          label Y "a"; label Y "b" => 'Y' is labelled twice
          label Y "a" {2: "b"} => 2 is not a listed value of 'Y'
          label Y "a" {1: "b", 1.0: "c"} => is labelled twice
          label Y " " => a label cannot be empty
          """)
  void aMistakeIsAnError(String statements, String message) {
    Diagnostics diagnostics = new Diagnostics();
    assertTrue(Runs.check("plan.bracket", VARIABLES + statements, diagnostics).isEmpty());
    assertTrue(diagnostics.all().get(0).message().contains(message), diagnostics.all()::toString);
  }
}
