package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.source.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.Token;

/**
 * Cuts tokens into statements. A statement goes on while a bracket is open or its line ends in an
 * operator, a comma or a colon. Line ends directly inside a block stay, as its separators.
 */
final class Lines {
  private static final Set<Integer> SYMBOLS =
      Set.of(
          BracketLexer.COMMA,
          BracketLexer.COLON,
          BracketLexer.BAR,
          BracketLexer.RANGE,
          BracketLexer.PLUS,
          BracketLexer.MINUS,
          BracketLexer.TIMES,
          BracketLexer.DIVIDE,
          BracketLexer.EQUAL,
          BracketLexer.UNEQUAL,
          BracketLexer.LESS,
          BracketLexer.AT_MOST,
          BracketLexer.GREATER,
          BracketLexer.AT_LEAST);
  private static final Set<Integer> WORDS =
      Set.of(BracketLexer.AND, BracketLexer.OR, BracketLexer.IMPLIES, BracketLexer.IN);
  private static final Set<Integer> BLOCKS =
      Set.of(
          BracketLexer.DATA,
          BracketLexer.INFERENCE,
          BracketLexer.SCENARIO,
          BracketLexer.SIMULATION,
          BracketLexer.POPULATION);
  private static final String OPENERS = "([{";
  private static final String CLOSERS = ")]}";

  private Lines() {}

  static List<List<Token>> split(List<Token> tokens) {
    List<List<Token>> statements = new ArrayList<>();
    List<Token> current = new ArrayList<>();
    int depth = 0;
    boolean inBlock = false;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      int type = token.getType();
      boolean lineEnd = type == BracketLexer.NEWLINE;
      boolean goesOn = lineEnd && (depth > (inBlock ? 1 : 0) || continues(current));
      // A line that can only be a new statement ends an unfinished one, which keeps its own error.
      boolean abandoned = goesOn && !inBlock && surelyStarts(tokens, i + 1);
      if (abandoned || (depth == 0 && !goesOn && (lineEnd || type == BracketLexer.SEMICOLON))) {
        if (!current.isEmpty()) {
          statements.add(current);
        }
        current = new ArrayList<>();
        depth = 0;
      } else if (type != BracketLexer.COMMENT && !goesOn) {
        current.add(token);
        if (OPENERS.contains(token.getText())) {
          inBlock |=
              depth == 0
                  && type == BracketLexer.OPEN_BRACE
                  && BLOCKS.contains(current.get(0).getType());
          depth++;
        } else if (CLOSERS.contains(token.getText()) && depth > 0) {
          depth--;
          inBlock &= depth > 0;
        }
      }
    }
    if (!current.isEmpty()) {
      statements.add(current);
    }
    return statements;
  }

  private static boolean surelyStarts(List<Token> tokens, int at) {
    return at + 1 < tokens.size()
        && Mistakes.startsStatement(tokens.get(at).getText())
        && tokens.get(at + 1).getType() == BracketLexer.IDENTIFIER;
  }

  private static boolean continues(List<Token> line) {
    if (line.size() < 2) {
      return false;
    }
    int last = line.get(line.size() - 1).getType();
    int before = line.get(line.size() - 2).getType();
    // After 'from' or a comparison, a word such as 'in' is a column or a label.
    boolean isOperand =
        before == BracketLexer.FROM
            || before == BracketLexer.EQUAL
            || before == BracketLexer.UNEQUAL;
    return SYMBOLS.contains(last)
        || (!isOperand && (last == BracketLexer.NOT || WORDS.contains(last)));
  }

  /** Fails at a bracket that has no partner or is nested too deeply. */
  static void checkBrackets(Tokens all, List<Token> statement) {
    Deque<Token> open = new ArrayDeque<>();
    for (Token token : statement) {
      String text = token.getText();
      if (OPENERS.contains(text)) {
        open.push(token);
        if (open.size() > Limits.BRACKETS) {
          throw new SyntaxError(
              all.span(token),
              "brackets may be nested at most " + Limits.BRACKETS + " deep",
              "name the inner parts as strata");
        }
      } else if (CLOSERS.contains(text)) {
        if (open.isEmpty()) {
          throw new SyntaxError(all.span(token), "this '" + text + "' closes nothing", "");
        }
        if (OPENERS.indexOf(open.getFirst().getText()) != CLOSERS.indexOf(text)) {
          break;
        }
        open.pop();
      } else if (token.getType() == BracketLexer.STRAY) {
        // An unclosed quotation may hide brackets; the parser reports the stray mark itself.
        return;
      }
    }
    if (!open.isEmpty()) {
      String text = open.getFirst().getText();
      throw new SyntaxError(
          all.span(open.getFirst()),
          "this '" + text + "' is never closed",
          "add a '" + CLOSERS.charAt(OPENERS.indexOf(text)) + "'");
    }
  }
}
