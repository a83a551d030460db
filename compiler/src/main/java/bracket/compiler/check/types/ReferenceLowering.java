package bracket.compiler.check.types;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Variable;
import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lowers potential values, realised values and calls of functions. */
final class ReferenceLowering {
  private static final List<String> FUNCTIONS =
      List.of("abs", "min", "max", "sqrt", "full_mediation");

  private final ExpressionLowering expressions;
  private final Graph graph;

  ReferenceLowering(ExpressionLowering expressions) {
    this.expressions = expressions;
    graph = expressions.scope.graph;
  }

  /** The value of a discrete variable at a level. */
  static Value valued(Variable variable, Term level) {
    return variable.domain() instanceof Domain.Numbers numbers
        ? new Value.Amount(
            Terms.map(level, numbers.size(), i -> numbers.values()[i]),
            ExactValues.of(numbers.values()),
            variable,
            null)
        : new Value.Label(level, variable);
  }

  Value realised(Variable variable, Map<String, Integer> arm) {
    return variable.isRandomized()
        ? valued(variable, graph.levelUnder(variable, arm))
        : at(variable, graph.argumentsUnder(variable, arm));
  }

  private Value at(Variable response, List<Term> arguments) {
    Term level = graph.levelAt(response, arguments);
    expressions.scope.spend(level.size());
    if (!response.isReal()) {
      return valued(response, level);
    }
    Term atom = graph.atomAt(response, arguments);
    Map<Integer, Term> coefficients = new TreeMap<>();
    for (int code = 0; code < Graph.combinations(graph.parents(response)); code++) {
      int candidate = graph.atom(response, code);
      expressions.scope.spend(atom.size());
      coefficients.put(candidate, Terms.map(atom, graph.atoms(), a -> a == candidate ? 1 : 0));
    }
    return new Value.Outcome(new Linear(Terms.ZERO, coefficients), level, response);
  }

  Value call(Expr.Call call) {
    String name = call.callee().text();
    Optional<Variable> variable = graph.find(name);
    if (variable.isPresent()) {
      return potential(variable.get(), call);
    }
    if (name.equals("bin")) {
      return bin(call);
    } else if (name.equals(ClaimLowering.EITHER)) {
      return expressions.error(
          call,
          "either(...) is a claim about the population, and cannot stand in an expression about one"
              + " unit",
          "for one unit, write 'or'");
    }
    if (FUNCTIONS.contains(name)) {
      return name.equals("full_mediation")
          ? new FullMediation(expressions).lower(call)
          : function(name, call);
    }
    if (name.equals("Q")) {
      return expressions.error(
          call, "a quantile takes a level and then square brackets", "write Q(0.5)[...]");
    }
    if (name.equals("E") || name.equals("P")) {
      return expressions.error(call, name + " takes square brackets", "write " + name + "[...]");
    }
    expressions.scope.diagnostics.unknown(
        call.callee().span(),
        "variable or function",
        name,
        Stream.concat(graph.variables().stream().map(Variable::name), FUNCTIONS.stream()).toList());
    return Value.FAULTY;
  }

  /** The number of a value's bin, counted from one. */
  private Value bin(Expr.Call call) {
    Value value =
        call.arguments().size() == 1
            ? expressions.resolved(expressions.value(call.arguments().get(0)))
            : null;
    if (value instanceof Value.Outcome binned && binned.of().size() > 1) {
      double[] numbers = IntStream.rangeClosed(1, binned.of().size()).asDoubleStream().toArray();
      return new Value.Amount(
          Terms.map(binned.bin(), numbers.length, level -> numbers[level]),
          ExactValues.of(numbers));
    }
    return value instanceof Value.Faulty
        ? value
        : expressions.error(
            call,
            "'bin' takes one value of an outcome or a covariate that has bins",
            "for example: bin(Y(1)), with 'bins 5' where Y is declared");
  }

  private Value potential(Variable variable, Expr.Call call) {
    List<Variable> parents = graph.parents(variable);
    if (parents.isEmpty()) {
      return expressions.error(
          call,
          "'" + variable.name() + "' has no parents, so it takes no arguments",
          "write " + variable.name() + " alone, or give it parents where it is declared");
    }
    if (call.arguments().size() != parents.size()) {
      return expressions.error(
          call,
          "'"
              + variable.name()
              + "' takes "
              + parents.size()
              + (parents.size() == 1 ? " argument" : " arguments")
              + ", not "
              + call.arguments().size(),
          "it is declared as " + variable.signature());
    }
    List<Optional<Term>> arguments =
        IntStream.range(0, parents.size())
            .mapToObj(i -> argument(call.arguments().get(i), parents.get(i), variable))
            .toList();
    return arguments.stream().allMatch(Optional::isPresent)
        ? at(variable, arguments.stream().map(Optional::orElseThrow).toList())
        : Value.FAULTY;
  }

  /** The level of a parent that an argument stands for. */
  private Optional<Term> argument(Expr expr, Variable parent, Variable child) {
    Value value = new ComparisonLowering(expressions).against(parent, expressions.value(expr));
    Domain domain = parent.domain();
    String stray = ExpressionPrinter.print(expr);
    Variable of =
        value instanceof Value.Label label
            ? label.of()
            : value instanceof Value.Amount amount ? amount.of() : null;
    if (of != null
        && !of.equals(parent)
        && child.parents().contains(of.name())
        && !(expr instanceof Expr.Name)) {
      expressions.scope.diagnostics.warn(
          expr.span(),
          "this is a value of '" + of.name() + "', in the place of '" + parent.name() + "'",
          "the order of arguments is " + child.signature());
    }
    if (value instanceof Value.Label label) {
      List<String> labels = label.of().domain().labels();
      Term level =
          Terms.map(label.level(), labels.size(), i -> domain.labels().indexOf(labels.get(i)));
      if (Terms.values(level, Limits.LEVELS + 1)
          .filter(levels -> !levels.contains(-1.0))
          .isPresent()) {
        return Optional.of(level);
      }
    } else if (value instanceof Value.Discrete discrete) {
      Term number = discrete.term();
      Optional<Set<Double>> values = Terms.values(number, Limits.LEVELS);
      Optional<Double> outside =
          values.flatMap(all -> all.stream().filter(v -> domain.levelOf(v) < 0).findFirst());
      if (values.isPresent() && outside.isEmpty()) {
        return Optional.of(level(number, values.get(), domain));
      }
      stray = outside.map(Words::number).orElse(stray);
    }
    if (!(value instanceof Value.Faulty) && !expressions.isUnreachable()) {
      expressions.error(
          expr,
          (expr instanceof Expr.Numeral ? stray + " is" : "this can be " + stray + ", which is")
              + " not a value of '"
              + parent.name()
              + "'",
          parent.name() + " is in " + domain.describe());
    }
    return Optional.empty();
  }

  private static Term level(Term number, Set<Double> values, Domain domain) {
    if (values.stream().allMatch(v -> v == domain.levelOf(v))) {
      return number;
    }
    return Terms.apply(
        Operation.SUM,
        values.stream()
            .map(v -> Terms.where(Terms.equal(number, v), Terms.constant(domain.levelOf(v))))
            .filter(term -> !term.is(0))
            .toList());
  }

  private Value function(String name, Expr.Call call) {
    boolean extreme = name.equals("min") || name.equals("max");
    if (extreme ? call.arguments().size() < 2 : call.arguments().size() != 1) {
      return expressions.error(
          call, "'" + name + "' takes " + (extreme ? "two or more arguments" : "one argument"), "");
    }
    List<Quantity> numbers = call.arguments().stream().map(expressions::number).toList();
    if (!name.equals("sqrt") && !numbers.stream().allMatch(Quantity::isDiscrete)) {
      Linear first = numbers.get(0).in(0);
      Stream<Linear> others =
          extreme
              ? numbers.stream().skip(1).map(number -> number.in(0))
              : Stream.of(first.times(-1));
      return new Value.Exact(
          others.reduce(
              first,
              (a, b) ->
                  extreme(a, name.equals("min") ? Relation.AT_MOST : Relation.AT_LEAST, b, call)));
    }
    List<Value.Amount> arguments =
        IntStream.range(0, numbers.size())
            .mapToObj(i -> expressions.discrete(numbers.get(i), call.arguments().get(i)))
            .toList();
    Operation operation = Operation.valueOf(name.toUpperCase(Locale.ROOT));
    ExactValues any = new ExactValues.Either(arguments.stream().map(Value.Amount::recipe).toList());
    return new Value.Amount(
        Terms.apply(operation, arguments.stream().map(Value.Amount::term).toList()),
        extreme ? any : new ExactValues.Unary(operation, any));
  }

  /** The first of two real values if it stands in a relation to the second, and else the second. */
  private Linear extreme(Linear a, Relation relation, Linear b, Expr at) {
    Term isFirst = new ComparisonLowering(expressions).values(a, relation, b, at);
    return a.map(term -> Terms.where(isFirst, term))
        .plus(b.map(term -> Terms.where(Terms.not(isFirst), term)));
  }
}
