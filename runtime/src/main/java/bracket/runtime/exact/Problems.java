package bracket.runtime.exact;

import bracket.compiler.CheckedPlan;
import bracket.compiler.exact.Recipes;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.Family;
import bracket.compiler.program.Observed;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.runtime.bounds.Programs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;

/** Lowers a model's scenarios and bounds to {@link Problem}s, from the plan alone. */
final class Problems {
  private final Graph graph;
  private final Recipes recipes;
  private final Programs programs;
  private final ValueSet truth = new ValueSet(Recipes.TRUTH);
  private final Mean one = new Mean(List.of(Terms.ONE), truth);
  private final Map<String, Problem.Goal> goals = new HashMap<>();
  private final Map<String, ValueSet> constraints = new HashMap<>();

  /** Families that {@code programs} has already compiled are used again; it solves nothing here. */
  Problems(CheckedPlan plan, Programs programs) {
    graph = programs.graph();
    recipes = new Recipes(plan, graph);
    this.programs = programs;
  }

  Problems(CheckedPlan plan, Graph graph) {
    this(
        plan, new Programs(graph, new Observed(new double[0], new double[graph.arms()], Map.of())));
  }

  Problem model(Scenario scenario) {
    return problem(scenario.premises(), new Problem.Goal(one, one, false));
  }

  /** A minimum of zero is no relaxation. */
  private static List<Premise> premises(Scenario scenario, boolean minimumIsZero) {
    return scenario.premises().stream()
        .map(p -> minimumIsZero && p.hold() == Premise.Hold.MINIMUM ? p.relaxedBy(0) : p)
        .toList();
  }

  Problem bound(Scenario scenario, Question.Bound bound) {
    return bound(scenario, bound, false);
  }

  Problem bound(Scenario scenario, Question.Bound bound, boolean minimumIsZero) {
    return problem(
        premises(scenario, minimumIsZero),
        goals.computeIfAbsent(bound.name(), absent -> goal(bound)));
  }

  private Problem.Goal goal(Question.Bound bound) {
    Target target = bound.target();
    Recipes.Parts parts = recipes.bound(bound.name());
    return new Problem.Goal(
        Mean.of(target.numerator(), () -> new ValueSet(parts.numerator())),
        Mean.of(target.denominator(), () -> new ValueSet(parts.denominator())),
        target.shape() != Target.Shape.MEAN);
  }

  private Problem problem(List<Premise> premises, Problem.Goal goal) {
    List<Problem.Restriction> restrictions = new ArrayList<>();
    List<Premise> sure = new ArrayList<>();
    for (Premise premise : premises) {
      Claim claim = premise.assumption().claim();
      if (premise.hold() == Premise.Hold.STRICT) {
        claim.constraints().forEach(c -> restrictions.add(restriction(premise.name(), c)));
        sure.add(
            Premise.strict(
                new Assumption(
                    premise.name(),
                    new Claim(claim.condition(), List.of()),
                    premise.assumption().wording())));
      } else {
        restrictions.add(
            new Problem.Restriction(
                premise.name(),
                Mean.of(claim.violation(), () -> truth),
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

  private Problem.Restriction restriction(String name, Claim.Constraint constraint) {
    try {
      Mean mean =
          Mean.of(
              constraint.quantity(),
              () ->
                  constraints.computeIfAbsent(
                      name, absent -> new ValueSet(recipes.assumption(name))));
      return new Problem.Restriction(name, mean, BigFraction.ZERO, constraint.isEquality(), false);
    } catch (Inexact e) {
      throw new Inexact("of the assumption '" + name + "': " + e.reason());
    }
  }
}
