package bracket.grammar;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Shorthand for reading plans in tests. */
final class Plans {
  private Plans() {}

  static List<Diagnostic> errors(String name, byte[] bytes) {
    Diagnostics diagnostics = new Diagnostics();
    Source source = Source.decode(name, bytes, diagnostics);
    if (!diagnostics.hasErrors()) {
      Syntax.parse(source, diagnostics);
    }
    return diagnostics.all();
  }

  static String messages(String name, String text) {
    return errors(name, text.getBytes(StandardCharsets.UTF_8)).stream()
        .map(Diagnostic::render)
        .collect(Collectors.joining());
  }

  static SyntaxTree parse(String name, byte[] bytes) {
    Diagnostics diagnostics = new Diagnostics();
    SyntaxTree tree = Syntax.parse(Source.decode(name, bytes, diagnostics), diagnostics);
    assertEquals(
        "",
        diagnostics.all().stream().map(Diagnostic::render).collect(Collectors.joining()),
        tree.source().text());
    return tree;
  }

  static SyntaxTree text(String text) {
    return parse("plan.bracket", text.getBytes(StandardCharsets.UTF_8));
  }

  static SyntaxTree yaml(String text) {
    return parse("plan.yaml", text.getBytes(StandardCharsets.UTF_8));
  }

  /** The records of some statements without their places, so that no printer is trusted. */
  static List<String> shape(List<? extends Statement> statements) {
    return statements.stream()
        .map(statement -> statement.toString().replaceAll("(, )?span=Span\\[[^]]*]", ""))
        .toList();
  }

  /** The same in any order, with each dropped assumption on its own, as YAML gathers them. */
  static List<String> content(SyntaxTree tree) {
    return tree.statements().stream()
        .flatMap(
            statement ->
                statement instanceof Statement.Scenario scenario
                    ? Stream.concat(
                            Stream.of(""), scenario.members().stream().flatMap(Plans::changes))
                        .map(change -> scenario.name().text() + " " + change)
                    : shape(List.of(statement)).stream())
        .sorted()
        .toList();
  }

  private static Stream<String> changes(Statement change) {
    return change instanceof Statement.Drop drop
        ? drop.assumptions().stream().map(name -> "drop " + name.text())
        : shape(List.of(change)).stream();
  }
}
