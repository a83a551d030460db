package bracket.compiler.canonical;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.CheckedPlans;
import bracket.grammar.source.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fingerprint follows a plan's meaning, and nothing else about it. */
class CanonicalFormTest {
  private static final String PLAN =
      CheckedPlans.INSTRUMENT
          + """
          data "trial.csv" { counts n }
          assume monotone: D(1) >= D(0)
          stratum compliers: D(1) > D(0)
          bound late: E[Y(1) - Y(0) | compliers]
          scenario loose { relax monotone by 0.05 }
          inference { seed 7 }
          """;
  private static final String FINGERPRINT = fingerprint(PLAN);

  private static String fingerprint(String plan) {
    return CheckedPlans.check(plan).fingerprint();
  }

  @Property(tries = 20, seed = "1", shrinking = ShrinkingMode.OFF)
  void orderAndCommentsDoNotCount(@ForAll long seed) {
    List<String> lines = new ArrayList<>(PLAN.lines().toList());
    Collections.shuffle(lines, new Random(seed));
    assertEquals(FINGERPRINT, fingerprint(String.join("  # remark\n\n## Prose.\n", lines)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          D(1) >= D(0) | (D( 1 )≥D( 0 ))
          0.05 | 0.050
          trial.csv | elsewhere/other.csv
          seed 7 | seed 7; level 0.95; draws 1000
          Z in {0, 1} | Z in {0, 1} from Z
          inference | plan "A title"; inference
          """)
  void spellingAndDefaultsDoNotCount(String from, String to) {
    assertTrue(PLAN.contains(from));
    assertEquals(FINGERPRINT, fingerprint(PLAN.replace(from, to)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          D(1) >= D(0) | D(1) > D(0)
          Y(1) - Y(0) | Y(0) - Y(1)
          0.05 | 0.06
          counts n | counts m
          seed 7 | seed 8
          Z in {0, 1} | Z in {0, 1} from offer
          relax monotone by 0.05 | drop monotone
          """)
  void whatCanChangeANumberCounts(String from, String to) {
    assertNotEquals(FINGERPRINT, fingerprint(PLAN.replace(from, to)));
  }

  @Test
  void yamlHasTheFingerprintOfItsText() {
    String yaml =
        """
        data: {file: trial.csv, counts: n}
        variables:
          Z: {role: instrument, in: [0, 1]}
          D: {role: treatment, parents: [Z], in: [0, 1]}
          Y: {role: outcome, parents: [D], in: [0, 1]}
        strata:
          compliers: D(1) > D(0)
        assume:
          monotone: D(1) >= D(0)
        bounds:
          late: E[Y(1) - Y(0) | compliers]
        scenarios:
          loose:
            relax: {monotone: 0.05}
        inference: {seed: 7}
        """;
    assertEquals(FINGERPRINT, CheckedPlans.check(new Source("plan.yaml", yaml)).fingerprint());
  }
}
