package bracket.runtime.exact;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Model;
import bracket.compiler.model.Scenario;
import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.ObservedDistribution;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.lp.Solver;
import bracket.runtime.results.ActiveTerms;
import bracket.runtime.results.Affine;
import bracket.runtime.results.Derivation;
import bracket.runtime.results.Notation;
import bracket.runtime.results.Slacks;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The closed forms that are cheap enough to derive in every run, evaluated at the observed
 * distribution.
 */
final class SmallFormulas {
  private static final long STEPS = 16_000_000;

  private final Graph graph;
  private final ObservedDistribution observed;
  private final Map<String, Derivation.Case> derived = new LinkedHashMap<>();

  SmallFormulas(Model model, ExactProblems problems, ObservedDistribution observed) {
    graph = model.graph();
    this.observed = observed;
    Derivations derivations =
        new Derivations(model, problems, new BudgetShares(STEPS, 2, 0), Solver.LISTED, Workers.ONE);
    for (Scenario<List<Assumption>> scenario : model.scenarios()) {
      if (graph.allCells() >= Solver.LARGE && hasTooManyColumns(model, scenario, problems)) {
        continue;
      }
      Derivation.Case found = derivations.scenario(scenario);
      if (found.implications().status() == Derivation.Outcome.OK) {
        derived.put(scenario.name(), found);
      }
    }
  }

  /** Asks a bound's types, since compiling the model's own would take as long as those did. */
  private static boolean hasTooManyColumns(
      Model model, Scenario<List<Assumption>> scenario, ExactProblems problems) {
    try {
      return model.analysis().bounds().stream()
          .limit(1)
          .anyMatch(bound -> problems.bound(scenario, bound).types().showsMoreThan(Solver.LISTED));
    } catch (InexactException | ModelTooLargeException unknown) {
      return false;
    }
  }

  Optional<Valuation> valuation(String scenario) {
    return Optional.ofNullable(derived.get(scenario))
        .map(found -> new Valuation(observed, found.implications()));
  }

  Optional<Slacks.Case> slacks(String scenario) {
    return Optional.ofNullable(derived.get(scenario))
        .map(found -> slacks(found, new Valuation(observed, found.implications())));
  }

  Optional<Slacks> slacks() {
    List<Slacks.Case> cases =
        derived.keySet().stream().flatMap(name -> slacks(name).stream()).toList();
    return cases.isEmpty()
        ? Optional.empty()
        : Optional.of(new Slacks(Notation.cells(graph), Notation.of(graph), cases));
  }

  Optional<Derivation.Bound> bound(String scenario, String name) {
    return Optional.ofNullable(derived.get(scenario)).stream()
        .flatMap(found -> found.bounds().stream())
        .filter(bound -> bound.name().equals(name) && bound.status() == Derivation.Outcome.OK)
        .findFirst();
  }

  Optional<ActiveTerms> terms(String scenario, String name) {
    return bound(scenario, name).flatMap(bound -> valuation(scenario).orElseThrow().terms(bound));
  }

  static boolean agrees(ActiveTerms terms, double lower, double upper) {
    double size =
        Stream.of(terms.lower(), terms.upper())
            .mapToDouble(end -> Math.abs(end.value()))
            .filter(Double::isFinite)
            .reduce(1, Math::max);
    return (terms.lower().value() == lower
            || Math.abs(terms.lower().value() - lower) <= Tolerance.GAP * size)
        && (terms.upper().value() == upper
            || Math.abs(terms.upper().value() - upper) <= Tolerance.GAP * size);
  }

  private static Slacks.Case slacks(Derivation.Case scenario, Valuation at) {
    List<Slacks.Slack> inequalities = new ArrayList<>();
    for (Affine form : scenario.implications().inequalities()) {
      if (!form.isOneCell()) {
        double slack = Tolerance.tidy(at.of(form));
        inequalities.add(new Slacks.Slack(form, slack, slack < -Tolerance.SHARE));
      }
    }
    inequalities.sort(Comparator.comparingDouble(Slacks.Slack::slack));
    List<Slacks.Slack> equalities = new ArrayList<>();
    for (Affine form : scenario.implications().equalities()) {
      double slack = Tolerance.tidy(at.of(form));
      equalities.add(new Slacks.Slack(form, slack, Math.abs(slack) > Tolerance.SHARE));
    }
    equalities.sort(Comparator.comparingDouble(equality -> -Math.abs(equality.slack())));
    return new Slacks.Case(scenario.name(), inequalities, equalities);
  }
}
