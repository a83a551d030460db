package bracket.lsp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Ran;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.NameResolver;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Completion and definitions at particular places; {@code @} is the cursor, {@code ~} a line end.
 */
class EditingTest {
  private static final String TEXT =
      """
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      assume mono: D(1) >= D(0)
      stratum same: D(1) > D(0)
      bound same: E[Y(1) | same]
      bound ate: E[Y(1) - Y(0)]
      """;
  private static final String YAML =
      """
      assume:
        mono: D(1) >= D(0)
      strata:
        same: D(1) > D(0)
      bounds:
        ate: E[Y(1) - Y(0)]
      """;

  static Set<String> offered(String marked, boolean isYaml) {
    String text = marked.replace('~', '\n');
    return Completions.at(OpenDocument.of("a", 1, text.replace("@", ""), isYaml), text.indexOf('@'))
        .stream()
        .map(CompletionItem::getLabel)
        .collect(Collectors.toSet());
  }

  static void assertOffers(Set<String> offered, String wanted, String unwanted) {
    if (wanted == null) {
      assertEquals(Set.of(), offered);
    } else {
      assertTrue(offered.containsAll(List.of(wanted.split(" "))), offered::toString);
      assertTrue(Collections.disjoint(offered, List.of(unwanted.split(" "))), offered::toString);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          @                                   ! bound randomized data ! drop from mono
          randomized @                        ! treatment             ! bound D
          bound @                             !                       !
          mediator M(@                        ! D Z                   ! mono ate
          mediator M(D) in {0, 1} @           ! from bins cut         ! bound D
          mediator M(D) in {0, 1} from @      ! log                   ! D
          relax m@                            ! mono                  ! D ate
          relax mono @                        ! by                    ! mono
          relax mono by @                     ! minimum entropy       ! mono
          relax mono by entropy @             ! probit omitting       ! minimum
          assume a: @                         ! forall ignorable P D  ! mono ate
          bound b: E[Y(1) -~  @               ! Y same                ! bound ate
          bound b: E[Y(1)] @                  ! using                 ! Y
          test t: @                           ! model ate same_sign   ! mono
          test t: model using @               ! fsst kitagawa         ! Y
          sweep s: @                          ! ate                   ! mono Y
          sweep s: ate relaxing mono, @       ! mono                  ! ate
          scenario s {~  @~}                  ! relax drop assume     ! bound
          scenario s {~assume b: 1~drop @~}   ! mono b                ! ate
          scenario s { assume b: 1 }~relax @  ! mono                  ! b
          data "a.csv" { counts n; @ }        ! cluster where         ! level bound
          inference {~  intervals @           ! none cox_shi          ! level
          bound b: E[Y(1)] # see @            !                       !
          plan "The @"                        !                       !
          plan "The @                         !                       !
          """)
  void completesText(String typed, String wanted, String unwanted) {
    assertOffers(offered(TEXT + typed, false), wanted, unwanted);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          te@                                   ! tests variables ! test
          variables:~  @                        !                 !
          variables:~  M:~    ro@               ! role parents    ! tests
          variables:~  M:~    role: @           ! mediator        ! role
          inference:~  le@                      ! level           ! counts
          relax:~  mo@                          ! mono            ! ate
          tests:~  t: P[@                       ! same            ! mono
          tests:~  t:~    claim: "P[sa@]"       ! same            ! mono
          tests:~  t:~    using: @              ! fsst            ! same
          tests:~  t:~    about: The @          !                 !
          sweeps:~  s:~    of: @                ! ate             ! mono
          sweeps:~  s:~    relaxing: [mono, @]  ! mono            ! ate
          sweeps:~  s:~    relaxing:~    - @    ! mono            ! ate
          scenarios:~  s:~    @                 ! relax drop      ! tests
          scenarios:~  s:~    drop: @           ! mono            ! ate
          scenarios:~  s:~    relax:~      m@   ! mono            ! ate
          """)
  void completesYaml(String typed, String wanted, String unwanted) {
    assertOffers(offered(YAML + typed, true), wanted, unwanted);
  }

  /** The definition's line, or zero if there is none. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          test t: @same == 0                                            ! 6
          test t: P[@same] == 0                                         ! 5
          sweep s: @same relaxing mono from 0 to 1 step 1               ! 6
          breakdown b: ate > 0 relaxing mono@                           ! 4
          assume a: forall Y in @D: Y > 0                               ! 2
          assume a: forall Y in D: @Y > 0                               ! 8
          assume a: ignorable D given @Z                                ! 1
          mediator M(D) in {0, 1} from @Y                               ! 0
          scenario a { assume b: 1 }~scenario c { assume b: 1; drop @b } ! 9
          scenario a { assume b: 1 }~relax @b by 0.1                    ! 0
          """)
  void findsTheDefinitionThatTheCheckerMeans(String typed, int line) {
    String text = TEXT + typed.replace('~', '\n');
    SyntaxTree tree =
        OpenDocument.of("a", 1, text.replace("@", ""), false).parse(new Diagnostics());
    assertEquals(
        line, NameResolver.at(tree, text.indexOf('@')).map(l -> l.definition().line()).orElse(0));
  }

  @Test
  void tellsApartNamesInOneYamlKey() {
    String text = "assume:\n  a: 1\n  ab: 1\nrelax:\n  ab, a: 0.1\n";
    SyntaxTree tree = OpenDocument.of("a", 1, text, true).parse(new Diagnostics());
    assertEquals(3, NameResolver.at(tree, text.indexOf("ab,")).orElseThrow().definition().line());
    assertEquals(2, NameResolver.at(tree, text.indexOf("a: 0")).orElseThrow().definition().line());
  }

  static List<Path> gallery() {
    return Ran.files(Ran.ROOT.resolve("specs"), ".*\\.bracket");
  }

  @ParameterizedTest
  @MethodSource("gallery")
  void offersEveryStatementSettingAndSectionOfTheGallery(Path plan) {
    SyntaxTree tree = OpenDocument.of("a", 1, Ran.read(plan), false).parse(new Diagnostics());
    for (Statement statement : tree.statements()) {
      for (Statement part :
          Stream.concat(Stream.of(statement), statement.members().stream()).toList()) {
        Offer offer = TextOffers.after(tree.source().text().substring(0, part.span().start()));
        assertTrue(
            part instanceof Statement.Share
                || offer.words().stream().anyMatch(part.span().text()::startsWith),
            () -> "add to Vocabulary: " + part.span().text());
      }
    }
    Pattern.compile("(?m)^(\\w+):")
        .matcher(Syntax.format(tree, true))
        .results()
        .forEach(key -> assertTrue(Vocabulary.YAML_SECTIONS.contains(key.group(1)), key.group()));
  }

  @Test
  void offersNoKeyThatTheCheckerDoesNotKnow() {
    List<String> plans = new ArrayList<>();
    Vocabulary.YAML_SECTIONS.forEach(section -> plans.add(section + ": 1"));
    Vocabulary.SETTINGS.forEach(
        (block, keys) -> keys.forEach(key -> plans.add(block + ": {" + key + ": 1}")));
    Vocabulary.YAML_KEYS.forEach(
        (section, keys) -> keys.forEach(key -> plans.add(section + ": {x: {" + key + ": 1}}")));
    assertEquals(List.of(), plans.stream().filter(EditingTest::hasUnknownKey).toList());
    assertTrue(hasUnknownKey("data: {colour: 1}") && hasUnknownKey("tests: {x: {colour: 1}}"));
  }

  private static boolean hasUnknownKey(String yaml) {
    return OpenDocument.of("a", 1, yaml, true).check().stream()
        .anyMatch(d -> d.message().matches("unknown key.*|there is no \\w+ setting named.*"));
  }

  /** Typing a plan leaves it broken in every way; no request may fail on any of them. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void answersAnywhereInHalfTypedPlans(boolean isYaml) {
    Random random = new Random(1);
    int completions = 0;
    List<Path> plans = gallery();
    for (int i = 0; i < 100; i++) {
      String whole =
          Syntax.format(
              OpenDocument.of("a", 1, Ran.read(plans.get(i % plans.size())), false)
                  .parse(new Diagnostics()),
              isYaml);
      int cursor = random.nextInt(whole.length());
      String text =
          whole.substring(0, cursor)
              + whole.substring(Math.min(whole.length(), cursor + random.nextInt(20)));
      OpenDocument document = OpenDocument.of("a", 1, text, isYaml);
      int offset = Math.min(cursor, document.source().text().length());
      completions += Completions.at(document, offset).size();
      Hovers.at(document, offset);
      document.format();
    }
    assertTrue(completions > 0);
  }
}
