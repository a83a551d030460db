package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.antlr.BracketParser;
import bracket.grammar.source.Source;
import bracket.grammar.tree.Expr;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** A string within a YAML plan, read by the text form's grammar. */
public final class Fragment {
  private final BracketParser parser;
  private final ExpressionBuilder builder;

  /** {@code offsets} places each code point of the text, and its end, in the source. */
  public Fragment(Source source, String text, int[] offsets) {
    Tokens tokens = new Tokens(source, text, offsets);
    List<Token> line =
        tokens.all().stream()
            .filter(t -> t.getType() != BracketLexer.NEWLINE && t.getType() != BracketLexer.COMMENT)
            .toList();
    if (line.isEmpty()) {
      throw new SyntaxError(tokens.end(), "a value is missing here", "");
    }
    Lines.checkBrackets(tokens, line);
    parser = tokens.parser(line);
    builder = new ExpressionBuilder(tokens);
  }

  /** What a bound or a test asks, and the method if one follows. */
  public record Question(Expr subject, @Nullable Expr method) {}

  public record Amount(boolean byEntropy, Expr value) {}

  public Expr expression() {
    return builder.visit(parser.wholeExpression().expression());
  }

  public Expr claim() {
    return builder.visit(parser.wholeClaim().claim());
  }

  public Expr domain() {
    return builder.visit(parser.wholeDomain().domain());
  }

  public Amount amount() {
    BracketParser.AmountContext c = parser.wholeAmount().amount();
    return new Amount(c.ENTROPY() != null, builder.visit(c.expression()));
  }

  public Question question() {
    BracketParser.WholeAnalysisContext c = parser.wholeAnalysis();
    return new Question(builder.visit(c.expression()), builder.optional(c.method()));
  }
}
