package bracket.lsp;

import bracket.compiler.words.PlainWords;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;

/** The words and names that can take the place of the word being typed. */
final class Completions {
  private Completions() {}

  static List<CompletionItem> at(OpenDocument document, int offset) {
    if (!document.fits()) {
      return List.of();
    }
    Source source = document.source();
    int start = wordStart(source.text(), offset);
    String before = source.text().substring(0, start);
    Offer offer = source.isYaml() ? YamlOffers.after(before) : TextOffers.after(before);
    Range range = document.positions().range(source.span(start, offset));

    Map<String, CompletionItem> items = new LinkedHashMap<>();
    for (SyntaxTree tree :
        offer.kinds().isEmpty() ? List.<SyntaxTree>of() : readings(source, offset)) {
      PlainWords words = new PlainWords(tree);
      for (Statement statement : inScope(tree, offset)) {
        if (statement instanceof Statement.Named named && offer.admits(named)) {
          CompletionItem item =
              item(Words.name(named.name().text()), CompletionItemKind.Variable, range);
          item.setDetail(words.sentence(named));
          items.putIfAbsent(item.getLabel(), item);
        }
      }
    }
    offer
        .words()
        .forEach(word -> items.putIfAbsent(word, item(word, CompletionItemKind.Keyword, range)));
    return List.copyOf(items.values());
  }

  private static int wordStart(String text, int offset) {
    int start = offset;
    while (start > 0) {
      String character = Character.toString(text.codePointBefore(start));
      if (!character.equals(".") && !Words.isIdentifier("_" + character)) {
        break;
      }
      start -= character.length();
    }
    return start;
  }

  /** The plan as it is, and without the unfinished line, which can hide the statements near it. */
  private static List<SyntaxTree> readings(Source source, int offset) {
    int line = source.line(offset);
    int start = source.lineStart(line);
    int length = source.lineText(line).length();
    String without =
        new StringBuilder(source.text())
            .replace(start, start + length, " ".repeat(length))
            .toString();
    return Stream.of(source, new Source(source.name(), without))
        .map(reading -> Syntax.parse(reading, new Diagnostics()))
        .toList();
  }

  /** The plan's statements, and those of the scenario that the cursor is in. */
  private static List<Statement> inScope(SyntaxTree tree, int offset) {
    List<Statement> statements = new ArrayList<>(tree.statements());
    tree.all(Statement.Scenario.class).stream()
        .filter(s -> s.span().start() <= offset && offset <= s.span().end())
        .forEach(s -> statements.addAll(s.members()));
    return statements;
  }

  private static CompletionItem item(String label, CompletionItemKind kind, Range range) {
    CompletionItem item = new CompletionItem(label);
    item.setKind(kind);
    item.setTextEdit(Either.forLeft(new TextEdit(range, label)));
    return item;
  }
}
