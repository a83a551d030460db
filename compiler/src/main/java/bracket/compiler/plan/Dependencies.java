package bracket.compiler.plan;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the clauses that a result rests on. Where in doubt, a clause counts. */
public final class Dependencies {
  private final CanonicalPlan plan;
  private final Map<Clause.Key, Clause> byKey;

  public Dependencies(CanonicalPlan plan) {
    this.plan = plan;
    byKey = plan.clauses().stream().collect(Collectors.toMap(Clause::key, clause -> clause));
  }

  /** The analysis that gives a result its name. */
  public Optional<Clause> analysis(String name) {
    return Optional.ofNullable(byKey.get(Clause.Key.analysis(name)));
  }

  /** The scenario of a name; the baseline has no clause. */
  public Optional<Clause> scenario(String name) {
    return Optional.ofNullable(byKey.get(new Clause.Key("scenario", name, null)));
  }

  /**
   * The clauses of some version of the plan that a result depends on. References are followed in
   * the present version only: if another version's differ, so does the clause that makes them.
   */
  public Set<Clause.Key> of(String name, String scenario, CanonicalPlan version) {
    Set<Clause.Key> found = reach(List.of(Clause.Key.analysis(name)));
    CanonicalPlan.Basis own = basis(Clause.Key.analysis(name));
    boolean isSignTest = own == CanonicalPlan.Basis.SIGN_TEST;
    boolean estimates = own != CanonicalPlan.Basis.MODEL;
    boolean assumes =
        !estimates
            || found.stream()
                .map(byKey::get)
                .anyMatch(clause -> clause != null && clause.kind().equals("bound"));
    boolean readsData = readsData(name);
    Set<Clause.Key> keys = version.clauses().stream().map(Clause::key).collect(Collectors.toSet());
    for (Clause clause : version.clauses()) {
      boolean counts =
          switch (clause.kind()) {
            case "data", "sample", "variable" -> readsData;
            case "inference" -> readsData || isSignTest;
            case "edition" -> readsData;
            case "family" ->
                version
                    .meaning(clause.key())
                    .map(meaning -> meaning.uses().contains(Clause.Key.analysis(name)))
                    .orElse(true);
            case "assume", "relax", "drop" -> assumes && isInForce(clause, scenario, keys);
            case "estimate" ->
                estimates
                    && readsData
                    && version
                        .meaning(clause.key())
                        .map(meaning -> meaning.basis() == CanonicalPlan.Basis.ESTIMATE_OF_COLUMNS)
                        .orElse(true);
            default -> false;
          };
      if (counts) {
        found.add(clause.key());
      }
    }
    scenario(scenario).ifPresent(clause -> found.add(clause.key()));
    return reach(found);
  }

  private CanonicalPlan.Basis basis(Clause.Key key) {
    return plan.meaning(key).map(CanonicalPlan.Meaning::basis).orElse(CanonicalPlan.Basis.MODEL);
  }

  /** False only for reported estimates, and for tests of their signs. */
  public boolean readsData(String name) {
    return reach(List.of(Clause.Key.analysis(name))).stream()
        .map(this::basis)
        .anyMatch(
            basis ->
                basis != CanonicalPlan.Basis.REPORTED && basis != CanonicalPlan.Basis.SIGN_TEST);
  }

  private static boolean isInForce(Clause clause, String scenario, Set<Clause.Key> version) {
    if (clause.within() != null) {
      return clause.within().equals(scenario);
    }
    return !version.contains(new Clause.Key("drop", clause.name(), scenario))
        && !version.contains(new Clause.Key(clause.kind(), clause.name(), scenario));
  }

  /** Some clauses, with the strata and analyses that they name, and those that these name. */
  public Set<Clause.Key> reach(Collection<Clause.Key> start) {
    Set<Clause.Key> found = new HashSet<>(start);
    Deque<Clause.Key> waiting = new ArrayDeque<>(start);
    while (!waiting.isEmpty()) {
      plan.meaning(waiting.pop()).map(CanonicalPlan.Meaning::uses).orElse(List.of()).stream()
          .filter(found::add)
          .forEach(waiting::add);
    }
    return found;
  }
}
