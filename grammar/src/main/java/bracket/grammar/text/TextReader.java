package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.source.Span;
import bracket.grammar.source.TextLimits;
import bracket.grammar.tree.Comment;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;

/** Reads a {@code .bracket} file one statement at a time, so that each can have its own error. */
public final class TextReader {
  private TextReader() {}

  public static SyntaxTree read(Source source, Diagnostics diagnostics) {
    Tokens tokens = new Tokens(source, source.text(), Source.codePointOffsets(source.text()));
    List<Statement> statements = new ArrayList<>();
    List<List<Token>> lines = Lines.split(tokens.all());
    if (lines.size() > TextLimits.STATEMENTS) {
      tooMany(tokens.span(lines.get(TextLimits.STATEMENTS).get(0))).reportTo(diagnostics);
      return new SyntaxTree(source, List.of(), List.of());
    }
    for (List<Token> line : lines) {
      try {
        statements.add(statement(tokens, line));
      } catch (SyntaxError error) {
        error.reportTo(diagnostics);
        line.stream()
            .filter(t -> t.getType() == BracketLexer.IDENTIFIER)
            .limit(2)
            .forEach(t -> diagnostics.excuse(t.getText()));
      }
    }
    try {
      checkCount(statements);
    } catch (SyntaxError error) {
      error.reportTo(diagnostics);
      statements.clear();
    }
    List<Comment> comments =
        tokens.all().stream()
            .filter(t -> t.getType() == BracketLexer.COMMENT)
            .map(t -> Comment.at(source, tokens.span(t).start()))
            .toList();
    return new SyntaxTree(source, statements, comments);
  }

  /** Fails at the first statement past the limit. The lines of blocks count too. */
  public static void checkCount(List<Statement> statements) {
    statements.stream()
        .flatMap(statement -> Stream.concat(Stream.of(statement), statement.members().stream()))
        .skip(TextLimits.STATEMENTS)
        .findFirst()
        .ifPresent(
            statement -> {
              throw tooMany(statement.span());
            });
  }

  private static SyntaxError tooMany(Span span) {
    return new SyntaxError(
        span,
        "a plan may have at most " + TextLimits.STATEMENTS + " statements",
        "is this a data file?");
  }

  private static Statement statement(Tokens tokens, List<Token> line) {
    Token first = line.get(0);
    if (!Mistakes.startsStatement(first.getText())) {
      throw Mistakes.notAStatement(tokens.span(first), first.getText());
    }
    Lines.checkBrackets(tokens, line);
    Statement statement =
        new StatementBuilder(tokens).visit(tokens.parser(line).wholeStatement().statement());
    if (statement instanceof Statement.Drop) {
      throw new SyntaxError(
          statement.span(),
          "'drop' applies only inside a scenario",
          "write: scenario NAME { " + statement.span().text() + " }");
    }
    return statement;
  }
}
