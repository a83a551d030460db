package bracket.compiler.check.types;

import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.program.RealFeatures;
import bracket.compiler.program.UnboundedValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.source.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks that a statement has a value for every type that is admitted where it is used. */
record Definedness(Graph graph, Diagnostics diagnostics) {
  void check(Span span, List<Quantity> quantities, List<Term> admitted, String where) {
    for (Term term :
        quantities.stream()
            .flatMap(q -> q.byArm().stream())
            .flatMap(linear -> linear.parts().stream())
            .toList()) {
      if (canFail(term)) {
        example(admitted, Terms.apply(Operation.UNDEFINED, term))
            .ifPresent(
                type ->
                    diagnostics.error(
                        span,
                        "this has no value for a unit with " + describe(term, type) + where,
                        "it divides by zero or takes a negative root; condition on a stratum where"
                            + " it does not"));
      }
    }
  }

  void checkDenominator(Span span, Target target, List<Term> admitted, String where) {
    if (target.shape() != Target.Shape.RATIO) {
      return;
    }
    if (!hasRanges(span, target.denominator(), "a denominator")) {
      return;
    }
    for (Linear denominator : target.denominator().byArm()) {
      Term least = RealFeatures.whenUnseen(graph, denominator);
      example(admitted, Terms.apply(Operation.LESS, least, Terms.ZERO))
          .ifPresent(
              type ->
                  diagnostics.error(
                      span,
                      "the denominator is negative for a unit with "
                          + describe(least, type)
                          + where,
                      "a ratio E[a] / E[b] needs b >= 0 for every admissible type"));
    }
  }

  /** The same, unless the data show every value that the quantity reads in the admitted types. */
  void checkSeenOrRanged(Span span, Quantity quantity, List<Term> admitted) {
    if (!quantity.isDiscrete()
        && quantity.byArm().stream()
            .flatMap(linear -> Stream.of(linear, linear.times(-1)))
            .anyMatch(
                linear ->
                    example(
                            admitted,
                            Terms.not(
                                Terms.equal(
                                    UnboundedValues.of(graph, linear, true).in(0).plain(), 0)))
                        .isPresent())) {
      hasRanges(span, quantity, "an assumption");
    }
  }

  /** Reports a real outcome with no finite range, which only a target's numerator may use. */
  boolean hasRanges(Span span, Quantity quantity, String what) {
    Optional<Variable> open =
        quantity.byArm().stream()
            .flatMap(linear -> linear.coefficients().keySet().stream())
            .map(graph::owner)
            .filter(v -> !v.range().isBounded())
            .findFirst();
    open.ifPresent(
        v ->
            diagnostics.error(
                span,
                "the mean of '" + v.name() + "' can stand in " + what + " only if it has a range",
                "declare it as, for example, in [0, 100]"));
    return open.isEmpty();
  }

  private Optional<int[]> example(List<Term> admitted, Term condition) {
    return ResponseTypes.example(
        graph, Stream.concat(admitted.stream(), Stream.of(condition)).toList());
  }

  private static boolean canFail(Term term) {
    if (term instanceof Term.Apply apply) {
      return apply.operation() == Operation.DIVIDE
          || apply.operation() == Operation.SQRT
          || apply.children().stream().anyMatch(Definedness::canFail);
    }
    return term instanceof Term.Table table
        ? !table.levels(value -> !Double.isFinite(value)).isEmpty()
        : term instanceof Term.Constant constant && !Double.isFinite(constant.value());
  }

  private String describe(Term term, int[] type) {
    List<String> values =
        Arrays.stream(term.atoms())
            .filter(atom -> atom < graph.atoms())
            .mapToObj(
                atom -> graph.atomName(atom) + " = " + graph.owner(atom).domain().label(type[atom]))
            .toList();
    return values.isEmpty() ? "some values" : Suggestions.list(values);
  }
}
