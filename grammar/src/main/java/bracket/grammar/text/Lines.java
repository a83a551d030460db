package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.source.TextLimits;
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
  private static final Set<String> BEFORE_CONDITION =
      Set.of(":", "where", "and", "or", "implies", "not");
  private static final Set<String> SEPARATORS = Set.of("{", ";", "\n");
  private static final int LONGEST_RUN = 50;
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
    if (last != BracketLexer.NOT && !WORDS.contains(last)) {
      return SYMBOLS.contains(last);
    }
    Token before = line.get(line.size() - 2);
    boolean negates = last == BracketLexer.NOT && BEFORE_CONDITION.contains(before.getText());
    return negates || !isOperand(line, line.size() - 1);
  }

  /**
   * Whether a word such as 'in' stands for a name. In a run of keywords, operators and names
   * alternate.
   */
  private static boolean isOperand(List<Token> line, int at) {
    int first = at;
    while (first > Math.max(0, at - LONGEST_RUN) && isKeyword(line.get(first - 1))) {
      first--;
    }
    boolean operand =
        first > 0
            && (SYMBOLS.contains(line.get(first - 1).getType())
                || (first > 1
                    && line.get(first - 1).getType() == BracketLexer.IDENTIFIER
                    && SEPARATORS.contains(line.get(first - 2).getText())));
    for (int i = first; i < at; i++) {
      int type = line.get(i).getType();
      boolean isPrefix =
          type == BracketLexer.NOT
              || (type == BracketLexer.FOR
                  && i > 0
                  && line.get(i - 1).getType() == BracketLexer.ADJUST)
              || (type == BracketLexer.BY
                  && i > 0
                  && line.get(i - 1).getType() == BracketLexer.TIGHTEN);
      operand = isPrefix == operand;
    }
    return operand;
  }

  private static boolean isKeyword(Token token) {
    return token.getType() >= BracketLexer.PLAN && token.getType() <= BracketLexer.EXISTS;
  }

  /** Fails at a bracket that has no partner or is nested too deeply. */
  static void checkBrackets(Tokens all, List<Token> statement) {
    Deque<Token> open = new ArrayDeque<>();
    int prefixes = 0;
    for (Token token : statement) {
      String text = token.getText();
      // 'not - x' has two readings, and the parser would look through all of a run to choose.
      boolean isPrefix =
          token.getType() == BracketLexer.NOT || token.getType() == BracketLexer.MINUS;
      prefixes = isPrefix ? prefixes + 1 : 0;
      if (prefixes > TextLimits.OPERATOR_DEPTH) {
        throw Tokens.tooDeep(all.span(token));
      }
      if (OPENERS.contains(text)) {
        open.push(token);
        if (open.size() > TextLimits.BRACKETS) {
          throw new SyntaxError(
              all.span(token),
              "brackets may be nested at most " + TextLimits.BRACKETS + " deep",
              "name the inner parts as strata");
        }
      } else if (CLOSERS.contains(text)) {
        if (open.isEmpty()) {
          throw new SyntaxError(all.span(token), "this '" + text + "' closes nothing", "");
        }
        if (OPENERS.indexOf(open.getFirst().getText()) != CLOSERS.indexOf(text)) {
          if (open.stream().noneMatch(o -> OPENERS.indexOf(o.getText()) == CLOSERS.indexOf(text))) {
            throw new SyntaxError(all.span(token), "this '" + text + "' closes nothing", "");
          }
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
