package bracket.compiler.words;

import bracket.compiler.plan.Symbol;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Writes statements in the papers' notation. It uses Unicode and not LaTeX, because registries'
 * forms take plain text.
 */
final class Mathematics {
  private final SyntaxTree tree;
  private final BinComparisons bins;
  private final Set<String> strata = new HashSet<>();
  private final List<Symbol> out = new ArrayList<>();

  private Mathematics(SyntaxTree tree) {
    this.tree = tree;
    bins = new BinComparisons(tree);
    tree.all(Statement.Stratum.class).forEach(s -> strata.add(s.name().text()));
  }

  /** Nothing for a statement that is no formula. */
  static List<Symbol> of(SyntaxTree tree, Statement statement) {
    Mathematics m = new Mathematics(tree);
    if (statement instanceof Statement.Stratum s) {
      m.text("{").write(s.condition()).text("}");
    } else if (statement instanceof Statement.Assume s) {
      m.claim(s.claim());
      m.within(s.by());
    } else if (statement instanceof Statement.Bound s) {
      m.write(s.target()).within(s.by());
    } else if (statement instanceof Statement.Estimate s && s.standardError() == null) {
      m.write(s.value());
    } else if (statement instanceof Statement.Test s) {
      m.variable("H").text("\u2080: ").hypothesis(s);
      m.within(s.by());
    } else if (statement instanceof Statement.Relax s
        && s.measure() == Statement.Measure.SHARE
        && s.amount() instanceof Expr.Numeral share) {
      m.separated(
          s.assumptions(),
          ", ",
          name -> m.text("P[" + name.text() + " fails] \u2264 ").write(share));
    }
    return List.copyOf(m.out);
  }

  private void within(List<Expr.Name> by) {
    if (!by.isEmpty()) {
      text(", given each value of ").list(by);
    }
  }

  private void claim(Expr claim) {
    if (ExpressionWords.isEither(claim)) {
      separated(claim.children(), " or ", this::claim);
    } else if (claim instanceof Expr.Binary either
        && either.operator() == Operator.OR
        && isAboutMeans(claim)) {
      text("(").separated(claim.children(), " or ", this::claim).text(")");
    } else if (claim instanceof Expr.Binary both
        && both.operator() == Operator.AND
        && isAboutMeans(claim)) {
      claim(both.left());
      text(" and ").claim(both.right());
    } else if (isAboutMeans(claim)) {
      write(claim);
    } else {
      text("P[").write(claim).text("] = 1");
    }
  }

  private boolean isAboutMeans(Expr claim) {
    return claim.contains(
        e ->
            e instanceof Expr.Moment
                || e instanceof Expr.Ignorable
                || ExpressionWords.isEither(e)
                || (e instanceof Expr.Comparison c
                    && c.operands().stream().anyMatch(this::namesBound)));
  }

  private boolean namesBound(Expr expr) {
    return expr.contains(
        e ->
            e instanceof Expr.Name name
                && tree.all(Statement.Bound.class).stream()
                    .anyMatch(bound -> bound.name().text().equals(name.text())));
  }

  private void hypothesis(Statement.Test test) {
    Expr claim = test.claim();
    List<Expr> parts = claim.children();
    if (claim instanceof Expr.Name name
        && name.text().equals("model")
        && !strata.contains("model")) {
      text("some population meets the assumptions and gives the observed distribution");
    } else if (test.signs().isEmpty()) {
      claim(claim);
    } else if (parts.size() < 2
        || parts.stream()
            .anyMatch(a -> a instanceof Expr.Option o && o.name().text().equals("cone"))) {
      write(claim);
    } else {
      boolean same = test.signs().orElseThrow().callee().text().equals("same_sign");
      write(parts.get(0))
          .text(" \u00b7 ")
          .write(parts.get(1))
          .text(same ? " \u2265 0" : " \u2264 0");
    }
  }

  private Mathematics text(String text) {
    out.add(new Symbol(text, false));
    return this;
  }

  private Mathematics variable(String name) {
    out.add(new Symbol(name, name.codePointCount(0, name.length()) <= 2));
    return this;
  }

  private <T> Mathematics separated(List<T> items, String separator, Consumer<T> write) {
    for (int i = 0; i < items.size(); i++) {
      if (i > 0) {
        text(separator);
      }
      write.accept(items.get(i));
    }
    return this;
  }

  private Mathematics list(List<? extends Expr> items) {
    return separated(items, ", ", this::write);
  }

  private Mathematics write(Expr expr) {
    if (expr instanceof Expr.Name e) {
      return variable(e.text());
    } else if (expr instanceof Expr.Numeral e) {
      return text(e.text().replace('-', '\u2212'));
    } else if (expr instanceof Expr.Call e) {
      return call(e);
    } else if (expr instanceof Expr.Given e) {
      return number(e.value(), 0).text(" | ").write(e.condition());
    } else if (expr instanceof Expr.Moment e) {
      text(e.level() != null ? "Q(" + e.level().text() + ")[" : e.isProbability() ? "P[" : "E[");
      if (e.isProbability()) {
        write(e.body());
      } else {
        number(e.body(), 0);
      }
      return (e.condition() == null ? this : text(" | ").write(e.condition())).text("]");
    } else if (expr instanceof Expr.Negative e) {
      return text("\u2212").number(e.operand(), ExpressionPrinter.strength(e) + 1);
    } else if (expr instanceof Expr.Not e) {
      return text("\u00ac").bracketed(e.operand(), ExpressionPrinter.strength(e) + 2);
    } else if (expr instanceof Expr.Binary e) {
      return binary(e);
    } else if (expr instanceof Expr.Comparison e) {
      for (int i = 0; i < e.operands().size(); i++) {
        if (i > 0) {
          text(" " + symbol(e.relations().get(i - 1)) + " ");
        }
        Expr side = e.operands().get(i);
        if ((i > 0 && bins.byBins(e.operands().get(i - 1), side))
            || (i + 1 < e.operands().size() && bins.byBins(side, e.operands().get(i + 1)))) {
          text("bin(").write(side).text(")");
        } else if (namesBound(side)) {
          write(side);
        } else {
          number(side, 0);
        }
      }
      return this;
    } else if (expr instanceof Expr.Membership e) {
      return number(e.element(), 0).text(" \u2208 ").collection(e.collection());
    } else if (expr instanceof Expr.Tuple e) {
      return text("(").list(e.items()).text(")");
    } else if (expr instanceof Expr.Quantified e) {
      return text(e.isUniversal() ? "\u2200 " : "\u2203 ")
          .separated(
              e.bindings(), ", ", b -> write(b.name()).text(" \u2208 ").collection(b.collection()))
          .text(": ")
          .write(e.body());
    } else if (expr instanceof Expr.Ignorable e) {
      return ignorable(e);
    }
    return text(ExpressionPrinter.print(expr));
  }

  private static String symbol(Relation relation) {
    return switch (relation) {
      case EQUAL -> "=";
      case UNEQUAL -> "\u2260";
      case AT_MOST -> "\u2264";
      case AT_LEAST -> "\u2265";
      default -> relation.symbol();
    };
  }

  private Mathematics binary(Expr.Binary e) {
    int strength = ExpressionPrinter.strength(e);
    String symbol =
        switch (e.operator()) {
          case IMPLIES -> " \u21d2 ";
          case OR -> " \u2228 ";
          case AND -> " \u2227 ";
          case PLUS -> " + ";
          case MINUS -> " \u2212 ";
          case TIMES -> " \u00b7 ";
          case DIVIDE -> " / ";
        };
    return e.operator().isLogical()
        ? bracketed(e.left(), e.operator() == Operator.IMPLIES ? strength + 1 : strength)
            .text(symbol)
            .bracketed(e.right(), strength + 1)
        : number(e.left(), strength).text(symbol).number(e.right(), strength + 1);
  }

  private Mathematics bracketed(Expr expr, int needed) {
    return ExpressionPrinter.strength(expr) >= needed
        ? write(expr)
        : text("(").write(expr).text(")");
  }

  /** A condition that counts as a number is its indicator. */
  private Mathematics number(Expr expr, int needed) {
    boolean isCondition =
        expr instanceof Expr.Comparison
            || expr instanceof Expr.Membership
            || expr instanceof Expr.Not
            || expr instanceof Expr.Quantified
            || (expr instanceof Expr.Binary b && b.operator().isLogical())
            || (expr instanceof Expr.Name name && strata.contains(name.text()));
    return isCondition ? text("1{").write(expr).text("}") : bracketed(expr, needed);
  }

  private Mathematics collection(Expr expr) {
    if (expr instanceof Expr.Range range) {
      return text("{").write(range.low()).text(", \u2026, ").write(range.high()).text("}");
    } else if (expr instanceof Expr.Name name) {
      return tree.all(Statement.Declaration.class).stream()
          .filter(d -> d.name().text().equals(name.text()) && !(d.domain() instanceof Expr.Name))
          .findFirst()
          .map(d -> collection(d.domain()))
          .orElseGet(() -> write(name));
    }
    return text("{").list(expr.children()).text("}");
  }

  private Mathematics call(Expr.Call call) {
    List<Expr> arguments = call.arguments();
    return switch (call.callee().text()) {
      case "abs" -> text("|").list(arguments).text("|");
      case "sqrt" -> text("\u221a(").list(arguments).text(")");
      case "mean" -> text("E[").list(arguments).text("]");
      case "full_mediation" -> mediation(arguments);
      default -> variable(call.callee().text()).text("(").list(arguments).text(")");
    };
  }

  /** Here d stands for the treatments, and m for the mediators named. */
  private Mathematics mediation(List<Expr> mediators) {
    Consumer<String> held =
        prime ->
            text("(")
                .variable("d" + prime)
                .text(mediators.size() > 1 ? ", (" : ", ")
                .list(mediators)
                .text(mediators.size() > 1 ? ") = " : " = ")
                .variable("m")
                .text(")");
    text("\u2200 ").variable("d").text(", ").variable("d\u2032");
    return text(", ")
        .variable("m")
        .text(": ")
        .separated(
            named(Role.OUTCOME),
            " \u2227 ",
            outcome -> {
              boolean isBinned = bins.binned().contains(outcome);
              text(isBinned ? "bin(" : "").variable(outcome);
              held.accept("");
              text(isBinned ? ") = bin(" : " = ").variable(outcome);
              held.accept("\u2032");
              text(isBinned ? ")" : "");
            });
  }

  private List<String> named(Role role) {
    return tree.all(Statement.Declaration.class).stream()
        .filter(d -> d.role() == role)
        .map(d -> d.name().text())
        .toList();
  }

  /**
   * Huber and Laffers (2022), Assumptions 1 to 3: only the treatment's ignorability also covers the
   * potential mediators.
   */
  private Mathematics ignorable(Expr.Ignorable e) {
    List<String> responses = new ArrayList<>(named(Role.OUTCOME));
    if (named(Role.TREATMENT).contains(e.subject().text())) {
      tree.all(Statement.ColumnBlock.class).stream()
          .filter(Statement.ColumnBlock::isMediators)
          .forEach(block -> responses.add(block.name().text()));
    }
    separated(responses, ", ", name -> variable(name).text("(\u00b7)"))
        .text(" \u22a5 ")
        .write(e.subject());
    return e.given().isEmpty() ? this : text(" | ").list(e.given());
  }
}
