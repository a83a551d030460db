package bracket.lsp;

import bracket.compiler.model.Wording;
import bracket.compiler.words.PlainWords;
import bracket.grammar.format.StatementPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.NameResolver;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.Optional;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;

/** Says in plain words what a name stands for, or else what the statement around it means. */
final class Hovers {
  private Hovers() {}

  static Optional<Hover> at(OpenDocument document, int offset) {
    SyntaxTree tree = document.parse(new Diagnostics());
    NameResolver.Link link =
        NameResolver.at(tree, offset).filter(l -> offset < l.use().end()).orElse(null);
    return link != null && link.statement() != null
        ? hover(document, tree, link.statement(), link.use())
        : around(tree.statements(), offset).flatMap(s -> hover(document, tree, s, s.span()));
  }

  private static Optional<Statement> around(List<? extends Statement> statements, int offset) {
    return statements.stream()
        .filter(s -> s.span().start() <= offset && offset < s.span().end())
        .findFirst()
        .map(s -> s instanceof Statement.Scenario ? around(s.members(), offset).orElse(s) : s);
  }

  private static Optional<Hover> hover(
      OpenDocument document, SyntaxTree tree, Statement statement, Span span) {
    Wording wording = new PlainWords(tree).of(statement);
    // A statement that has no words of its own is only repeated, which tells nobody anything.
    String words = wording.words().equals(StatementPrinter.print(statement)) ? "" : wording.words();
    return Optional.of((words + "\n\n" + wording.prose()).strip())
        .filter(text -> !text.isEmpty())
        .map(
            text ->
                new Hover(
                    new MarkupContent(MarkupKind.PLAINTEXT, text),
                    document.positions().range(span)));
  }
}
