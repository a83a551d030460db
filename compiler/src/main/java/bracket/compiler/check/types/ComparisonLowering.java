package bracket.compiler.check.types;

import bracket.compiler.model.Domain;
import bracket.compiler.model.ValueComparisons;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lowers comparisons of numbers, labels, bins and tuples. */
final class ComparisonLowering {
  private final ExpressionLowering expressions;
  private final boolean lenient;

  ComparisonLowering(ExpressionLowering expressions) {
    this(expressions, false);
  }

  /**
   * A lenient comparison is with values that the plan did not write as literals, so one outside a
   * variable's domain is no error.
   */
  ComparisonLowering(ExpressionLowering expressions, boolean lenient) {
    this.expressions = expressions;
    this.lenient = lenient;
  }

  Term chain(Expr.Comparison chain) {
    List<Value> operands = new ArrayList<>();
    for (Expr operand : chain.operands()) {
      operands.add(expressions.value(operand));
    }
    return Terms.apply(
        Operation.AND,
        IntStream.range(0, chain.relations().size())
            .mapToObj(
                i -> compare(operands.get(i), chain.relations().get(i), operands.get(i + 1), chain))
            .toList());
  }

  /** Reads a word or a numeral as one of a variable's labels, where it is one. */
  Value against(@Nullable Variable variable, Value value) {
    if (variable != null && variable.domain() instanceof Domain.Labels labels) {
      int level = -1;
      if (value instanceof Value.Word word) {
        level = labels.names().indexOf(word.text());
        if (level < 0
            && (word.written() instanceof Expr.Text
                || !expressions.scope.names().contains(word.text()))) {
          return expressions.error(
              word.written(),
              "'" + word.text() + "' is not a value of '" + variable.name() + "'",
              Suggestions.hint(word.text(), labels.names()));
        }
      } else if (value instanceof Value.Amount amount
          && amount.term() instanceof Term.Constant constant) {
        level = amount.literal() == null ? -1 : labels.names().indexOf(amount.literal().text());
        level = level < 0 ? labels.levelOf(constant.value()) : level;
      }
      if (level >= 0) {
        return new Value.Label(Terms.constant(level), variable);
      }
    }
    return expressions.resolved(value);
  }

  /** The variable whose labels the other side of a comparison may name. */
  private @Nullable Variable variableOf(Value value) {
    if (value instanceof Value.Word word && word.written() instanceof Expr.Name) {
      return expressions.scope.graph.find(word.text()).orElse(null);
    }
    return value instanceof Value.Label label ? label.of() : null;
  }

  Term compare(Value first, Relation relation, Value second, Expr at) {
    expressions.scope.spend(1);
    if (first instanceof Value.Faulty || second instanceof Value.Faulty) {
      return Terms.ONE;
    }
    if (first instanceof Value.Word a
        && second instanceof Value.Word b
        && !relation.isOrder()
        && isLabel(a)
        && isLabel(b)) {
      return Terms.constant(relation.holds(a.text().compareTo(b.text())) ? 1 : 0);
    }
    Value left = against(variableOf(second), first);
    Value right =
        left instanceof Value.Faulty
            ? left
            : against(left instanceof Value.Label label ? label.of() : null, second);
    if (right instanceof Value.Faulty) {
      return Terms.ONE;
    } else if (left instanceof Value.Tuple || right instanceof Value.Tuple) {
      return tuples(left, relation, right, at);
    } else if (left instanceof Value.Label || right instanceof Value.Label) {
      return labels(left, relation, right, at);
    } else if (left instanceof Value.Outcome outcome && outcome.of().role() == Role.COVARIATE) {
      return bins(outcome, relation, right, at);
    } else if (right instanceof Value.Outcome outcome && outcome.of().role() == Role.COVARIATE) {
      return bins(outcome, relation.mirrored(), left, at);
    } else if (left instanceof Value.Outcome a
        && right instanceof Value.Outcome b
        && a.of().equals(b.of())
        && a.of().size() > 1
        && expressions.scope.comparesBins) {
      return Terms.compare(a.bin(), relation, b.bin());
    } else if (left instanceof Value.Outcome outcome
        && byCut(outcome, relation, right).isPresent()) {
      return byCut(outcome, relation, right).orElseThrow();
    } else if (right instanceof Value.Outcome outcome
        && byCut(outcome, relation.mirrored(), left).isPresent()) {
      return byCut(outcome, relation.mirrored(), left).orElseThrow();
    }
    if (!(left instanceof Value.Discrete one && right instanceof Value.Discrete other)) {
      return values(linear(left), relation, linear(right), at);
    }
    if (!relation.isOrder() && left instanceof Value.Amount a && right instanceof Value.Amount b) {
      withinDomain(a, b);
      withinDomain(b, a);
    }
    return Terms.compare(one.term(), relation, other.term());
  }

  private boolean isLabel(Value.Word word) {
    return !expressions.scope.names().contains(word.text())
        && expressions.scope.graph.variables().stream()
            .anyMatch(v -> v.domain().labels().contains(word.text()));
  }

  private void withinDomain(Value.Amount value, Value.Amount literal) {
    if (value.of() != null
        && literal.literal() != null
        && value.of().domain().levelOf(literal.literal().value()) < 0) {
      notAValue(literal.literal(), value.of());
    }
  }

  private Term notAValue(Expr.Numeral literal, Variable variable) {
    return failed(
        literal,
        literal.text() + " is not a value of '" + variable.name() + "'",
        variable.name() + " is in " + variable.domain().describe());
  }

  private Term tuples(Value left, Relation relation, Value right, Expr at) {
    if (!(left instanceof Value.Tuple a && right instanceof Value.Tuple b)
        || a.items().size() != b.items().size()) {
      return failed(at, "a tuple can only be compared with a tuple of the same length", "");
    }
    if (relation.isOrder()) {
      return failed(at, "tuples have no order", "compare their elements, joined by 'and'");
    }
    Term equal =
        Terms.apply(
            Operation.AND,
            IntStream.range(0, a.items().size())
                .mapToObj(i -> compare(a.items().get(i), Relation.EQUAL, b.items().get(i), at))
                .toList());
    return relation == Relation.EQUAL ? equal : Terms.not(equal);
  }

  private Term labels(Value left, Relation relation, Value right, Expr at) {
    if (!(left instanceof Value.Label a)) {
      return labels(right, relation.mirrored(), left, at);
    }
    if (a.of().domain() instanceof Domain.Unlisted
        && (relation != Relation.EQUAL
            || !(right instanceof Value.Label same && same.of().equals(a.of())))) {
      expressions.unlisted(at, a.of().name());
      return Terms.ONE;
    }
    List<String> own = a.of().domain().labels();
    if (right instanceof Value.Label b) {
      List<String> other = b.of().domain().labels();
      if (relation.isOrder() ? own.equals(other) : !Collections.disjoint(own, other)) {
        return Terms.compare(
            a.level(),
            relation,
            Terms.map(b.level(), other.size(), level -> own.indexOf(other.get(level))));
      }
      return failed(
          at, "'" + a.of().name() + "' and '" + b.of().name() + "' have different labels", "");
    }
    if (right instanceof Value.Amount amount && amount.literal() != null) {
      return notAValue(amount.literal(), a.of());
    }
    return lenient && own.stream().anyMatch(label -> label.matches("-?[0-9.]+"))
        ? Terms.ZERO
        : failed(
            at,
            "'" + a.of().name() + "' has labels, which cannot be compared with a number",
            a.of().name() + " is in " + a.of().domain().describe());
  }

  private static Linear linear(Value number) {
    return number instanceof Value.Outcome outcome
        ? outcome.exact()
        : number instanceof Value.Exact exact
            ? exact.linear()
            : number instanceof Value.Discrete discrete ? Linear.of(discrete.term()) : Linear.ZERO;
  }

  /** Compares the values of real outcomes. */
  Term values(Linear left, Relation relation, Linear right, Expr at) {
    try {
      Term order = ValueComparisons.of(expressions.scope.graph, left, relation, right);
      expressions.scope.spend(order.size());
      return order;
    } catch (ValueComparisons.Unsupported unsupported) {
      return failed(at, String.valueOf(unsupported.getMessage()), unsupported.hint());
    }
  }

  /** The comparison with a number, if the bins settle it. */
  private static Optional<Term> byCut(Value.Outcome outcome, Relation relation, Value other) {
    Domain.Real domain = outcome.of().range();
    int cut =
        other instanceof Value.Amount amount
                && amount.term() instanceof Term.Constant constant
                && domain.quantiles() == 0
            ? Arrays.binarySearch(domain.cuts(), constant.value())
            : -1;
    return cut >= 0 && (relation == Relation.GREATER || relation == Relation.AT_MOST)
        ? Optional.of(Terms.compare(outcome.bin(), relation, Terms.constant(cut)))
        : Optional.empty();
  }

  /** Of a covariate, only the bins are known. */
  private Term bins(Value.Outcome covariate, Relation relation, Value other, Expr at) {
    if (other instanceof Value.Outcome second && second.of().equals(covariate.of())) {
      return Terms.compare(covariate.bin(), relation, second.bin());
    }
    return byCut(covariate, relation, other)
        .orElseGet(
            () ->
                failed(
                    at,
                    "the bins of '" + covariate.of().name() + "' do not settle this comparison",
                    "compare it by '>' or '<=' with a number that it is 'cut at', or write bin("
                        + covariate.of().name()
                        + ")"));
  }

  static Value unbinned(ExpressionLowering expressions, Expr at, Variable outcome) {
    ValueComparisons.Unsupported unbinned = ValueComparisons.unbinned(outcome);
    return expressions.error(at, String.valueOf(unbinned.getMessage()), unbinned.hint());
  }

  private Term failed(Expr at, String message, String hint) {
    expressions.error(at, message, hint);
    return Terms.ONE;
  }
}
