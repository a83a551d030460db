package bracket.grammar.text;

import bracket.grammar.antlr.BracketLexer;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.IntervalSet;

/** Words a syntax error in the user's terms. */
final class Mistakes {
  private static final Map<String, String> FOREIGN =
      Map.ofEntries(
          Map.entry("=", "to compare, write '=='"),
          Map.entry("===", "to compare, write '=='"),
          Map.entry("&&", "write 'and'"),
          Map.entry("&", "write 'and'"),
          Map.entry("||", "write 'or'"),
          Map.entry("!", "write 'not'"),
          Map.entry("<>", "write '!='"),
          Map.entry("~=", "write '!='"),
          Map.entry("=>", "write 'implies', or '>=' to compare"),
          Map.entry("=<", "write '<='"),
          Map.entry("->", "write 'implies'"),
          Map.entry("^", "write a power as a product"),
          Map.entry("**", "write a power as a product"),
          Map.entry("%", "write a share as a fraction: 0.05 for 5%"),
          Map.entry("//", "a comment starts with '#'"));

  private static final Map<String, String> EXAMPLES =
      Map.ofEntries(
          Map.entry("plan", "plan \"A title\""),
          Map.entry("edition", "edition 2"),
          Map.entry("family", "family primary: first_test, second_test"),
          Map.entry("data", "data \"trial.csv\" { counts n }"),
          Map.entry("inference", "inference { level 0.95; seed 1 }"),
          Map.entry("simulation", "simulation { sizes 200, 500 }"),
          Map.entry("population", "population { 0.6: D(1) > D(0); 0.4: D(1) == D(0) }"),
          Map.entry("covariate", "covariate G in {0, 1} from female"),
          Map.entry("instrument", "instrument Z in {0, 1} from assigned"),
          Map.entry("randomized", "randomized treatment D in {0, 1} from treat"),
          Map.entry("treatment", "treatment D(Z) in {0, 1} from received"),
          Map.entry("mediator", "mediator M(D) in 1..5 from attitude"),
          Map.entry("selection", "selection S(D) in {0, 1} from employed"),
          Map.entry("outcome", "outcome Y(D) in {0, 1} from survived"),
          Map.entry("mediators", "mediators M(D) from education, experience"),
          Map.entry("covariates", "covariates X from age, factor(region)"),
          Map.entry("label", "label Y \"survival\" {0: \"died\", 1: \"survived\"}"),
          Map.entry("stratum", "stratum compliers: D(1) > D(0)"),
          Map.entry("assume", "assume no_defiers: D(1) >= D(0)"),
          Map.entry("relax", "relax no_defiers by 0.05"),
          Map.entry("drop", "drop no_defiers"),
          Map.entry("bound", "bound late: E[Y(1) - Y(0) | D(1) > D(0)]"),
          Map.entry("test", "test fit: model"),
          Map.entry("estimate", "estimate a: 0.31 se 0.12"),
          Map.entry("scenario", "scenario loose { relax no_defiers by 0.05 }"),
          Map.entry("sweep", "sweep curve: late relaxing no_defiers from 0 to 0.2 step 0.05"),
          Map.entry("breakdown", "breakdown robust: late > 0 relaxing no_defiers"),
          Map.entry("grid", "grid tables: relaxing A1, A2 by entropy 0.05, probit"));

  /** Such as 2020.06.01, 01jun2020, or 2020-06-01 with a time or at the start of a range. */
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)[12][0-9]{3}([-/.])[0-9]{1,2}\\1[0-9]{1,2}(?:[T ][0-9]{1,2}:[0-9]{2})?"
              + "|[0-9]{1,2}(?:\\.[0-9]{1,2}\\.|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[12][0-9]{3}");

  private static final int DATE_LENGTH = 20;

  private Mistakes() {}

  static SyntaxError notAStatement(Span span, String word) {
    return new SyntaxError(
        span,
        "a statement cannot start with '" + word + "'",
        Suggestions.nearest(word, new TreeSet<>(EXAMPLES.keySet()))
            .map(near -> "did you mean '" + near + "'?")
            .orElse(
                word.equals("//") || word.equals("*")
                    ? "a comment starts with '#'"
                    : "to continue a statement, end the line before with an operator, a comma or a"
                        + " colon"));
  }

  static boolean startsStatement(String word) {
    return EXAMPLES.containsKey(word);
  }

  static SyntaxError explain(
      Tokens all, List<Token> statement, Token offender, IntervalSet expected) {
    Span span = all.span(offender);
    String text = offender.getText();
    String example = EXAMPLES.get(statement.get(0).getText());
    String hint = example == null ? "" : "for example: " + example;
    if (isInDate(span)) {
      return new SyntaxError(
          span,
          "unexpected '" + text + "' in a date without quotes",
          "put a date in quotes, with the year first and no time, as in \"2020-03-31\"; a period is"
              + " two comparisons");
    }
    if (offender.getType() == BracketLexer.FOREIGN && !expected.contains(BracketLexer.COLON)) {
      return new SyntaxError(
          span, "'" + text + "' is not an operator in Bracket", FOREIGN.getOrDefault(text, ""));
    }
    if (offender.getType() == BracketLexer.STRAY) {
      return "\"'`\u201C\u2018".contains(text)
          ? new SyntaxError(span, "this quotation mark is never closed", "")
          : new SyntaxError(
              span,
              String.format(
                  Locale.ROOT, "unexpected character '%s' (U+%04X)", text, text.codePointAt(0)),
              "put a column with such a name in `backticks`, and a label in \"quotes\"");
    }
    if (offender.getType() == BracketLexer.COMMA && expected.contains(BracketLexer.CLOSE_SQUARE)) {
      hint = "join conditions with 'and'";
    }
    int at = statement.indexOf(offender);
    if (at > 0 && at + 1 < statement.size()) {
      int before = statement.get(at - 1).getType();
      if (text.equals(",")
          && before == BracketLexer.NUMBER
          && statement.get(at + 1).getType() == BracketLexer.NUMBER) {
        hint = "a number in a plan has a decimal point, and no mark between thousands";
      } else if (before == BracketLexer.IDENTIFIER
          && offender.getType() == BracketLexer.IDENTIFIER) {
        hint = "a label of several words goes in \"quotes\", and such a column in `backticks`";
      }
    }
    boolean ended = offender.getType() == Token.EOF || offender.getType() == BracketLexer.NEWLINE;
    return new SyntaxError(
        span,
        (ended ? "the statement ends too early" : "unexpected '" + text + "'") + wanted(expected),
        hint);
  }

  private static boolean isInDate(Span span) {
    String source = span.source().text();
    return DATE.matcher(source)
        .region(
            Math.max(0, span.start() - DATE_LENGTH),
            Math.min(source.length(), span.end() + DATE_LENGTH))
        .results()
        .anyMatch(date -> date.start() < span.start() && span.start() < date.end());
  }

  private static String wanted(IntervalSet expected) {
    if (expected.contains(BracketLexer.IDENTIFIER)) {
      return expected.contains(BracketLexer.STRING)
          ? "; expected a value or an expression"
          : "; expected a name";
    }
    if (expected.size() > 3 || expected.isNil()) {
      return "";
    }
    return "; expected "
        + expected.toList().stream().map(Mistakes::describe).collect(Collectors.joining(" or "));
  }

  private static String describe(int type) {
    return switch (type) {
      case Token.EOF, BracketLexer.NEWLINE -> "the end of the line";
      case BracketLexer.NUMBER -> "a number";
      case BracketLexer.STRING -> "text in quotes";
      default -> BracketLexer.VOCABULARY.getDisplayName(type);
    };
  }
}
