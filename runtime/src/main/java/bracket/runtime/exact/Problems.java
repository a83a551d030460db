package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.Family;
import bracket.compiler.program.Observed;
import bracket.compiler.program.Row;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Recipe;
import bracket.compiler.term.Term;
import bracket.runtime.bounds.Programs;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;

/** Lowers a model's scenarios and bounds to {@link Problem}s, from the plan alone. */
final class Problems {
  private final Graph graph;
  private final Programs programs;
  private final Map<Recipe, ValueSet> values = new IdentityHashMap<>();

  /** Families that {@code programs} has already compiled are used again; it solves nothing here. */
  Problems(Programs programs) {
    graph = programs.graph();
    this.programs = programs;
  }

  Problems(Graph graph) {
    this(new Programs(graph, new Observed(new double[0], new double[graph.arms()], Map.of())));
  }

  private Mean exact(Quantity quantity) {
    if (!quantity.isDiscrete()) {
      throw new Inexact("it depends on the values of a real outcome, and not only on its cells");
    }
    return new Mean(
        quantity.byArm().stream().map(Linear::plain).toList(),
        values.computeIfAbsent(quantity.recipe(), ValueSet::new));
  }

  Problem model(Scenario<List<Premise>> scenario) {
    return problem(scenario.assumptions(), goal(Target.mean(Quantity.ONE)));
  }

  /** A minimum of zero is no relaxation. */
  private static List<Premise> premises(Scenario<List<Premise>> scenario, boolean minimumIsZero) {
    return scenario.assumptions().stream()
        .map(p -> minimumIsZero && p.hold() == Premise.Hold.MINIMUM ? p.relaxedBy(0) : p)
        .toList();
  }

  Problem bound(Scenario<List<Premise>> scenario, Question.Bound<Target> bound) {
    return bound(scenario, bound, false);
  }

  Problem bound(
      Scenario<List<Premise>> scenario, Question.Bound<Target> bound, boolean minimumIsZero) {
    return problem(premises(scenario, minimumIsZero), goal(bound.target()));
  }

  private Problem.Goal goal(Target target) {
    return new Problem.Goal(
        exact(target.numerator()),
        exact(target.denominator()),
        target.shape() != Target.Shape.MEAN);
  }

  private Problem problem(List<Premise> premises, Problem.Goal goal) {
    List<Problem.Restriction> restrictions = new ArrayList<>();
    List<Premise> sure = new ArrayList<>();
    for (Premise premise : premises) {
      Claim claim = premise.assumption().claim();
      if (premise.hold() == Premise.Hold.STRICT) {
        for (int k = 0; k < claim.constraints().size(); k++) {
          restrictions.add(
              restriction(new Row.Origin(premise.name(), k), claim.constraints().get(k)));
        }
        sure.add(
            Premise.strict(
                new Assumption(
                    premise.name(),
                    new Claim(claim.condition(), List.of()),
                    premise.assumption().wording())));
      } else {
        restrictions.add(
            new Problem.Restriction(
                new Row.Origin(premise.name(), 0),
                exact(claim.violation()),
                Fractions.written(premise.share()),
                false,
                premise.hold() == Premise.Hold.MINIMUM));
      }
    }
    // Each arm's term is a feature of its own, so the arms' shares are never rounded into one.
    List<Term> terms =
        Stream.concat(
                restrictions.stream().map(Problem.Restriction::mean),
                Stream.of(goal.numerator(), goal.denominator()))
            .flatMap(mean -> mean.byArm().stream())
            .filter(term -> !term.is(1))
            .toList();
    Family family =
        programs.family(sure, terms.stream().map(term -> Quantity.of(Linear.of(term))).toList());
    return new Problem(
        graph, family.types(), terms.stream().distinct().toList(), restrictions, goal);
  }

  private Problem.Restriction restriction(Row.Origin origin, Claim.Constraint constraint) {
    try {
      return new Problem.Restriction(
          origin, exact(constraint.quantity()), BigFraction.ZERO, constraint.isEquality(), false);
    } catch (Inexact e) {
      throw new Inexact("of the assumption '" + origin.assumption() + "': " + e.reason());
    }
  }
}
