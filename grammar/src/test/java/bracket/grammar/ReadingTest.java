package bracket.grammar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.format.StatementPrinter;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.TextLimits;
import bracket.grammar.tree.Statement;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans read the same however they were saved or pasted. */
class ReadingTest {
  private static final String TEXT =
      """
      plan "Étude"
      data "é.csv" {
        missing -99, "no answer"
      }
      treatment 治疗 in {größe, "Head Start", -1} from `took it`
      assume a: -1 <= D(1) - D(0) >= 0 and site != "x"
      """;
  private static final String YAML =
      """
      plan: "Étude"
      data:
        file: "é.csv"
        missing: [-99, "no answer"]
      variables:
        治疗:
          role: treatment
          in: [größe, "Head Start", -1]
          from: '`took it`'
      assume:
        a: -1 <= D(1) - D(0) >= 0 and site != "x"
      """;

  static Stream<UnaryOperator<String>> habits() {
    return Stream.of(
        plan -> plan,
        plan -> plan.replace("\n", "\r\n"),
        plan -> plan.replace("\n", "\r").strip(),
        plan -> plan.replace("  ", "\t"),
        plan -> plan.replace(": ", ":\t").replace(", ", ",\t").replace("\n", " \t\n\t\n"),
        plan -> plan.replace("\n", "\t# a comment\n"),
        plan ->
            plan.replace("  ", "\u00A0\u00A0")
                .replace(": ", ":\u00A0")
                .replace(" - ", "\u202F-\u00A0"),
        plan -> plan.replaceAll("\"([^\"]*)\"", "“$1”"),
        plan -> plan.replaceAll("\"([^\"]*)\"", "„$1“"),
        plan -> plan.replaceAll("\"([^\"]*)\"", "‘$1’"),
        plan -> plan.replace(">=", "≥").replace("<=", "≤").replace("!=", "≠").replace("-", "−"),
        plan -> plan.replace("-", "–"),
        plan -> Normalizer.normalize(plan.replace("!=", "≠"), Normalizer.Form.NFD));
  }

  @ParameterizedTest
  @MethodSource("habits")
  void bothFormsSurviveAHabit(UnaryOperator<String> habit) {
    List<String> expected = Plans.shape(Plans.text(TEXT).statements());
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      for (String mark : List.of("", "\uFEFF")) {
        Map.of("p.bracket", TEXT, "p.YML", YAML)
            .forEach(
                (name, plan) ->
                    assertEquals(
                        expected,
                        Plans.shape(
                            Plans.parse(
                                    name,
                                    (mark + habit.apply(plan)).getBytes(Charset.forName(charset)))
                                .statements())));
      }
    }
  }

  /** The last two are a letter outside the basic plane, and one that Unicode 15 added. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "e\u0301te\u0301",
        "x\u00B2",
        "\u0909\u092A\u091A\u093E\u0930",
        "\uD835\uDC37",
        "\uD884\uDF50"
      })
  void aNameMayHoldAnyLettersMarksAndNumbers(String name) {
    Statement declared = Plans.text("treatment " + name + " in {0, 1}").statements().get(0);
    assertEquals(
        Normalizer.normalize(name, Normalizer.Form.NFC),
        ((Statement.Declaration) declared).name().text());
  }

  @ParameterizedTest
  @ValueSource(strings = {"\u00B2x", "x\u20AC", "x\uD83E\uDEE8"})
  void aNameHoldsNoSymbolAndStartsWithALetter(String name) {
    byte[] plan = ("treatment " + name + " in {0, 1}").getBytes(StandardCharsets.UTF_8);
    assertEquals(1, Plans.errors("p.bracket", plan).size());
  }

  @Test
  void aLegacyCodePageIsNamedAtItsPlace() {
    Diagnostic error =
        Plans.errors("p.bracket", ("\n" + "plan \"Étude\"").getBytes(StandardCharsets.ISO_8859_1))
            .get(0);
    assertEquals(
        List.of(2, 7, "save it as UTF-8"),
        List.of(error.span().line(), error.span().column(), error.hint()));
  }

  @Test
  void yamlConvertsNoLabel() {
    Statement.Declaration declared =
        Plans.yaml(
                "variables:\n"
                    + "  no: {role: outcome, in: [no, on, 010, '010', null, 1_000, 0x1F, 12:30,"
                    + " 2020-01-01]}")
            .all(Statement.Declaration.class)
            .get(0);
    assertEquals(
        "outcome no in {no, on, 010, \"010\", null, \"1_000\", \"0x1F\", \"12:30\","
            + " \"2020-01-01\"}",
        StatementPrinter.print(declared));
  }

  @Test
  void noKeywordIsReserved() {
    List<String> keywords =
        IntStream.rangeClosed(1, BracketLexer.VOCABULARY.getMaxTokenType())
            .mapToObj(BracketLexer.VOCABULARY::getLiteralName)
            .filter(literal -> literal != null && literal.matches("'[a-z]+'"))
            .map(literal -> literal.replace("'", ""))
            .toList();
    assertTrue(keywords.size() > 40);
    String plan =
        """
        data {
          counts @
          adjust for x, @
          where @ == 1
        }
        outcome @(@) in {@, b} from @
        covariates X from a, @
        stratum @: Y == @
        assume @: P[@ | @] > 0
        scenario @ {
          drop @
          relax @ by 0.1
        }
        breakdown b: @ > 0 relaxing @
        test t: model
        """;
    for (String keyword : keywords) {
      assertEquals(
          Plans.shape(Plans.text(plan.replace("@", "`" + keyword + "`")).statements()),
          Plans.shape(Plans.text(plan.replace("@", keyword)).statements()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a - b - c * d / e           ; (a - b) - ((c * d) / e)
          -a * b                      ; (-a) * b
          not a == b and c or d       ; ((not (a == b)) and c) or d
          a implies b implies c or d  ; a implies (b implies (c or d))
          a + 1 not in {1} and b      ; (not ((a + 1) in {1})) and b
          a and forall z in Z: b or c ; a and (forall z in Z: (b or c))
          not (a) == b                ; not (a == b)
          """)
  void operatorsBindAsDocumented(String bare, String bracketed) {
    assertEquals(
        Plans.shape(Plans.text("stratum s: " + bracketed).statements()),
        Plans.shape(Plans.text("stratum s: " + bare).statements()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a and\n b",
        "x == from and\n b",
        "a or\n not\n b",
        "x in\n {1}",
        "a <\n\n # why\n b",
        "f(a\n, b)",
        "forall z in Z:\n z",
        "x not in\n 1..2"
      })
  void aStatementGoesOnAfterAnOperator(String condition) {
    assertEquals(2, Plans.text("stratum s: " + condition + "\ntest t: model").statements().size());
  }

  static Stream<List<String>> excesses() {
    return Stream.of(
        List.of("p.bracket", "#".repeat(TextLimits.BYTES + 1), "at most 1048576 bytes"),
        List.of(
            "p.bracket",
            "test t: model\n".repeat(2001),
            "p.bracket:2001:1: error: a plan may have at most 2000 statements"),
        List.of("p.bracket", "data {" + "a b;".repeat(3000) + "}", "at most 2000 statements"),
        List.of(
            "p.yaml",
            IntStream.range(0, 2001)
                .mapToObj(i -> "\n t" + i + ": a")
                .collect(Collectors.joining("", "tests:", "")),
            "at most 2000"),
        List.of(
            "p.bracket",
            "stratum s: " + "(".repeat(101) + "a" + ")".repeat(101),
            "1:112: error: brackets may be nested"),
        List.of("p.bracket", "stratum s: " + "not ".repeat(20_000) + "a", "400 operators deep"),
        List.of("p.bracket", "stratum s: " + "not - ".repeat(20_000) + "a", "400 operators deep"),
        List.of("p.bracket", "stratum s: " + "a + ".repeat(20_000) + "a", "400 operators deep"),
        List.of(
            "p.bracket",
            "stratum s: " + "forall a in A: ".repeat(5_000) + "a",
            "400 operators deep"),
        List.of(
            "p.yaml", "strata:\n s: " + "a implies ".repeat(20_000) + "a", "400 operators deep"),
        List.of("p.yaml", "data: " + "[".repeat(20_000), "nested at most 100 deep"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("excesses")
  void limitsAreStated(List<String> excess) {
    String messages = Plans.messages(excess.get(0), excess.get(1));
    assertTrue(messages.contains(excess.get(2)), messages);
  }

  @Test
  void whatIsWithinTheLimitsIsRead() {
    for (String condition :
        List.of(
            "not (".repeat(100) + "a" + ")".repeat(100),
            "f(".repeat(100) + ")".repeat(100),
            "not (a) and ".repeat(300) + "a",
            "a + ".repeat(399) + "a")) {
      assertEquals(1, Plans.text("stratum s: " + condition).statements().size());
    }
  }
}
