package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.antlr.BracketParser;
import bracket.grammar.source.Source;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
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

  /** What a bound, a test or an assumption says, and the covariates and method that follow. */
  public record Question(Expr subject, List<Expr.Name> by, @Nullable Expr method) {}

  public record Amount(Statement.Measure measure, Expr value) {}

  public Expr expression() {
    return builder.visit(parser.wholeExpression().expression());
  }

  public Question claim() {
    BracketParser.WholeClaimContext c = parser.wholeClaim();
    return new Question(builder.visit(c.claim()), builder.groups(c.groups()), null);
  }

  public Expr domain() {
    return builder.visit(parser.wholeDomain().domain());
  }

  public Amount amount() {
    BracketParser.AmountContext c = parser.wholeAmount().amount();
    return new Amount(ExpressionBuilder.measure(c), builder.visit(c.expression()));
  }

  public Question question() {
    BracketParser.WholeAnalysisContext c = parser.wholeAnalysis();
    return new Question(
        builder.visit(c.expression()), builder.groups(c.groups()), builder.optional(c.method()));
  }
}
