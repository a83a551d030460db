package bracket.compiler.registration;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Finds the clauses that a result rests on. Where in doubt, a clause counts. */
public final class Dependencies {
  private final CanonicalPlan plan;
  private final Map<Clause.Key, List<Clause.Key>> uses = new HashMap<>();

  public Dependencies(CanonicalPlan plan) {
    this.plan = plan;
  }

  /** The analysis that gives a result its name. */
  public Optional<Clause> analysis(String name) {
    return plan.find(Clause.Key.analysis(name));
  }

  /** The scenario of a name; the baseline has no clause. */
  public Optional<Clause> scenario(String name) {
    return plan.find(new Clause.Key("scenario", name, null));
  }

  /**
   * What a result rests on, among the clauses of some version of the plan. References are followed
   * in the present version: where another's differ, so does the clause that makes them.
   */
  public Set<Clause.Key> of(String name, String scenario, Differences.Side version) {
    Set<Clause.Key> found = reach(List.of(Clause.Key.analysis(name)));
    Statement own = plan.statement(Clause.Key.analysis(name)).orElse(null);
    boolean isSignTest = own instanceof Statement.Test test && test.signs().isPresent();
    boolean estimates = isSignTest || own instanceof Statement.Estimate;
    boolean assumes =
        !estimates
            || found.stream()
                .anyMatch(key -> plan.statement(key).orElse(null) instanceof Statement.Bound);
    boolean readsData = readsData(name);
    Set<Clause.Key> keys = version.clauses().stream().map(Clause::key).collect(Collectors.toSet());
    for (Clause clause : version.clauses()) {
      boolean counts =
          switch (clause.kind()) {
            case "data", "variable" -> readsData;
            case "inference" -> readsData || isSignTest;
            case "assume", "relax", "drop" -> assumes && isInForce(clause, scenario, keys);
            case "estimate" -> estimates && readsData && dropsRows(clause, version);
            default -> false;
          };
      if (counts) {
        found.add(clause.key());
      }
    }
    scenario(scenario).ifPresent(clause -> found.add(clause.key()));
    return reach(found);
  }

  /** Only reported estimates, and the tests of their signs, do not. */
  public boolean readsData(String name) {
    return reach(List.of(Clause.Key.analysis(name))).stream()
        .flatMap(key -> plan.statement(key).stream())
        .anyMatch(
            s ->
                s instanceof Statement.Estimate e
                    ? e.standardError() == null
                    : !(s instanceof Statement.Test test && test.signs().isPresent()));
  }

  /** A row that lacks a column which one estimate reads is dropped from all of them. */
  private static boolean dropsRows(Clause estimate, Differences.Side version) {
    Set<String> declared =
        version.clauses().stream()
            .filter(c -> c.kind().equals("variable"))
            .map(Clause::name)
            .collect(Collectors.toSet());
    Predicate<Expr> isColumn = e -> e instanceof Expr.Name name && !declared.contains(name.text());
    return version
        .statement(estimate)
        .map(
            s ->
                ((Statement.Estimate) s)
                    .value()
                    .contains(
                        e ->
                            e instanceof Expr.Call call
                                && call.callee().text().equals("mean")
                                && call.contains(isColumn)))
        .orElse(true);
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
      uses.computeIfAbsent(waiting.pop(), this::named).stream()
          .filter(found::add)
          .forEach(waiting::add);
    }
    return found;
  }

  private List<Clause.Key> named(Clause.Key key) {
    Statement statement = plan.statement(key).orElse(null);
    List<Clause.Key> found = new ArrayList<>();
    if (statement instanceof Statement.Stratum s) {
      collect(s.condition(), false, found);
    } else if (statement instanceof Statement.Assume s) {
      collect(s.claim(), false, found);
    } else if (statement instanceof Statement.Bound s) {
      collect(s.target(), false, found);
    } else if (statement instanceof Statement.Test s) {
      collect(s.claim(), true, found);
    } else if (statement instanceof Statement.Estimate s) {
      collect(s.value(), true, found);
    } else if (statement instanceof Statement.Sweep s) {
      found.add(Clause.Key.analysis(s.subject().text()));
    } else if (statement instanceof Statement.Breakdown s) {
      s.conclusion().children().stream()
          .filter(Expr.Name.class::isInstance)
          .forEach(name -> found.add(Clause.Key.analysis(((Expr.Name) name).text())));
    }
    found.removeIf(used -> plan.find(used).isEmpty());
    return found;
  }

  /** Inside a mean no name is an analysis's, so a bound may be named after its stratum. */
  private static void collect(Expr expr, boolean analyses, List<Clause.Key> found) {
    if (expr instanceof Expr.Name name) {
      found.add(new Clause.Key("stratum", name.text(), null));
      if (analyses) {
        found.add(Clause.Key.analysis(name.text()));
      }
    }
    for (Expr child : expr.children()) {
      collect(child, analyses && !(expr instanceof Expr.Moment), found);
    }
  }
}
