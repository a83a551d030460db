package bracket.compiler.check;

import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Finds a date that lacks its quotes, and so would be evaluated as arithmetic: 2020-06-01 is 2013.
 * Numbers count as a date if they make one and are written like one, without spaces or with a
 * leading zero.
 */
final class UnquotedDates {
  private static final int FIRST_YEAR = 1800;
  private static final int LAST_YEAR = 2199;

  private UnquotedDates() {}

  /** Whether an error was reported for the numbers that end an expression. */
  static boolean report(Expr.Binary expr, Diagnostics diagnostics) {
    Operator operator = expr.operator();
    if (operator != Operator.MINUS && operator != Operator.DIVIDE) {
      return false;
    }
    // In 'date - 2020-06-01' the date's parts are the last three operands of one chain.
    List<Expr.Numeral> parts = new ArrayList<>();
    Expr rest = expr;
    while (parts.size() < 2
        && rest instanceof Expr.Binary chain
        && chain.operator() == operator
        && chain.right() instanceof Expr.Numeral part) {
      parts.add(0, part);
      rest = chain.left();
    }
    if ((rest instanceof Expr.Binary chain ? chain.right() : rest) instanceof Expr.Numeral part) {
      parts.add(0, part);
    }
    if (parts.size() < 2 || !parts.stream().allMatch(part -> part.text().matches("[0-9]{1,4}"))) {
      return false;
    }
    Span span = parts.get(0).span().to(parts.get(parts.size() - 1).span());
    List<String> readings = readings(parts.stream().map(Expr.Numeral::text).toList());
    if (readings.isEmpty() || span.text().matches("(?s).*[()].*")) {
      return false;
    }
    boolean isWhole = parts.size() == 3 && rest instanceof Expr.Numeral;
    boolean isPadded = parts.stream().anyMatch(part -> part.text().matches("0[0-9]"));
    boolean isTight = span.text().chars().noneMatch(Character::isWhitespace);
    boolean hasYear = parts.stream().anyMatch(part -> part.text().length() == 4);
    boolean isFull = parts.size() == 3 && parts.stream().allMatch(part -> part.text().length() > 1);
    String what = operator == Operator.MINUS ? "subtraction" : "division";
    String hint =
        "put a date in quotes, with the year first: "
            + readings.stream().map(date -> '"' + date + '"').collect(Collectors.joining(" or "));
    if (isPadded || (isTight && hasYear && (isWhole || (isFull && operator == Operator.MINUS)))) {
      diagnostics.error(span, "without quotes, this date is a " + what, hint);
      return true;
    }
    // The formatter puts spaces around operators, so this may once have been written as a date.
    if (isWhole && isFull && hasYear) {
      diagnostics.warn(span, "this is a " + what + ", though it looks like a date", hint);
    }
    return false;
  }

  /** The days that the parts may name, as year-month-day. */
  private static List<String> readings(List<String> parts) {
    int a = Integer.parseInt(parts.get(0));
    int b = Integer.parseInt(parts.get(1));
    List<String> readings = new ArrayList<>();
    if (parts.size() == 2) {
      add(readings, a, b, 1);
      add(readings, b, a, 1);
      return readings;
    }
    int c = Integer.parseInt(parts.get(2));
    int year = parts.get(2).length() == 2 ? (c < 70 ? 2000 : 1900) + c : c;
    add(readings, a, b, c);
    add(readings, year, b, a);
    add(readings, year, a, b);
    return readings.stream().distinct().toList();
  }

  private static void add(List<String> readings, int year, int month, int day) {
    if (year >= FIRST_YEAR
        && year <= LAST_YEAR
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= 31) {
      readings.add(String.format(Locale.ROOT, "%d-%02d-%02d", year, month, day));
    }
  }
}
