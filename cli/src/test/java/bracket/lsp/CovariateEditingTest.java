package bracket.lsp;

import static bracket.lsp.EditingTest.assertOffers;
import static bracket.lsp.EditingTest.offered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Ran;
import bracket.grammar.source.Diagnostics;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Help with covariates, subgroups and odds; {@code @} is the cursor, {@code ~} a line end. */
class CovariateEditingTest {
  private static final String TEXT =
      """
      covariate G in 0..3
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      assume mono: Y(1) >= Y(0)
      bound ate: E[Y(1) - Y(0)]
      """;
  private static final String YAML =
      """
      variables:
        G: {role: covariate, in: 0..3}
        D: {role: treatment, in: [0, 1]}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          @                                   ! covariate  ! by
          covariate H in @                    ! data real  ! G
          mediator M(D) in @                  ! real       ! data
          bound b: E[Y(1)] @                  ! by using   ! G
          bound b: E[Y(1)] by @               ! G          ! D E odds
          test t: model by G, @               ! G          ! Y model
          bound b: E[Y(1)] by G using @       ! analytic   ! G
          assume a: @                         ! either bin ! mono
          assume a: Y(1) >= Y(0) by @         ! G          ! D minimum
          relax mono by @                     ! odds       ! G
          sweep s: ate relaxing mono by @     ! odds       ! minimum G
          breakdown b: ate > 0 relaxing mono by @ ! odds   ! minimum entropy
          grid g: relaxing mono by @          ! odds entropy ! minimum
          simulation { blocked @ }            ! true false ! G
          """)
  void completesText(String typed, String wanted, String unwanted) {
    assertOffers(offered(TEXT + typed, false), wanted, unwanted);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          '  H:~    role: @'            ! covariate    ! by
          '  H:~    in: @'              ! data real    ! G
          bounds:~  b:~    @            ! by target    ! odds
          bounds:~  b:~    by: @        ! G            ! D minimum
          assume:~  a:~    by: [@]      ! G            ! D entropy
          relax:~  a: @                 ! odds minimum ! G
          sweeps:~  s:~    by: @        ! odds         ! minimum entropy
          breakdowns:~  s:~    by: @    ! odds         ! minimum entropy
          grids:~  g:~    @             ! odds entropy ! by
          """)
  void completesYaml(String typed, String wanted, String unwanted) {
    assertOffers(offered(YAML + typed, true), wanted, unwanted);
  }

  @Test
  void hoversOverTheCovariateAfterBy() {
    String text = TEXT + "bound b: E[Y(1)] by G\n";
    String words =
        Hovers.at(OpenDocument.of("a", 1, text, false), text.lastIndexOf('G'))
            .orElseThrow()
            .getContents()
            .getRight()
            .getValue();
    assertTrue(words.startsWith("G is a covariate"), words);
  }

  @Test
  void everySnippetIsAStatement() throws IOException {
    JsonNode snippets =
        new ObjectMapper().readTree(Ran.read(Ran.ROOT.resolve("editors/vscode/snippets.json")));
    assertFalse(snippets.isEmpty());
    for (JsonNode snippet : snippets) {
      String text = snippet.get("body").asText().replaceAll("\\$\\{\\d:([^}]*)}", "$1");
      Diagnostics diagnostics = new Diagnostics();
      assertEquals(
          1, OpenDocument.of("a", 1, text, false).parse(diagnostics).statements().size(), text);
      assertFalse(diagnostics.hasErrors(), text);
    }
  }
}
