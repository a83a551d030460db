package bracket.compiler.check;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Formula;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Checks expressions over the columns of the data. */
public final class ColumnFormulaChecker {
  private static final Map<String, Formula.Kind> FUNCTIONS =
      new TreeMap<>(
          Map.of(
              "log",
              Formula.Kind.LOG,
              "exp",
              Formula.Kind.EXP,
              "sqrt",
              Formula.Kind.SQRT,
              "abs",
              Formula.Kind.ABS,
              "missing",
              Formula.Kind.MISSING));
  private static final Formula FAULTY = new Formula.Literal(0, "0");

  private final Diagnostics diagnostics;

  public ColumnFormulaChecker(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  public ColumnExpression measure(Expr expr) {
    if (!expr.contains(Expr.Name.class::isInstance)) {
      diagnostics.error(
          expr.span(),
          "this reads no column",
          expr instanceof Expr.Text text
              ? "a column's name goes in backticks: `" + text.value() + "`"
              : "");
    }
    return new ColumnExpression(
        formula(expr),
        expr instanceof Expr.Name name ? name.text() : ExpressionPrinter.print(expr),
        false);
  }

  /** A measure that may be wrapped in {@code factor(...)}. */
  public ColumnExpression predictor(Expr expr) {
    if (expr instanceof Expr.Call call
        && call.callee().text().equals("factor")
        && call.arguments().size() == 1) {
      ColumnExpression inner = measure(call.arguments().get(0));
      return new ColumnExpression(inner.formula(), inner.text(), true);
    }
    return measure(expr);
  }

  public Formula formula(Expr expr) {
    if (expr instanceof Expr.Name e) {
      return new Formula.Column(e.text());
    } else if (expr instanceof Expr.Numeral e) {
      return new Formula.Literal(e.value(), e.text());
    } else if (expr instanceof Expr.Text e) {
      return new Formula.Text(e.value());
    } else if (expr instanceof Expr.Negative e) {
      return apply(Formula.Kind.MINUS, FAULTY, number(e.operand()));
    } else if (expr instanceof Expr.Not e) {
      return apply(Formula.Kind.NOT, number(e.operand()));
    } else if (expr instanceof Expr.Binary e) {
      if (UnquotedDates.report(e, diagnostics)) {
        return FAULTY;
      }
      Formula left = number(e.left());
      return e.operator() == Operator.IMPLIES
          ? apply(Formula.Kind.OR, apply(Formula.Kind.NOT, left), number(e.right()))
          : apply(Formula.Kind.valueOf(e.operator().name()), left, number(e.right()));
    } else if (expr instanceof Expr.Comparison e) {
      List<Formula> operands = e.operands().stream().map(this::operand).toList();
      return new Formula.Apply(
          Formula.Kind.AND,
          IntStream.range(0, e.relations().size())
              .<Formula>mapToObj(
                  i -> compare(e, e.relations().get(i), operands.get(i), operands.get(i + 1)))
              .toList());
    } else if (expr instanceof Expr.Membership e) {
      return membership(e);
    } else if (expr instanceof Expr.Call e) {
      return call(e);
    }
    diagnostics.error(
        expr.span(),
        "this cannot stand in an expression over columns",
        "columns have arithmetic, comparisons, and, or, not, in, "
            + String.join(", ", FUNCTIONS.keySet()));
    return FAULTY;
  }

  /** In a comparison, TRUE and FALSE are 1 and 0, as they are in the data. */
  private Formula operand(Expr expr) {
    return expr instanceof Expr.Name name
            && List.of("TRUE", "FALSE", "true", "false").contains(name.text())
        ? new Formula.Literal(name.text().length() == "TRUE".length() ? 1 : 0, name.text())
        : formula(expr);
  }

  private Formula compare(Expr whole, Relation relation, Formula left, Formula right) {
    return new Formula.Compare(relation, against(whole, left, right), against(whole, right, left));
  }

  /** What is computed is a number, so text can be compared with it only if it spells one. */
  private Formula against(Expr whole, Formula side, Formula other) {
    if (!(side instanceof Formula.Text text) || other instanceof Formula.Column) {
      return side;
    }
    if (text.value().matches("-?[0-9]+(\\.[0-9]+)?")) {
      return new Formula.Literal(Double.parseDouble(text.value()), text.value());
    }
    diagnostics.error(
        whole.span(),
        "text can only be compared with a column",
        "a column's name goes in backticks");
    return FAULTY;
  }

  private Formula number(Expr expr) {
    if (expr instanceof Expr.Text) {
      diagnostics.error(
          expr.span(), "text can only be compared", "a column's name goes in backticks");
    }
    return formula(expr);
  }

  private Formula membership(Expr.Membership e) {
    Formula element = formula(e.element());
    List<Formula> members = List.of();
    if (e.collection() instanceof Expr.SetOf set) {
      // As in a domain, a bare word in a set is a label.
      members =
          set.items().stream()
              .map(
                  item ->
                      item instanceof Expr.Name word
                          ? new Formula.Text(word.text())
                          : formula(item))
              .toList();
    } else if (e.collection() instanceof Expr.Range range) {
      members =
          Arrays.stream(DomainChecker.wholeNumbers(range, diagnostics))
              .<Formula>mapToObj(v -> new Formula.Literal(v, Words.number(v)))
              .toList();
    } else {
      diagnostics.error(
          e.collection().span(), "expected a set here", "for example: site in {1, 2}");
    }
    return new Formula.Apply(
        Formula.Kind.OR,
        members.stream()
            .<Formula>map(member -> compare(e, Relation.EQUAL, element, member))
            .toList());
  }

  private Formula call(Expr.Call call) {
    String name = call.callee().text();
    Formula.Kind kind = FUNCTIONS.get(name);
    if (name.equals("factor")) {
      diagnostics.error(call.span(), "factor(COLUMN) applies only to a whole predictor");
    } else if (kind == null) {
      diagnostics.unknown(call.callee().span(), "column function", name, FUNCTIONS.keySet());
    } else if (call.arguments().size() != 1) {
      diagnostics.error(call.span(), "'" + name + "' takes one argument");
    } else {
      return apply(kind, number(call.arguments().get(0)));
    }
    return FAULTY;
  }

  private static Formula apply(Formula.Kind kind, Formula... operands) {
    return new Formula.Apply(kind, List.of(operands));
  }
}
