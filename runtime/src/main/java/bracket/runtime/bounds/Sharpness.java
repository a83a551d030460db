package bracket.runtime.bounds;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Target;
import bracket.compiler.model.Variable;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ResponseTypes;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.OuterBounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The reasons for which some bounds are valid but may be wider than the model implies. */
record Sharpness(Graph graph, List<Assumption> assumptions, Target target, Ends ends) {
  private static final String VALID = "These bounds are valid but may not be sharp: ";

  /** Whether two arms can show the same potential value of an outcome. */
  static boolean isSeenInSeveralArms(Graph graph, Variable outcome) {
    if (graph.observation().isComplete()) {
      return !graph.parents(outcome).containsAll(graph.randomized());
    }
    List<Term> seen =
        IntStream.range(0, graph.arms()).mapToObj(arm -> graph.seenAtom(outcome, arm)).toList();
    return IntStream.range(0, seen.size())
        .anyMatch(
            a ->
                seen.subList(0, a).stream()
                    .anyMatch(
                        other ->
                            ResponseTypes.example(
                                    graph,
                                    List.of(
                                        Terms.not(Terms.equal(other, -1)),
                                        Terms.apply(Operation.EQUAL, seen.get(a), other)))
                                .isPresent()));
  }

  /** None if the bounds are sharp. */
  List<String> notes() {
    if (ends.lower().value() == ends.upper().value()) {
      return List.of();
    }
    List<String> notes = new ArrayList<>();
    boolean orders =
        target.isQuantile()
            || target.quantities().stream().anyMatch(Quantity::ordersValues)
            || Assumption.orderValues(assumptions);
    graph.realOutcomes().stream()
        .filter(
            v -> isSeenInSeveralArms(graph, v) && (v.size() == 1 || !target.isDiscrete() || orders))
        .findFirst()
        .ifPresent(
            outcome ->
                notes.add(
                    VALID
                        + "a potential value of '"
                        + outcome.name()
                        + "' can be seen in several arms, and "
                        + held(outcome, orders)));
    if (Stream.concat(
            target.quantities().stream(),
            assumptions.stream().flatMap(a -> a.claim().everyQuantity()))
        .flatMap(Quantity::terms)
        .anyMatch(Term::ordersBins)) {
      notes.add(
          VALID
              + "whether two potential values are equal is judged by their bins, and finer ones"
              + " could narrow the bounds.");
    }
    outer()
        .ifPresent(
            outer ->
                notes.add(
                    VALID
                        + (target.quantiles().size() > 1
                            ? "the two quantiles may not reach their extremes in one population. "
                            : "the orders between values are held on a grid. ")
                        + (Double.isInfinite(outer.gap())
                                && outer.attainedLower() != null
                                && outer.attainedUpper() != null
                            ? "No population was found that comes near an infinite end."
                            : outer.attainedLower() == null || outer.attainedUpper() == null
                                ? "No population was found that attains "
                                    + (outer.attainedLower() != null
                                        ? "the upper end."
                                        : outer.attainedUpper() != null
                                            ? "the lower end."
                                            : "either end.")
                                : "Each end is within "
                                    + Numbers.brief(outer.gap())
                                    + " of the sharp one.")));
    return notes;
  }

  private String held(Variable outcome, boolean orders) {
    if (orders && (target.isDiscrete() || target.isQuantile() || target.onlyOrders())) {
      return "its distribution is held equal across them only at the numbers that it is compared"
          + " with"
          + (outcome.size() > 1 ? " and at its cuts." : ". Bins would hold it at more.");
    }
    return target.isDiscrete()
        ? "without bins it is left out."
        : "only its mean"
            + (outcome.size() > 1 ? " within each bin" : "")
            + " is held equal across them.";
  }

  /** An end that nothing attains is still no further out than the other end. */
  Optional<OuterBounds> outer() {
    Ends.End lower = ends.lower();
    Ends.End upper = ends.upper();
    if (!lower.isOuter() && !upper.isOuter()) {
      return Optional.empty();
    }
    double gap = Math.max(gap(lower, upper), gap(upper, lower));
    return Optional.of(
        new OuterBounds(
            Double.isNaN(lower.attained()) ? null : lower.attained(),
            Double.isNaN(upper.attained()) ? null : upper.attained(),
            Double.isFinite(gap) ? Tolerance.tidy(gap, gap) : gap));
  }

  private static double gap(Ends.End end, Ends.End other) {
    return !end.isOuter()
        ? 0
        : Math.abs(end.value() - (Double.isNaN(end.attained()) ? other.value() : end.attained()));
  }
}
