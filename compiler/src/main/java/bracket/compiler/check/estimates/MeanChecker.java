package bracket.compiler.check.estimates;

import bracket.compiler.check.ColumnFormulaChecker;
import bracket.compiler.estimates.Step;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Variable;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Checks {@code mean(value | condition)}. A declared variable stands for its realised value, so it
 * is replaced by the expression that it is read from, and the whole becomes one over columns.
 */
final class MeanChecker {
  private static final Formula ONE = new Formula.Literal(1, "1");

  private final SyntaxTree tree;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Diagnostics diagnostics;
  private final Set<Step.Reading> readings = new LinkedHashSet<>();

  MeanChecker(SyntaxTree tree, List<Variable> declared, Diagnostics diagnostics) {
    this.tree = tree;
    this.diagnostics = diagnostics;
    declared.forEach(variable -> variables.put(variable.name(), variable));
  }

  Step.Mean check(Expr.Call call) {
    readings.clear();
    Expr whole = call.arguments().get(0);
    Expr value = whole instanceof Expr.Given given ? given.value() : whole;
    Expr condition = whole instanceof Expr.Given given ? given.condition() : null;
    if (value instanceof Expr.Text text) {
      diagnostics.error(
          value.span(),
          "text has no mean",
          "a column's name goes in backticks: `" + text.value() + "`");
    }
    if (condition != null
        && !mentions(condition, Role.COVARIATE)
        && variables.values().stream().anyMatch(v -> v.role() == Role.COVARIATE)) {
      diagnostics.warn(
          call.span(),
          "this is a plain observed mean, which pools the covariates' cells whatever their chances"
              + " of each arm",
          "a bound weighs each cell as in the whole sample: write 'bound m: E[Y(1)]' and use 'm'"
              + " here");
    }
    boolean hidden = mentions(whole, Role.OUTCOME);
    List<Formula> conditions = new ArrayList<>();
    for (Variable variable : variables.values()) {
      if (hidden && variable.role() == Role.SELECTION) {
        conditions.add(new Formula.Compare(Relation.EQUAL, number(variable), ONE));
      }
    }
    boolean onlySeen =
        !conditions.isEmpty() && (condition == null || !mentions(condition, Role.SELECTION));
    if (onlySeen && mentions(value, Role.SELECTION)) {
      diagnostics.error(
          value.span(),
          "the outcome is seen only for selected units, so this has no value for the others",
          "multiply two means, as in mean(Y | S == 1) * mean(S)");
    }
    ColumnFormulaChecker formulas = new ColumnFormulaChecker(diagnostics);
    if (condition != null) {
      conditions.add(formulas.formula(overColumns(condition)));
    }
    ColumnExpression averaged = measure(formulas.formula(overColumns(value)));
    return new Step.Mean(
        ExpressionPrinter.print(call),
        averaged,
        measure(new Formula.Apply(Formula.Kind.AND, conditions)),
        List.copyOf(readings),
        onlySeen);
  }

  /**
   * Names the expression, for the account of dropped rows, by the columns that can be missing. A
   * declared variable's column is left out, since a row that lacks it is dropped earlier.
   */
  private ColumnExpression measure(Formula formula) {
    List<String> plain = new ArrayList<>(formula.columns());
    variables.values().forEach(v -> plain.remove(v.source().text()));
    return new ColumnExpression(
        formula, String.join(" or ", plain.isEmpty() ? formula.columns() : plain), false);
  }

  private boolean mentions(Expr expr, Role role) {
    return expr.contains(e -> variable(e).filter(v -> v.role() == role).isPresent());
  }

  private Optional<Variable> variable(Expr expr) {
    return Optional.ofNullable(expr instanceof Expr.Name name ? variables.get(name.text()) : null);
  }

  private Optional<Variable> labelled(Expr expr) {
    return variable(expr).filter(v -> v.domain() instanceof Domain.Labels);
  }

  private Expr overColumns(Expr expr) {
    Span span = expr.span();
    if (expr instanceof Expr.Name name) {
      return name(name);
    } else if (expr instanceof Expr.Negative e) {
      return new Expr.Negative(overColumns(e.operand()), span);
    } else if (expr instanceof Expr.Not e) {
      return new Expr.Not(overColumns(e.operand()), span);
    } else if (expr instanceof Expr.Binary e) {
      return new Expr.Binary(e.operator(), overColumns(e.left()), overColumns(e.right()), span);
    } else if (expr instanceof Expr.Comparison e) {
      return joined(
          Operator.AND,
          IntStream.range(0, e.relations().size())
              .mapToObj(
                  i -> compare(e.operands().get(i), e.relations().get(i), e.operands().get(i + 1)))
              .toList(),
          span);
    } else if (expr instanceof Expr.Membership e) {
      return e.collection() instanceof Expr.SetOf set
          ? joined(Operator.OR, set.items().stream().map(i -> is(e.element(), i)).toList(), span)
          : new Expr.Membership(overColumns(e.element()), e.collection(), span);
    } else if (expr instanceof Expr.Call e) {
      if (variables.containsKey(e.callee().text())) {
        return faulty(
            span,
            "a mean is of what is observed, and this is a potential value",
            "write a bare '" + e.callee().text() + "', or bound the quantity and name the bound");
      }
      return new Expr.Call(
          e.callee(), e.arguments().stream().map(this::overColumns).toList(), span);
    }
    return expr;
  }

  private Expr name(Expr.Name name) {
    String text = name.text();
    if (labelled(name).isPresent()) {
      return faulty(
          name.span(),
          "'" + text + "' has labels, so it can only be compared",
          "for example: " + text + " == " + Words.quote(labelled(name).get().domain().label(0)));
    } else if (tree.all(Statement.Stratum.class).stream()
        .anyMatch(s -> s.name().text().equals(text))) {
      return faulty(
          name.span(),
          "a mean is of what is observed, and '" + text + "' is a stratum",
          "bound the stratum's mean and name the bound, or write out a condition on columns");
    }
    variable(name).ifPresent(this::number);
    return variable(name).map(this::source).orElse(name);
  }

  private Formula number(Variable variable) {
    Formula formula = variable.source().formula();
    readings.add(new Step.Reading(variable.name(), Step.Reading.NUMBER, formula));
    return formula;
  }

  private Expr source(Variable variable) {
    Statement.Declaration declaration =
        tree.all(Statement.Declaration.class).stream()
            .filter(d -> d.name().text().equals(variable.name()))
            .findFirst()
            .orElseThrow();
    return Objects.requireNonNullElse(declaration.from(), declaration.name());
  }

  /** Equality with a member of a set, where a bare word is a label. */
  private Expr is(Expr element, Expr member) {
    if (element instanceof Expr.Tuple left
        && member instanceof Expr.Tuple right
        && left.items().size() == right.items().size()) {
      return joined(
          Operator.AND,
          IntStream.range(0, left.items().size())
              .mapToObj(i -> is(left.items().get(i), right.items().get(i)))
              .toList(),
          member.span());
    }
    return compare(
        element,
        Relation.EQUAL,
        member instanceof Expr.Name word && variable(word).isEmpty()
            ? new Expr.Text(word.text(), word.span())
            : member);
  }

  private Expr compare(Expr left, Relation relation, Expr right) {
    if (variable(left).isEmpty() && variable(right).isPresent()) {
      return compare(right, relation.mirrored(), left);
    }
    Variable variable = variable(left).orElse(null);
    if (variable != null && variable.domain() instanceof Domain.Labels domain) {
      return compareLabels(variable, domain, relation, right);
    }
    if (variable != null
        && (right instanceof Expr.Text
            || (right instanceof Expr.Numeral number
                && !relation.isOrder()
                && variable.domain().levelOf(number.value()) < 0))) {
      return notAValue(variable, right);
    }
    return new Expr.Comparison(
        List.of(overColumns(left), overColumns(right)), List.of(relation), left.span());
  }

  /** Labels are in the plan's order, so a comparison is a list of the levels that satisfy it. */
  private Expr compareLabels(
      Variable variable, Domain.Labels domain, Relation relation, Expr other) {
    Variable second = variable(other).orElse(null);
    if (second != null) {
      return !second.domain().equals(domain)
          ? faulty(
              other.span(), "these variables have different values, and cannot be compared", "")
          : joined(
              Operator.OR,
              IntStream.range(0, domain.size())
                  .mapToObj(
                      level ->
                          joined(
                              Operator.AND,
                              List.of(
                                  levels(second, Relation.EQUAL, level, other.span()),
                                  levels(variable, relation, level, other.span())),
                              other.span()))
                  .toList(),
              other.span());
    }
    int level =
        other instanceof Expr.Numeral number
            ? domain.levelOf(number.value())
            : other instanceof Expr.Text text
                ? domain.names().indexOf(text.value())
                : other instanceof Expr.Name word ? domain.names().indexOf(word.text()) : -1;
    return level < 0 ? notAValue(variable, other) : levels(variable, relation, level, other.span());
  }

  private Expr levels(Variable variable, Relation relation, int against, Span span) {
    List<Expr> matches = new ArrayList<>();
    for (int level = 0; level < variable.size(); level++) {
      if (relation.holds(Integer.compare(level, against))) {
        Expr match =
            new Expr.Comparison(
                List.of(source(variable), new Expr.Text(variable.domain().label(level), span)),
                List.of(Relation.EQUAL),
                span);
        readings.add(
            new Step.Reading(
                variable.name(), level, new ColumnFormulaChecker(diagnostics).formula(match)));
        matches.add(match);
      }
    }
    return joined(Operator.OR, matches, span);
  }

  private Expr notAValue(Variable variable, Expr value) {
    return faulty(
        value.span(),
        ExpressionPrinter.print(value) + " is not a value of '" + variable.name() + "'",
        "it is in " + variable.domain().describe());
  }

  private Expr faulty(Span span, String message, String hint) {
    diagnostics.error(span, message, hint);
    return new Expr.Numeral("0", span);
  }

  /** As a balanced tree, so that a long set does not make a deep one. */
  private static Expr joined(Operator operator, List<Expr> parts, Span span) {
    if (parts.size() < 2) {
      return parts.isEmpty() ? new Expr.Numeral("0", span) : parts.get(0);
    }
    int half = parts.size() / 2;
    return new Expr.Binary(
        operator,
        joined(operator, parts.subList(0, half), span),
        joined(operator, parts.subList(half, parts.size()), span),
        span);
  }
}
