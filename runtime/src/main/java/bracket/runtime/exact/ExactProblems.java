package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.BlockTypes;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.program.Row;
import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.runtime.bounds.ProgramCache;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;

/** Lowers a model's scenarios and bounds to {@link ExactProblem}s, from the plan alone. */
final class ExactProblems {
  private final Graph graph;
  private final ProgramCache programs;
  private final IdentityHashMap<ExactValues, ValueSet> values = new IdentityHashMap<>();

  /**
   * Response types that {@code programs} has already compiled are used again; it solves nothing
   * here.
   */
  ExactProblems(ProgramCache programs) {
    graph = programs.graph();
    this.programs = programs;
  }

  ExactProblems(Graph graph) {
    this(
        new ProgramCache(
            graph, new ObservedDistribution(new double[0], new double[graph.arms()], Map.of())));
  }

  private ExactMean exact(Quantity quantity) {
    if (!quantity.isDiscrete() || quantity.hasOrder()) {
      throw new InexactException(
          "it depends on the values of a real outcome, and not only on its cells");
    }
    return new ExactMean(
        quantity.byArm().stream().map(Linear::plain).toList(),
        values.computeIfAbsent(quantity.recipe(), ValueSet::new));
  }

  ExactProblem model(Scenario<List<Assumption>> scenario) {
    return problem(scenario.assumptions(), goal(Target.mean(Quantity.ONE)));
  }

  /**
   * If the least relaxation is zero, the assumptions relaxed by the minimum are imposed strictly.
   */
  private static List<Assumption> assumptions(
      Scenario<List<Assumption>> scenario, boolean minimumIsZero) {
    return scenario.assumptions().stream()
        .map(p -> minimumIsZero && p.hold() == Assumption.Hold.MINIMUM ? p.relaxedBy(0) : p)
        .toList();
  }

  ExactProblem bound(Scenario<List<Assumption>> scenario, Question.Bound<Target> bound) {
    return bound(scenario, bound, false);
  }

  ExactProblem bound(
      Scenario<List<Assumption>> scenario, Question.Bound<Target> bound, boolean minimumIsZero) {
    return problem(assumptions(scenario, minimumIsZero), goal(bound.target()));
  }

  private ExactProblem.Goal goal(Target target) {
    if (target.isQuantile()) {
      throw new InexactException("it is a quantile");
    } else if (!target.means().isEmpty()) {
      throw new InexactException("it compares means under different conditions");
    }
    return new ExactProblem.Goal(
        exact(target.numerator()),
        exact(target.denominator()),
        target.shape() != Target.Shape.MEAN);
  }

  private ExactProblem problem(List<Assumption> assumptions, ExactProblem.Goal goal) {
    if (graph.hasCovariates()) {
      throw new InexactException("the model has covariates");
    }
    for (Assumption assumption : assumptions) {
      if (assumption.claim().condition().hasOrder()) {
        throw new InexactException(
            "the assumption '" + assumption.name() + "' compares the values of a real outcome");
      } else if (!assumption.claim().isPlain()) {
        throw new InexactException(
            "the assumption '"
                + assumption.name()
                + "' "
                + (assumption.claim().choices().isEmpty()
                    ? "compares means under different conditions"
                    : "has alternatives"));
      }
    }
    List<ExactProblem.Restriction> restrictions = new ArrayList<>();
    List<Assumption> sure = new ArrayList<>();
    for (Assumption assumption : assumptions) {
      Claim claim = assumption.claim();
      if (assumption.hold() == Assumption.Hold.STRICT) {
        for (int k = 0; k < claim.constraints().size(); k++) {
          restrictions.add(
              restriction(new Row.Origin(assumption.name(), k), claim.constraints().get(k)));
        }
        sure.add(assumption.withClaim(new Claim(claim.condition(), List.of())));
      } else {
        restrictions.add(
            new ExactProblem.Restriction(
                new Row.Origin(assumption.name(), 0),
                exact(claim.violation()),
                Fractions.written(assumption.share()),
                false,
                assumption.hold() == Assumption.Hold.MINIMUM));
      }
    }
    // Each arm's term is a feature of its own, so the arms' shares are never rounded into one.
    List<Term> terms =
        Stream.concat(
                restrictions.stream().map(ExactProblem.Restriction::mean),
                Stream.of(goal.numerator(), goal.denominator()))
            .flatMap(mean -> mean.byArm().stream())
            .filter(term -> !term.is(1))
            .toList();
    BlockTypes admissible =
        programs
            .compiler()
            .block(
                Assumption.sure(sure),
                terms.stream().map(term -> Quantity.of(Linear.of(term))).toList());
    return new ExactProblem(
        graph, admissible.types(), terms.stream().distinct().toList(), restrictions, goal);
  }

  private ExactProblem.Restriction restriction(Row.Origin origin, Claim.Constraint constraint) {
    try {
      return new ExactProblem.Restriction(
          origin, exact(constraint.quantity()), BigFraction.ZERO, constraint.isEquality(), false);
    } catch (InexactException e) {
      throw new InexactException("of the assumption '" + origin.assumption() + "': " + e.reason());
    }
  }
}
