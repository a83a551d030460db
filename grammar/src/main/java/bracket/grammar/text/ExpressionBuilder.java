package bracket.grammar.text;

import bracket.grammar.antlr.BracketBaseVisitor;
import bracket.grammar.antlr.BracketParser;
import bracket.grammar.source.Span;
import bracket.grammar.source.TextLimits;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;

/** Builds expressions from the parser's contexts. */
final class ExpressionBuilder extends BracketBaseVisitor<Expr> {
  private final Tokens tokens;
  private int depth;

  ExpressionBuilder(Tokens tokens) {
    this.tokens = tokens;
  }

  @Override
  public Expr visit(ParseTree tree) {
    if (++depth > TextLimits.OPERATOR_DEPTH
        && tree instanceof BracketParser.ExpressionContext deep) {
      throw Tokens.tooDeep(tokens.span(deep));
    }
    Expr built = tree.accept(this);
    depth--;
    return built;
  }

  @Nullable Expr optional(@Nullable ParseTree tree) {
    return tree == null ? null : visit(tree);
  }

  List<Expr> all(List<? extends ParseTree> trees) {
    List<Expr> built = new ArrayList<>();
    for (ParseTree tree : trees) {
      built.add(visit(tree));
    }
    return List.copyOf(built);
  }

  Expr.Name name(BracketParser.NameContext c) {
    String text = c.getText();
    return new Expr.Name(
        c.QUOTED_NAME() == null ? text : text.substring(1, text.length() - 1), tokens.span(c));
  }

  List<Expr.Name> names(BracketParser.@Nullable NamesContext c) {
    return c == null ? List.of() : c.name().stream().map(this::name).toList();
  }

  Expr.Numeral number(BracketParser.NumberContext c) {
    return numeral((c.MINUS() == null ? "" : "-") + c.NUMBER().getText(), tokens.span(c));
  }

  private static Expr.Numeral numeral(String text, Span span) {
    Expr.Numeral numeral = new Expr.Numeral(text, span);
    if (Double.isInfinite(numeral.value())) {
      throw new SyntaxError(span, "this number is too large", "");
    }
    return numeral;
  }

  /** Only {@code \"} and {@code \\} are escapes, so that Windows paths read as written. */
  static String unquote(Token token) {
    String text = token.getText();
    String inner = text.substring(1, text.length() - 1);
    return text.startsWith("\"") ? inner.replaceAll("\\\\([\"\\\\])", "$1") : inner;
  }

  @Override
  public Expr visitNumeral(BracketParser.NumeralContext c) {
    return numeral(c.getText(), tokens.span(c));
  }

  @Override
  public Expr visitText(BracketParser.TextContext c) {
    return new Expr.Text(unquote(c.getStart()), tokens.span(c));
  }

  @Override
  public Expr visitReference(BracketParser.ReferenceContext c) {
    return name(c.name());
  }

  @Override
  public Expr visitNegative(BracketParser.NegativeContext c) {
    Expr operand = visit(c.expression());
    return operand instanceof Expr.Numeral n && !n.text().startsWith("-")
        ? numeral("-" + n.text(), tokens.span(c))
        : new Expr.Negative(operand, tokens.span(c));
  }

  @Override
  public Expr visitNegation(BracketParser.NegationContext c) {
    return new Expr.Not(visit(c.expression()), tokens.span(c));
  }

  @Override
  public Expr visitBinary(BracketParser.BinaryContext c) {
    Operator operator =
        switch (c.operator.getType()) {
          case BracketParser.PLUS -> Operator.PLUS;
          case BracketParser.MINUS -> Operator.MINUS;
          case BracketParser.TIMES -> Operator.TIMES;
          case BracketParser.DIVIDE -> Operator.DIVIDE;
          case BracketParser.AND -> Operator.AND;
          case BracketParser.OR -> Operator.OR;
          default -> Operator.IMPLIES;
        };
    return new Expr.Binary(
        operator, visit(c.expression(0)), visit(c.expression(1)), tokens.span(c));
  }

  @Override
  public Expr visitComparison(BracketParser.ComparisonContext c) {
    Expr left = visit(c.expression(0));
    List<Expr> operands = new ArrayList<>(List.of(left));
    List<Relation> relations = new ArrayList<>();
    if (c.expression(0) instanceof BracketParser.ComparisonContext
        && left instanceof Expr.Comparison chain) {
      operands = new ArrayList<>(chain.operands());
      relations.addAll(chain.relations());
    }
    operands.add(visit(c.expression(1)));
    relations.add(
        switch (c.operator.getType()) {
          case BracketParser.EQUAL -> Relation.EQUAL;
          case BracketParser.UNEQUAL -> Relation.UNEQUAL;
          case BracketParser.LESS -> Relation.LESS;
          case BracketParser.AT_MOST -> Relation.AT_MOST;
          case BracketParser.GREATER -> Relation.GREATER;
          default -> Relation.AT_LEAST;
        });
    return new Expr.Comparison(List.copyOf(operands), List.copyOf(relations), tokens.span(c));
  }

  @Override
  public Expr visitMembership(BracketParser.MembershipContext c) {
    Expr member = new Expr.Membership(visit(c.expression()), visit(c.collection()), tokens.span(c));
    return c.NOT() == null ? member : new Expr.Not(member, member.span());
  }

  @Override
  public Expr visitQuantified(BracketParser.QuantifiedContext c) {
    List<Expr.Binding> bindings =
        c.binding().stream()
            .map(b -> new Expr.Binding(name(b.name()), visit(b.collection())))
            .toList();
    if (bindings.size() > TextLimits.BRACKETS) {
      throw new SyntaxError(
          tokens.span(c), "a quantifier may bind at most " + TextLimits.BRACKETS + " names", "");
    }
    return new Expr.Quantified(c.FORALL() != null, bindings, visit(c.expression()), tokens.span(c));
  }

  @Override
  public Expr visitMoment(BracketParser.MomentContext c) {
    Expr.Name name = name(c.name());
    if (!name.text().equals("E") && !name.text().equals("P")) {
      throw new SyntaxError(
          name.span(),
          name.text().equals("Q")
              ? "a quantile needs its level, as in Q(0.5)[...]"
              : "only E and P take square brackets",
          "write E[...] for a mean, P[...] for a probability, and Y(1) for a potential value");
    }
    return new Expr.Moment(
        name.text().equals("P"),
        null,
        visit(c.expression(0)),
        optional(c.expression(1)),
        tokens.span(c));
  }

  @Override
  public Expr visitQuantile(BracketParser.QuantileContext c) {
    Expr.Name name = name(c.name());
    Expr level = visit(c.argument());
    if (!name.text().equals("Q")) {
      throw new SyntaxError(
          name.span(),
          "only Q takes a level and then square brackets",
          "write Q(0.5)[Y(1)] for a median, and E[Y(1)] for a mean");
    }
    if (!(level instanceof Expr.Numeral numeral && numeral.value() > 0 && numeral.value() < 1)) {
      throw new SyntaxError(
          level.span(),
          "a quantile's level is a number above 0 and below 1",
          "for the 90th percentile, write Q(0.9)[...]");
    }
    return new Expr.Moment(
        false, numeral, visit(c.expression(0)), optional(c.expression(1)), tokens.span(c));
  }

  @Override
  public Expr visitCall(BracketParser.CallContext c) {
    return new Expr.Call(name(c.name()), all(c.argument()), tokens.span(c));
  }

  @Override
  public Expr visitArgument(BracketParser.ArgumentContext c) {
    Expr first = visit(c.expression(0));
    if (c.name() != null) {
      return new Expr.Option(name(c.name()), first, tokens.span(c));
    }
    return c.BAR() == null ? first : new Expr.Given(first, visit(c.expression(1)), tokens.span(c));
  }

  @Override
  public Expr visitParenthesized(BracketParser.ParenthesizedContext c) {
    List<Expr> items = all(c.expressions().expression());
    return items.size() == 1 ? items.get(0) : new Expr.Tuple(items, tokens.span(c));
  }

  @Override
  public Expr visitCollection(BracketParser.CollectionContext c) {
    if (c.name() != null) {
      return name(c.name());
    }
    return c.RANGE() == null
        ? new Expr.SetOf(all(c.expressions().expression()), tokens.span(c))
        : new Expr.Range(number(c.number(0)), number(c.number(1)), tokens.span(c));
  }

  @Override
  public Expr visitDomain(BracketParser.DomainContext c) {
    return c.collection() != null
        ? visit(c.collection())
        : new Expr.Between(number(c.number(0)), number(c.number(1)), tokens.span(c));
  }

  @Override
  public Expr visitClaim(BracketParser.ClaimContext c) {
    return c.IGNORABLE() == null
        ? visit(c.expression())
        : new Expr.Ignorable(name(c.name()), names(c.names()), tokens.span(c));
  }

  @Override
  public Expr visitMethod(BracketParser.MethodContext c) {
    return visit(c.expression());
  }

  List<Expr.Name> groups(BracketParser.@Nullable GroupsContext c) {
    return c == null ? List.of() : names(c.names());
  }

  static Statement.Measure measure(BracketParser.AmountContext c) {
    return c.ENTROPY() != null
        ? Statement.Measure.ENTROPY
        : c.ODDS() != null ? Statement.Measure.ODDS : Statement.Measure.SHARE;
  }
}
