package bracket.grammar.format;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Prints an expression on one line, with the brackets that its meaning needs. */
public final class ExpressionPrinter {
  private static final int QUANTIFIER = 0;
  private static final int NOT = 4;
  private static final int COMPARISON = 5;
  private static final int SIGN = 8;
  private static final int ATOM = 9;

  private ExpressionPrinter() {}

  public static String print(Expr expr) {
    if (expr instanceof Expr.Numeral e) {
      return e.text();
    } else if (expr instanceof Expr.Text e) {
      return Words.quote(e.value());
    } else if (expr instanceof Expr.Name e) {
      return Words.name(e.text());
    } else if (expr instanceof Expr.Call e) {
      return print(e.callee()) + "(" + list(e.arguments()) + ")";
    } else if (expr instanceof Expr.Option e) {
      return print(e.name()) + ": " + print(e.value());
    } else if (expr instanceof Expr.Given e) {
      return print(e.value()) + " | " + print(e.condition());
    } else if (expr instanceof Expr.Moment e) {
      return (e.isProbability() ? "P[" : "E[")
          + print(e.body())
          + (e.condition() == null ? "" : " | " + print(e.condition()))
          + "]";
    } else if (expr instanceof Expr.Negative e) {
      return "-" + operand(e.operand(), ATOM);
    } else if (expr instanceof Expr.Not e) {
      return "not " + operand(e.operand(), NOT);
    } else if (expr instanceof Expr.Binary e) {
      int right = e.operator() == Operator.IMPLIES ? 0 : 1;
      return operand(e.left(), strength(e) + 1 - right)
          + " "
          + e.operator().symbol()
          + " "
          + operand(e.right(), strength(e) + right);
    } else if (expr instanceof Expr.Comparison e) {
      StringBuilder out = new StringBuilder(operand(e.operands().get(0), COMPARISON + 1));
      for (int i = 0; i < e.relations().size(); i++) {
        out.append(' ')
            .append(e.relations().get(i).symbol())
            .append(' ')
            .append(operand(e.operands().get(i + 1), COMPARISON + 1));
      }
      return out.toString();
    } else if (expr instanceof Expr.Membership e) {
      return operand(e.element(), COMPARISON + 1) + " in " + print(e.collection());
    } else if (expr instanceof Expr.Tuple e) {
      return "(" + list(e.items()) + ")";
    } else if (expr instanceof Expr.SetOf e) {
      return "{" + list(e.items()) + "}";
    } else if (expr instanceof Expr.Range e) {
      return print(e.low()) + ".." + print(e.high());
    } else if (expr instanceof Expr.Between e) {
      return "[" + print(e.low()) + ", " + print(e.high()) + "]";
    } else if (expr instanceof Expr.Quantified e) {
      return (e.isUniversal() ? "forall " : "exists ")
          + e.bindings().stream()
              .map(b -> print(b.name()) + " in " + print(b.collection()))
              .collect(Collectors.joining(", "))
          + ": "
          + print(e.body());
    }
    Expr.Ignorable e = (Expr.Ignorable) expr;
    return "ignorable "
        + print(e.subject())
        + (e.given().isEmpty() ? "" : " given " + list(e.given()));
  }

  public static String list(List<? extends Expr> items) {
    List<String> printed = new ArrayList<>();
    for (Expr item : items) {
      printed.add(print(item));
    }
    return String.join(", ", printed);
  }

  private static String operand(Expr expr, int needed) {
    return strength(expr) >= needed ? print(expr) : "(" + print(expr) + ")";
  }

  /** How tightly an expression holds together: the higher, the less it needs brackets. */
  public static int strength(Expr expr) {
    if (expr instanceof Expr.Binary e) {
      return switch (e.operator()) {
        case IMPLIES -> 1;
        case OR -> 2;
        case AND -> 3;
        case PLUS, MINUS -> 6;
        case TIMES, DIVIDE -> 7;
      };
    } else if (expr instanceof Expr.Quantified) {
      return QUANTIFIER;
    } else if (expr instanceof Expr.Not) {
      return NOT;
    } else if (expr instanceof Expr.Comparison || expr instanceof Expr.Membership) {
      return COMPARISON;
    }
    return expr instanceof Expr.Negative
            || (expr instanceof Expr.Numeral n && n.text().startsWith("-"))
        ? SIGN
        : ATOM;
  }
}
