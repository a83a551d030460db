package bracket.lsp;

import static bracket.lsp.Editor.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.FormattingOptions;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole sessions, over the standard input and output of a child process. */
class ServerTest {
  private static final String TEXT_URI = "file:///my%20plans/trial.bracket";
  private static final String YAML_URI = "file:///my%20plans/trial.yml";
  private static final String TEXT =
      """
      instrument Z    in {0, 1}
      treatment  D(Z) in {0, 1}
      outcome    Y(D) in {0, 1}

      ## Nobody is <contrary>.
      assume no_defiers: D(1) >= D(0)

      stratum compliers: D(1) > D(0)

      bound late: E[Y(1) - Y(0) | compliers]

      scenario doubt { relax no_defiers by 0.1 }
      """;
  private static final String YAML =
      Syntax.format(Syntax.parse(new Source("plan.bracket", TEXT), new Diagnostics()), true);

  private static Editor editor;
  private static TextDocumentService documents;

  @BeforeAll
  static void start() throws Exception {
    editor = Editor.start();
    documents = editor.server.getTextDocumentService();
  }

  @AfterAll
  static void stop() throws Exception {
    try (Editor ending = editor) {
      await(ending.server.shutdown());
      ending.server.exit();
      assertEquals(0, await(ending.process.onExit()).exitValue());
      assertEquals(
          "", new String(ending.process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8));
    }
  }

  /** Both forms; plain, and with a byte-order mark, CRLF, combining accents and astral letters. */
  static Stream<Form> forms() {
    return Stream.of(new Form(TEXT_URI, TEXT), new Form(YAML_URI, YAML))
        .flatMap(
            form ->
                Stream.of(
                    form,
                    new Form(
                        form.uri(),
                        "\uFEFF"
                            + form.text()
                                .replace("\n", "\r\n")
                                .replaceAll("\\bY\\b", "e\u0301\uD835\uDC4Ce\u0301"))));
  }

  record Form(String uri, String text) {
    TextDocumentIdentifier open() {
      editor.open(uri, text);
      return new TextDocumentIdentifier(uri);
    }

    Form replace(String old, String fresh) {
      assertTrue(text.contains(old));
      return new Form(uri, text.replace(old, fresh));
    }

    /** Java's strings count UTF-16 units, as the protocol does. */
    Position position(int index) {
      String before = text.substring(0, index);
      return new Position(
          (int) before.chars().filter(c -> c == '\n').count(),
          index - before.lastIndexOf('\n') - 1);
    }

    Range first(String word) {
      return new Range(position(text.indexOf(word)), position(text.indexOf(word) + word.length()));
    }

    Range last(String word) {
      int index = text.lastIndexOf(word);
      return new Range(position(index), position(index + word.length()));
    }
  }

  @ParameterizedTest
  @MethodSource("forms")
  void marksAMistakeUntilItIsMended(Form form) throws Exception {
    form.open();
    Form typed = form.replace("| compliers", "| complier_");
    editor.change(form.uri(), typed.text());
    Diagnostic problem = editor.someProblems(form.uri()).get(0);
    assertEquals(typed.last("complier_"), problem.getRange());
    assertEquals(DiagnosticSeverity.Error, problem.getSeverity());
    assertTrue(problem.getMessage().contains("did you mean 'compliers'"), problem.getMessage());
    editor.change(form.uri(), form.text());
    assertEquals(List.of(), editor.problems(form.uri()));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void saysStatementsAndNamesInWords(Form form) throws Exception {
    TextDocumentIdentifier id = form.open();
    String statement =
        words(await(documents.hover(new HoverParams(id, form.first(">=").getStart()))));
    assertTrue(statement.startsWith("For every unit, "), statement);
    assertTrue(statement.endsWith("\n\nNobody is <contrary>."), statement);
    Hover name = await(documents.hover(new HoverParams(id, form.last("compliers").getStart())));
    assertTrue(words(name).startsWith("The units for whom "), words(name));
    assertEquals(form.last("compliers"), name.getRange());
    assertNull(await(documents.hover(new HoverParams(id, new Position(999, 999)))));
  }

  private static String words(Hover hover) {
    assertEquals("plaintext", hover.getContents().getRight().getKind());
    return hover.getContents().getRight().getValue();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void goesToDefinitions(Form form) throws Exception {
    TextDocumentIdentifier id = form.open();
    for (String name : List.of("compliers", "no_defiers", "Z", "D")) {
      assertEquals(
          List.of(new Location(form.uri(), form.first(name))),
          await(documents.definition(new DefinitionParams(id, form.last(name).getStart())))
              .getLeft(),
          name);
    }
  }

  @ParameterizedTest
  @MethodSource("forms")
  void completesAnUnfinishedStatement(Form form) throws Exception {
    Form typed = form.replace("| compliers]", "| comp");
    CompletionItem item =
        await(documents.completion(new CompletionParams(typed.open(), typed.last("comp").getEnd())))
            .getLeft()
            .stream()
            .filter(candidate -> candidate.getLabel().equals("compliers"))
            .findFirst()
            .orElseThrow();
    assertEquals(new TextEdit(typed.last("comp"), "compliers"), item.getTextEdit().getLeft());
  }

  @ParameterizedTest
  @MethodSource("forms")
  void formatsUnlessThereIsASyntaxError(Form form) throws Exception {
    Form untidy = form.replace("D(1) > D(0)", "D(1)>D( 0 )");
    List<? extends TextEdit> edits = format(untidy);
    assertEquals(
        List.of(new Range(new Position(0, 0), untidy.position(untidy.text().length()))),
        edits.stream().map(TextEdit::getRange).toList());
    String tidy = edits.get(0).getNewText();
    assertTrue(
        tidy.contains("compliers: D(1) > D(0)" + (form.text().contains("\r") ? "\r\n" : "\n")));
    assertTrue(tidy.contains("Nobody is <contrary>."));
    assertEquals(List.of(), format(new Form(form.uri(), tidy)));
    assertEquals(List.of(), format(untidy.replace(">=", ">= >=")));
  }

  private static List<? extends TextEdit> format(Form form) throws Exception {
    return await(
        documents.formatting(
            new DocumentFormattingParams(form.open(), new FormattingOptions(2, true))));
  }

  @Test
  void refusesAHugeDocumentAndClearsAClosedOne() throws Exception {
    Form huge = new Form("file:///data.bracket", "0,1\n".repeat(300_000));
    TextDocumentIdentifier id = huge.open();
    assertTrue(editor.someProblems(huge.uri()).get(0).getMessage().contains("at most"));
    documents.didClose(new DidCloseTextDocumentParams(id));
    assertEquals(List.of(), editor.problems(huge.uri()));
    assertNull(await(documents.hover(new HoverParams(id, new Position(0, 0)))));
  }

  @Test
  void survivesAGarbledMessageAndEndsWhenTheEditorGoesAway() throws Exception {
    try (Editor other = Editor.start()) {
      other
          .process
          .getOutputStream()
          .write("Content-Length: 5\r\n\r\n{\"id\"".getBytes(StandardCharsets.US_ASCII));
      other.open(TEXT_URI, "bound b: (");
      assertTrue(other.problems(TEXT_URI).get(0).getMessage().contains("never closed"));
      other.process.getOutputStream().close();
      assertEquals(1, await(other.process.onExit()).exitValue());
      String log =
          new String(other.process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
      assertFalse(log.contains("\tat "), log);
    }
  }
}
