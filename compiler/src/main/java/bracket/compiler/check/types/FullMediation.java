package bracket.compiler.check.types;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lowers {@code full_mediation(M1, M2, ...)}: with those mediators held at any values, every
 * outcome is the same under every treatment (Kwon and Roth 2024, eq. 1). Other mediators respond
 * freely.
 */
final class FullMediation {
  private final ExpressionLowering expressions;
  private final Graph graph;

  FullMediation(ExpressionLowering expressions) {
    this.expressions = expressions;
    graph = expressions.scope.graph;
  }

  Value lower(Expr.Call call) {
    List<Variable> mediators = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      Optional<Variable> named = graph.find(ExpressionPrinter.print(argument).replace("`", ""));
      if (named.isEmpty() && argument instanceof Expr.Name name) {
        expressions.scope.diagnostics.unknown(
            name.span(),
            "mediator",
            name.text(),
            graph.withRole(Role.MEDIATOR).stream().map(Variable::name).toList());
        return Value.FAULTY;
      }
      if (named.isEmpty()
          || named.get().isRandomized()
          || named.get().role() == Role.OUTCOME
          || mediators.contains(named.get())) {
        return expressions.error(
            argument,
            "full_mediation takes the names of mediators, each once",
            "for example: full_mediation(M)");
      }
      mediators.add(named.get());
    }
    List<Variable> treatments = treatments(mediators);
    List<Variable> outcomes = graph.withRole(Role.OUTCOME);
    if (mediators.isEmpty() || treatments.isEmpty() || outcomes.isEmpty()) {
      return expressions.error(
          call,
          "full_mediation needs a treatment, at least one mediator and an outcome",
          "for example: full_mediation(M)");
    }
    List<Variable> held =
        Stream.concat(
                mediators.stream(),
                graph.randomized().stream().filter(v -> !treatments.contains(v)))
            .toList();
    List<Term> equalities = new ArrayList<>();
    for (Variable outcome : outcomes) {
      if (outcome.size() == 1) {
        return ComparisonLowering.unbinned(expressions, call, outcome);
      }
      for (int code = 0; code < Graph.combinations(held); code++) {
        Map<String, Integer> first = setting(held, code, treatments, 0);
        for (int treatment = 1; treatment < Graph.combinations(treatments); treatment++) {
          equalities.add(same(outcome, first, setting(held, code, treatments, treatment), call));
        }
      }
    }
    return new Value.Truth(Terms.apply(Operation.AND, equalities));
  }

  /**
   * The randomized treatments; failing those, the other treatments; failing those, the instruments.
   */
  private List<Variable> treatments(List<Variable> mediators) {
    List<Variable> treatments =
        graph.withRole(Role.TREATMENT).stream().filter(v -> !mediators.contains(v)).toList();
    List<Variable> randomized = treatments.stream().filter(Variable::isRandomized).toList();
    return !randomized.isEmpty()
        ? randomized
        : !treatments.isEmpty() ? treatments : graph.randomized();
  }

  /** That an outcome is the same under two interventions. */
  private Term same(
      Variable outcome, Map<String, Integer> one, Map<String, Integer> other, Expr at) {
    if (outcome.isReal() && !expressions.scope.comparesBins) {
      ReferenceLowering references = new ReferenceLowering(expressions);
      return new ComparisonLowering(expressions)
          .compare(
              references.realised(outcome, one),
              Relation.EQUAL,
              references.realised(outcome, other),
              at);
    }
    Term first = graph.levelUnder(outcome, one);
    Term second = graph.levelUnder(outcome, other);
    expressions.scope.spend(first.size() + second.size());
    return first.equals(second) ? Terms.ONE : Terms.apply(Operation.EQUAL, first, second);
  }

  private static Map<String, Integer> setting(
      List<Variable> held, int heldCode, List<Variable> treatments, int treatmentCode) {
    List<Variable> all = Stream.concat(held.stream(), treatments.stream()).toList();
    int[] levels = Graph.levels(all, heldCode * Graph.combinations(treatments) + treatmentCode);
    return IntStream.range(0, levels.length)
        .boxed()
        .collect(Collectors.toMap(i -> all.get(i).name(), i -> levels[i]));
  }
}
