package bracket.compiler.check.types;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Scenario;
import bracket.compiler.program.AdmissibleTypes;
import bracket.compiler.program.LinearForm;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds assumptions that contradict each other, and ones that remove nothing. */
final class Consistency {
  private static final int SUBSETS = 300;

  private final Graph graph;
  private final Diagnostics diagnostics;
  private final ModelRules rules;
  private final Feasibility feasibility;

  Consistency(Scope scope, ModelRules rules, Feasibility feasibility) {
    graph = scope.graph;
    diagnostics = scope.diagnostics;
    this.rules = rules;
    this.feasibility = feasibility;
  }

  /** Whether some population meets the scenario's assumptions; if not, reports a smallest clash. */
  boolean check(Scenario<List<Assumption>> scenario) {
    if (holdTogether(scenario.assumptions())) {
      return true;
    }
    List<Assumption> clash =
        new ArrayList<>(
            MinimalConflict.smallest(
                scenario.assumptions(), assumptions -> !holdTogether(assumptions), SUBSETS));
    clash.sort(Comparator.comparingInt(assumption -> span(assumption).start()));
    List<String> names = clash.stream().map(Assumption::name).toList();
    diagnostics.error(
        span(clash.get(clash.size() - 1)),
        names.size() == 1
            ? "the assumption "
                + Suggestions.quoted(names)
                + " contradicts itself: no population meets it"
            : "the assumptions "
                + Suggestions.quoted(names)
                + " contradict each other"
                + (scenario.isBaseline() ? "" : " in the scenario '" + scenario.name() + "'"),
        names.size() == 1
            ? ""
            : "no population meets them all (lines "
                + clash.stream()
                    .map(p -> String.valueOf(span(p).line()))
                    .collect(Collectors.joining(", "))
                + "); without any one of them, the rest can hold");
    return false;
  }

  private Span span(Assumption assumption) {
    return rules.statement(assumption).name().span();
  }

  private boolean holdTogether(List<Assumption> all) {
    // What depends on the data's shares or values, or on the least relaxation, waits for the data.
    List<Assumption> assumptions =
        all.stream()
            .filter(
                p ->
                    p.hold() != Assumption.Hold.MINIMUM
                        && p.claim().isPlain()
                        && p.quantities().stream()
                            .noneMatch(
                                q ->
                                    q.dependsOnArm()
                                        || graph.blocks().readsCovariates(q)
                                        || isUnranged(q)))
            .toList();
    if (ResponseTypes.example(graph, Assumption.sure(all)).isEmpty()) {
      return false;
    }
    // One type that meets even the relaxed conditions is a population that meets them all.
    boolean easy =
        assumptions.stream().allMatch(assumption -> assumption.claim().isSure())
            && ResponseTypes.example(
                    graph,
                    assumptions.stream()
                        .map(assumption -> assumption.claim().condition().always())
                        .toList())
                .isPresent();
    return easy
        || feasibility.isFeasible(
            AdmissibleTypes.of(graph, assumptions, List.of(), null)
                .builder(assumptions, null)
                .extreme(LinearForm.constant(0), false));
  }

  private boolean isUnranged(Quantity quantity) {
    return quantity.byArm().stream()
        .flatMap(linear -> linear.coefficients().keySet().stream())
        .anyMatch(atom -> !graph.owner(atom).range().isBounded());
  }

  /**
   * Warns of redundant assumptions. Only those that are never relaxed or dropped count as implying
   * another.
   */
  void warnOfIdle(List<Scenario<List<Assumption>>> all, Set<String> swept) {
    List<Assumption> firm = new ArrayList<>(all.get(0).assumptions());
    firm.removeIf(
        p ->
            swept.contains(p.name())
                || p.hold() != Assumption.Hold.STRICT
                || all.stream().anyMatch(s -> !s.assumptions().contains(p)));
    List<Assumption> assumptions =
        new ArrayList<>(
            all.stream()
                .flatMap(s -> s.assumptions().stream())
                .map(p -> p.relaxedBy(0))
                .distinct()
                .toList());
    Collections.reverse(assumptions);
    for (Assumption assumption : assumptions) {
      List<Assumption> others = firm.stream().filter(p -> !p.equals(assumption)).toList();
      if (implied(assumption, others)) {
        List<String> by =
            MinimalConflict.smallest(others, some -> implied(assumption, some), 0).stream()
                .map(Assumption::name)
                .toList();
        diagnostics.warn(
            span(assumption),
            "the assumption '" + assumption.name() + "' removes nothing",
            by.isEmpty()
                ? "it holds for every response type"
                : "it follows from " + Suggestions.quoted(by));
        firm.retainAll(others);
      }
    }
  }

  private boolean implied(Assumption assumption, List<Assumption> others) {
    List<Term> sure = Assumption.sure(others);
    if (!assumption.claim().isPlain()
        || ResponseTypes.example(
                graph,
                Stream.concat(
                        sure.stream(),
                        Stream.of(Terms.not(assumption.claim().condition().always())))
                    .toList())
            .isPresent()) {
      return false;
    }
    return assumption.claim().constraints().stream()
        .allMatch(
            constraint ->
                constraint.quantity().byArm().stream()
                    .allMatch(
                        linear -> {
                          if (!linear.isDiscrete()) {
                            return false;
                          }
                          double[] range =
                              ResponseTypes.unobserved(graph, sure, List.of(linear.plain()))
                                  .range(0);
                          return range[1] <= 0 && (!constraint.isEquality() || range[0] >= 0);
                        }));
  }
}
