package bracket.compiler.check.types;

import bracket.compiler.check.DomainChecker;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Variable;
import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Lowers an expression over response types to a term, with realised values as in one arm. */
final class ExpressionLowering {
  final Scope scope;
  private final int arm;
  private Map<String, Value> bound;
  private boolean usedArm;
  private int unreachable;

  ExpressionLowering(Scope scope, int arm, Map<String, Value> bound) {
    this.scope = scope;
    this.arm = arm;
    this.bound = bound;
  }

  boolean usedArm() {
    return usedArm;
  }

  /** Whether a quantifier's current values short-circuit the enclosing condition. */
  boolean isUnreachable() {
    return unreachable > 0;
  }

  Value error(Expr at, String message, String hint) {
    scope.diagnostics.error(at.span(), message, hint);
    return Value.FAULTY;
  }

  Term condition(Expr expr) {
    Value value = resolved(value(expr));
    if (!(value instanceof Value.Truth || value instanceof Value.Faulty)) {
      error(
          expr,
          "expected a condition here",
          "compare it with something, as in "
              + (value instanceof Value.Amount ? shortened(expr) + " == 1" : "D(1) >= D(0)"));
    }
    return value instanceof Value.Truth truth ? truth.term() : Terms.ONE;
  }

  private static String shortened(Expr expr) {
    String text = ExpressionPrinter.print(expr);
    return text.length() > 40 ? "..." : text;
  }

  /** A number, in this arm alone. */
  Quantity number(Expr expr) {
    Value value = resolved(value(expr));
    if (value instanceof Value.Amount amount) {
      return Quantity.of(Linear.of(amount.term())).madeBy(amount.recipe());
    } else if (value instanceof Value.Truth truth) {
      return Quantity.of(Linear.of(truth.term()));
    } else if (value instanceof Value.Outcome binned && binned.of().role() == Role.COVARIATE) {
      error(
          expr,
          "only the bins of the covariate '" + binned.of().name() + "' are known",
          "compare it with a number that it is cut at, or write bin("
              + binned.of().name()
              + ") for its bin's number");
    } else if (value instanceof Value.Outcome outcome) {
      return Quantity.of(outcome.exact());
    } else if (value instanceof Value.Exact exact) {
      return Quantity.of(exact.linear());
    } else if (value instanceof Value.Label label) {
      error(
          expr,
          "'" + label.of().name() + "' has labels, not numbers",
          "count one of them, as in ("
              + shortened(expr)
              + " == "
              + Words.quote(label.of().domain().label(label.of().size() - 1))
              + ")");
    } else if (!(value instanceof Value.Faulty)) {
      error(expr, "expected a number here", "");
    }
    return Quantity.ONE;
  }

  Value.Amount discrete(Quantity number, Expr expr) {
    if (!number.isDiscrete()) {
      error(
          expr,
          "a mean must be linear in the values of a real outcome",
          "transform the column in the outcome's 'from' instead");
    }
    return new Value.Amount(number.in(0).plain(), number.recipe());
  }

  /** Resolves a word that is not a label to a variable's realised value or a stratum. */
  Value resolved(Value value) {
    if (!(value instanceof Value.Word word)) {
      return value;
    }
    if (word.written() instanceof Expr.Name && scope.isStratum(word.text())) {
      Quantity stratum = scope.stratum(word.text(), word.written().span());
      usedArm |= stratum.dependsOnArm();
      scope.spend(stratum.in(arm).plain().size());
      return new Value.Truth(stratum.in(arm).plain());
    }
    Optional<Variable> variable =
        scope.graph.find(word.text()).filter(v -> word.written() instanceof Expr.Name);
    if (variable.isPresent()
        && variable.get().domain() instanceof Domain.Unlisted
        && bound.values().stream()
            .noneMatch(v -> v instanceof Value.Label label && label.of().equals(variable.get()))) {
      return unlisted(word.written(), word.text());
    }
    if (variable.isPresent()) {
      usedArm = true;
      return new ReferenceLowering(this).realised(variable.get(), scope.graph.setting(arm));
    }
    if (word.written() instanceof Expr.Text
        || scope.graph.variables().stream()
            .anyMatch(v -> v.domain().labels().contains(word.text()))) {
      return error(
          word.written(),
          "the label '" + word.text() + "' cannot stand here",
          "a label is compared with, or given to, a variable that has it");
    }
    scope.diagnostics.unknown(
        word.written().span(), "variable or stratum", word.text(), scope.names());
    return Value.FAULTY;
  }

  Value unlisted(Expr at, String covariate) {
    return error(
        at,
        "the values of '"
            + covariate
            + "' come from the data, so a plan can speak only of each of them",
        "write 'by "
            + covariate
            + "' after the statement, or list the values where '"
            + covariate
            + "' is declared");
  }

  Value value(Expr expr) {
    scope.spend(1);
    if (expr instanceof Expr.Numeral e) {
      return new Value.Amount(
          Terms.constant(e.value()), new ExactValues.Numerals(List.of(e.text())), null, e);
    } else if (expr instanceof Expr.Text e) {
      return new Value.Word(e.value(), e);
    } else if (expr instanceof Expr.Name e) {
      return bound.getOrDefault(e.text(), new Value.Word(e.text(), e));
    } else if (expr instanceof Expr.Call e) {
      return new ReferenceLowering(this).call(e);
    } else if (expr instanceof Expr.Negative e) {
      return valueOf(number(e.operand()).times(-1));
    } else if (expr instanceof Expr.Not e) {
      return new Value.Truth(Terms.not(condition(e.operand())));
    } else if (expr instanceof Expr.Binary e) {
      return e.operator().isLogical() ? logic(e) : arithmetic(e);
    } else if (expr instanceof Expr.Comparison e) {
      return new Value.Truth(new ComparisonLowering(this).chain(e));
    } else if (expr instanceof Expr.Membership e) {
      Value element = value(e.element());
      ComparisonLowering comparisons =
          new ComparisonLowering(this, !(e.collection() instanceof Expr.SetOf));
      return new Value.Truth(
          Terms.apply(
              Operation.OR,
              members(e.collection()).stream()
                  .map(member -> comparisons.compare(element, Relation.EQUAL, member, e))
                  .toList()));
    } else if (expr instanceof Expr.Tuple e) {
      return new Value.Tuple(e.items().stream().map(this::value).toList());
    } else if (expr instanceof Expr.Quantified e) {
      List<Term> cases = new ArrayList<>();
      forEach(e.bindings(), names -> cases.add(condition(e.body())));
      return new Value.Truth(Terms.apply(e.isUniversal() ? Operation.AND : Operation.OR, cases));
    } else if (expr instanceof Expr.Moment) {
      return error(
          expr,
          "E[...] and P[...] describe the population, and cannot stand in an expression about one"
              + " unit",
          "claims about means are joined by 'and' or 'or', outside the brackets");
    }
    return error(
        expr,
        "this cannot stand in an expression over response types",
        expr instanceof Expr.Given
            ? "a condition goes in square brackets: E[value | condition]"
            : "");
  }

  private static Value valueOf(Quantity number) {
    return number.isDiscrete()
        ? new Value.Amount(number.in(0).plain(), number.recipe())
        : new Value.Exact(number.in(0));
  }

  private Value logic(Expr.Binary e) {
    Term left = condition(e.left());
    // In 'forall z in Z: z < 2 implies D(z + 1) >= D(z)', D(3) is never asked for.
    int settled = !bound.isEmpty() && left.is(e.operator() == Operator.OR ? 1 : 0) ? 1 : 0;
    unreachable += settled;
    Term right = condition(e.right());
    unreachable -= settled;
    return new Value.Truth(
        e.operator() == Operator.AND
            ? Terms.and(left, right)
            : Terms.apply(
                Operation.OR, e.operator() == Operator.OR ? left : Terms.not(left), right));
  }

  private Value arithmetic(Expr.Binary e) {
    Quantity left = number(e.left());
    if (e.operator() == Operator.PLUS || e.operator() == Operator.MINUS) {
      return valueOf(left.plus(number(e.right()).times(e.operator() == Operator.PLUS ? 1 : -1)));
    }
    Operation operation = e.operator() == Operator.TIMES ? Operation.PRODUCT : Operation.DIVIDE;
    if (operation == Operation.PRODUCT && left.isDiscrete()) {
      Quantity right = number(e.right());
      return valueOf(
          right
              .map(linear -> linear.map(term -> Terms.apply(operation, left.in(0).plain(), term)))
              .madeBy(left.recipe().with(operation, right.recipe())));
    }
    Value.Amount right = discrete(number(e.right()), e.right());
    return valueOf(
        left.map(linear -> linear.map(term -> Terms.apply(operation, term, right.term())))
            .madeBy(left.recipe().with(operation, right.recipe())));
  }

  /** Runs an action under each value of some bindings, giving it the names then bound. */
  void forEach(List<Expr.Binding> bindings, Consumer<Map<String, Value>> action) {
    if (bindings.isEmpty()) {
      action.accept(bound);
      return;
    }
    Map<String, Value> outer = bound;
    for (Value member : members(bindings.get(0).collection())) {
      scope.spend(1);
      bound = new HashMap<>(outer);
      bound.put(
          bindings.get(0).name().text(),
          member instanceof Value.Amount a ? new Value.Amount(a.term(), a.recipe()) : member);
      forEach(bindings.subList(1, bindings.size()), action);
    }
    bound = outer;
  }

  private List<Value> members(Expr collection) {
    if (collection instanceof Expr.SetOf set) {
      return set.items().stream().map(this::value).toList();
    }
    if (collection instanceof Expr.Range range) {
      return Arrays.stream(DomainChecker.wholeNumbers(range, scope.diagnostics))
          .<Value>mapToObj(v -> new Value.Amount(Terms.constant(v), ExactValues.of(v)))
          .toList();
    }
    String name =
        collection instanceof Expr.Name word ? word.text() : ExpressionPrinter.print(collection);
    Optional<Variable> variable = scope.graph.find(name);
    if (variable.isEmpty()) {
      scope.diagnostics.unknown(
          collection.span(),
          "variable",
          name,
          scope.graph.variables().stream().map(Variable::name).toList());
      return List.of(Value.FAULTY);
    }
    Variable listed = variable.get();
    if (listed.domain() instanceof Domain.Unlisted) {
      return List.of(unlisted(collection, name));
    } else if (listed.isReal() && listed.role() == Role.COVARIATE) {
      return IntStream.range(0, listed.size())
          .<Value>mapToObj(bin -> new Value.Outcome(Linear.ZERO, Terms.constant(bin), listed))
          .toList();
    } else if (listed.isReal()) {
      return List.of(
          error(collection, "'" + name + "' is real, so its values cannot be listed", ""));
    }
    return IntStream.range(0, variable.get().size())
        .mapToObj(level -> ReferenceLowering.valued(variable.get(), Terms.constant(level)))
        .toList();
  }
}
