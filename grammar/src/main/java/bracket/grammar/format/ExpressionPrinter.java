package bracket.grammar.format;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Prints an expression on one line, with the brackets that its meaning needs. */
public final class ExpressionPrinter implements Expr.Visitor<String> {
  private static final ExpressionPrinter INSTANCE = new ExpressionPrinter();
  private static final int QUANTIFIER = 0;
  private static final int NOT = 4;
  private static final int COMPARISON = 5;
  private static final int SIGN = 8;
  private static final int ATOM = 9;

  private ExpressionPrinter() {}

  public static String print(Expr expr) {
    return expr.accept(INSTANCE);
  }

  @Override
  public String visit(Expr.Numeral e) {
    return e.text();
  }

  @Override
  public String visit(Expr.Text e) {
    return Words.quote(e.value());
  }

  @Override
  public String visit(Expr.Name e) {
    return Words.name(e.text());
  }

  @Override
  public String visit(Expr.Call e) {
    return print(e.callee()) + "(" + list(e.arguments()) + ")";
  }

  @Override
  public String visit(Expr.Option e) {
    return print(e.name()) + ": " + print(e.value());
  }

  @Override
  public String visit(Expr.Given e) {
    return print(e.value()) + " | " + print(e.condition());
  }

  @Override
  public String visit(Expr.Moment e) {
    return (e.level() != null ? "Q(" + print(e.level()) + ")[" : e.isProbability() ? "P[" : "E[")
        + print(e.body())
        + (e.condition() == null ? "" : " | " + print(e.condition()))
        + "]";
  }

  @Override
  public String visit(Expr.Negative e) {
    return "-" + operand(e.operand(), ATOM);
  }

  @Override
  public String visit(Expr.Not e) {
    return "not " + operand(e.operand(), NOT);
  }

  @Override
  public String visit(Expr.Binary e) {
    int right = e.operator() == Operator.IMPLIES ? 0 : 1;
    return operand(e.left(), strength(e) + 1 - right)
        + " "
        + e.operator().symbol()
        + " "
        + operand(e.right(), strength(e) + right);
  }

  @Override
  public String visit(Expr.Comparison e) {
    StringBuilder out = new StringBuilder(operand(e.operands().get(0), COMPARISON + 1));
    for (int i = 0; i < e.relations().size(); i++) {
      out.append(' ')
          .append(e.relations().get(i).symbol())
          .append(' ')
          .append(operand(e.operands().get(i + 1), COMPARISON + 1));
    }
    return out.toString();
  }

  @Override
  public String visit(Expr.Membership e) {
    return operand(e.element(), COMPARISON + 1) + " in " + print(e.collection());
  }

  @Override
  public String visit(Expr.Tuple e) {
    return "(" + list(e.items()) + ")";
  }

  @Override
  public String visit(Expr.SetOf e) {
    return "{" + list(e.items()) + "}";
  }

  @Override
  public String visit(Expr.Range e) {
    return print(e.low()) + ".." + print(e.high());
  }

  @Override
  public String visit(Expr.Between e) {
    return "[" + print(e.low()) + ", " + print(e.high()) + "]";
  }

  @Override
  public String visit(Expr.Quantified e) {
    return (e.isUniversal() ? "forall " : "exists ")
        + e.bindings().stream()
            .map(b -> print(b.name()) + " in " + print(b.collection()))
            .collect(Collectors.joining(", "))
        + ": "
        + print(e.body());
  }

  @Override
  public String visit(Expr.Ignorable e) {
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
