package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.antlr.BracketParser;
import bracket.grammar.source.Source;
import bracket.grammar.source.Span;
import bracket.grammar.source.TextLimits;
import java.util.List;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;

/** The tokens of some text, which is a whole file or a string within YAML, and their places. */
final class Tokens {
  private final Source source;
  private final int[] offsets;
  private final List<Token> all;

  /**
   * {@code offsets} gives, for each code point of the text and for its end, the source's offset.
   */
  Tokens(Source source, String text, int[] offsets) {
    this.source = source;
    this.offsets = offsets;
    all = List.copyOf(new BracketLexer(CharStreams.fromString(text)).getAllTokens());
  }

  List<Token> all() {
    return all;
  }

  Span span(Token token) {
    int last = offsets.length - 1;
    int start = offsets[Math.max(0, Math.min(token.getStartIndex(), last))];
    int stop = Math.min(token.getStopIndex(), last);
    if (token.getType() == Token.EOF || stop < 0) {
      return source.span(start, start);
    }
    int end = offsets[stop];
    return source.span(
        start, end < source.text().length() ? source.text().offsetByCodePoints(end, 1) : end);
  }

  Span span(ParserRuleContext context) {
    return span(context.getStart()).to(span(context.getStop()));
  }

  Span end() {
    return source.span(offsets[offsets.length - 1], 0);
  }

  /** A parser that stops at its first error and repairs nothing. */
  BracketParser parser(List<Token> tokens) {
    BracketParser parser = new DepthLimited(new CommonTokenStream(new ListTokenSource(tokens)));
    parser.removeErrorListeners();
    parser.addErrorListener(
        new BaseErrorListener() {
          @Override
          public void syntaxError(
              Recognizer<?, ?> recognizer,
              Object offender,
              int line,
              int column,
              String message,
              RecognitionException cause) {
            throw Mistakes.explain(
                Tokens.this, tokens, (Token) offender, parser.getExpectedTokens());
          }
        });
    parser.setErrorHandler(
        new DefaultErrorStrategy() {
          @Override
          public Token recoverInline(Parser recognizer) {
            throw new InputMismatchException(recognizer);
          }

          @Override
          public void sync(Parser recognizer) {}
        });
    return parser;
  }

  static SyntaxError tooDeep(Span span) {
    return new SyntaxError(
        span,
        "an expression may be at most " + TextLimits.OPERATOR_DEPTH + " operators deep",
        "use 'forall' or 'in {...}', or name its parts as strata");
  }

  private final class DepthLimited extends BracketParser {
    private int depth;

    DepthLimited(CommonTokenStream input) {
      super(input);
    }

    @Override
    public void enterRecursionRule(ParserRuleContext context, int state, int rule, int precedence) {
      if (++depth > TextLimits.OPERATOR_DEPTH) {
        throw tooDeep(span(getCurrentToken()));
      }
      super.enterRecursionRule(context, state, rule, precedence);
    }

    @Override
    public void unrollRecursionContexts(ParserRuleContext parent) {
      depth--;
      super.unrollRecursionContexts(parent);
    }
  }
}
