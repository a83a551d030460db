package bracket.grammar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.format.StatementPrinter;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What formatting must keep, on random plans. */
class FormatPropertiesTest {
  private static final int PLANS = Integer.getInteger("plans", 250);

  private static Stream<RandomPlan> plans() {
    return IntStream.range(0, PLANS).mapToObj(RandomPlan::new);
  }

  private static void assertKeepsComments(RandomPlan plan, String printed) {
    for (String comment : plan.comments()) {
      assertEquals(
          2,
          printed.split(Pattern.quote(comment), -1).length,
          () -> comment + " in\n" + plan.text() + "\nbecame\n" + printed);
    }
  }

  /** Each statement that has prose, with it. */
  private static List<String> prose(SyntaxTree tree) {
    return tree.statements().stream()
        .flatMap(s -> Stream.<Statement>concat(Stream.of(s), s.members().stream()))
        .filter(s -> !(s instanceof Statement.Drop) && !tree.notes(s).prose().isEmpty())
        .map(s -> StatementPrinter.head(s) + " <- " + tree.notes(s).prose())
        .sorted()
        .toList();
  }

  @Test
  void theStandardLayoutKeepsAllAndIsStable() {
    plans()
        .forEach(
            plan -> {
              SyntaxTree tree = Plans.text(plan.text());
              String printed = Syntax.format(tree, false);
              SyntaxTree again = Plans.text(printed);
              assertEquals(
                  Plans.shape(tree.statements()), Plans.shape(again.statements()), printed);
              assertEquals(prose(tree), prose(again), printed);
              assertKeepsComments(plan, printed);
              assertEquals(printed, Syntax.format(again, false), plan.text());
            });
  }

  @Test
  void yamlSaysTheSameAndLeadsBack() {
    plans()
        .forEach(
            plan -> {
              SyntaxTree tree = Plans.text(plan.text());
              String yaml = Syntax.format(tree, true);
              SyntaxTree asYaml = Plans.yaml(yaml);
              assertEquals(Plans.content(tree), Plans.content(asYaml), yaml);
              assertTrue(Syntax.saySame(tree, asYaml), yaml);
              assertEquals(prose(tree), prose(asYaml), yaml);
              assertEquals(yaml, Syntax.format(asYaml, true), plan.text());
              String back = Syntax.format(asYaml, false);
              assertEquals(Plans.content(tree), Plans.content(Plans.text(back)), back);
              assertEquals(prose(tree), prose(Plans.text(back)), back);
              assertKeepsComments(plan, back);
            });
  }

  @Test
  void differentPlansDoNotSayTheSame() {
    assertFalse(
        Syntax.saySame(
            Plans.text("data { where a == `b c` }"), Plans.text("data { where a == \"b c\" }")));
    assertFalse(
        Syntax.saySame(Plans.text("stratum s: a - (b - c)"), Plans.text("stratum s: a - b - c")));
    assertTrue(
        Syntax.saySame(
            Plans.text("outcome Y in {`b \"c`}"), Plans.text("outcome Y in {\"b \\\"c\"}")));
  }

  @Test
  void damagedPlansGiveOnlyMessages() {
    Random random = new Random(1);
    String marks = "\"'`#:,-[]{}()|>&*!?%\n\t \\.e0😀“";
    long faulty =
        plans()
            .flatMap(
                plan ->
                    Stream.of(
                        Map.entry("p.bracket", plan.text()),
                        Map.entry("p.yaml", Syntax.format(Plans.text(plan.text()), true))))
            .filter(
                plan -> {
                  StringBuilder text = new StringBuilder(plan.getValue() + "\n");
                  for (int edit = random.nextInt(3); edit >= 0; edit--) {
                    int at = random.nextInt(text.length());
                    text.replace(
                        at,
                        at + random.nextInt(4),
                        String.valueOf(marks.charAt(random.nextInt(marks.length()))));
                  }
                  String messages = Plans.messages(plan.getKey(), text.toString());
                  assertTrue(
                      messages.isEmpty()
                          || messages.matches("(?s)p\\.\\w+:[0-9]+:[0-9]+: error: .*"),
                      messages);
                  return !messages.isEmpty();
                })
            .count();
    assertTrue(faulty > PLANS / 2);
  }
}
