package bracket.lsp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Ran;
import bracket.grammar.text.Continuation;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The TextMate grammar, whose patterns are all single-line and mean the same to Java. */
class TextMateTest {
  private static final Path GRAMMAR =
      Ran.ROOT.resolve("editors/vscode/syntaxes/bracket.tmLanguage.json");

  /**
   * The pieces of a line that get a kind of scope. The earliest match wins, then the first rule.
   */
  private static List<String> coloured(String line, String scope) throws IOException {
    JsonNode rules = new ObjectMapper().readTree(Ran.read(GRAMMAR)).get("patterns");
    List<String> pieces = new ArrayList<>();
    for (int at = 0; at < line.length(); ) {
      int end = at + 1;
      for (JsonNode rule : rules) {
        Matcher match = Pattern.compile(rule.get("match").asText()).matcher(line);
        if (match
            .useTransparentBounds(true)
            .useAnchoringBounds(false)
            .region(at, line.length())
            .lookingAt()) {
          for (int group = 0; group <= match.groupCount(); group++) {
            JsonNode part = group == 0 ? rule : rule.at("/captures/" + group);
            if (part.path("name").asText().startsWith(scope)) {
              pieces.add(match.group(group));
            }
          }
          end = match.end();
          break;
        }
      }
      at = end;
    }
    return pieces;
  }

  static List<String> keywords() {
    return Continuation.allKeywords();
  }

  @ParameterizedTest
  @MethodSource("keywords")
  void coloursEveryKeywordOfTheLexerButNoLongerWord(String keyword) throws IOException {
    assertTrue(coloured(keyword + " outcome Y", "keyword").get(0).startsWith(keyword));
    assertEquals(List.of(), coloured(keyword + "_1 my." + keyword, "keyword"));
  }

  @Test
  void coloursQuantilesAndBinsButNoVariablesOfTheirNames() throws IOException {
    assertEquals(List.of("Q", "P", "bin"), coloured("Q(0.5)[Y(1)] + P[bin(Y(1)) > 1]", "support"));
    assertEquals(List.of("E"), coloured("E[Q(1) - Q(0) | bin > cabin(1)]", "support"));
  }

  @Test
  void tellsKeywordsFromColumnsTextAndComments() throws IOException {
    String line = "treatment D2(Z) in 0..4 from test + `a in 3` - \"or #\" # and 5";
    assertEquals(List.of("treatment", "in", "..", "from", "+", "-"), coloured(line, "keyword"));
    assertEquals(List.of("D2"), coloured(line, "entity"));
    assertEquals(List.of("0", "4"), coloured(line, "constant"));
    assertEquals(List.of("\"or #\""), coloured(line, "string"));
    assertEquals(List.of("# and 5"), coloured(line, "comment"));
  }
}
