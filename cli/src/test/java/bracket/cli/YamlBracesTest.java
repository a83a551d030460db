package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** YAML's one-line mappings take commas and brackets for their own, and the error says so. */
class YamlBracesTest {
  @TempDir Path folder;

  private Ran check(String claim) {
    return Ran.command(
        "check",
        Ran.write(
            folder.resolve("plan.yaml"),
            """
            variables:
              D: {role: treatment, randomized: true, in: [0, 1]}
              Y: {role: outcome, parents: [D], in: [0, 1]}
            tests:
              t: {claim: CLAIM, using: fsst}
            """
                .replace("CLAIM", claim)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"E[Y(1)] == 0.5", "max(Y(1), Y(0)) == 1", "Y(1) in {1}"})
  void theAdviceIsToQuoteAndItWorks(String claim) {
    Ran ran = check(claim);
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains("plan.yaml:5:"), ran.err());
    assertTrue(ran.err().contains("quote an expression that holds a comma"), ran.err());
    assertEquals(0, check('"' + claim + '"').exit());
  }
}
