package bracket.pipeline;

import bracket.compiler.plan.Clause;
import bracket.compiler.plan.Dependencies;
import bracket.compiler.registration.Difference;
import bracket.compiler.registration.Differences;
import bracket.compiler.registration.Lock;
import bracket.grammar.source.Printable;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Registered;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares a plan with the lock beside it, and marks each result by what it rests on. */
public final class Registration {
  private final Lock lock;
  private final Differences.Side present;
  private final List<Differences.Side> versions;
  private final Dependencies dependencies;
  private final List<Difference> differences;

  private Registration(PlanFile file, Lock lock) {
    this.lock = lock;
    present = Differences.Side.of(file.plan());
    versions =
        lock.history().stream()
            .map(
                e ->
                    e.statements().equals(present.clauses())
                        ? present
                        : PlanDiffs.side(LockFile.beside(file), e))
            .toList();
    dependencies = new Dependencies(present.canonical());
    differences = PlanDiffs.between(versions.get(versions.size() - 1), present).differences();
  }

  /**
   * What marks each result as registered or not. It is made first, so a damaged lock fails early.
   */
  static UnaryOperator<Results> marker(PlanFile file) {
    Optional<Registration> registration =
        LockFile.find(LockFile.beside(file)).map(lock -> new Registration(file, lock));
    return results -> registration.map(r -> r.mark(results)).orElse(results);
  }

  /** Why {@code --require-registered} fails, if it does. */
  public static Optional<String> deviation(Results results) {
    for (Detail detail : results.details()) {
      if (detail instanceof Registered registered) {
        return registered.matches()
            ? Optional.empty()
            : Optional.of(
                registered.changes().stream()
                    .map(change -> "\n  " + Printable.of(change.words()))
                    .collect(
                        Collectors.joining("", "the plan deviates from its registration", "")));
      }
    }
    return Optional.of("the plan is not registered\n  'bracket register PLAN' writes its lock");
  }

  private Results mark(Results results) {
    Registered summary =
        new Registered(
            lock.fingerprint(),
            lock.latest().version(),
            differences.isEmpty(),
            lock.history().stream()
                .skip(1)
                .map(
                    e ->
                        new Registered.Amendment(
                            e.version(), String.valueOf(e.reason()), e.fingerprint()))
                .toList(),
            differences.stream()
                .map(d -> new Registered.Change(d.words(), d.before(), d.after()))
                .toList(),
            lock.latest().statements().stream()
                .filter(c -> c.isAnalysis() || c.kind().equals("scenario"))
                .filter(c -> !has(present.clauses(), c))
                .map(c -> new Registered.Omitted(c.kind(), c.name(), c.form()))
                .toList());
    return results.with(results.results().stream().map(this::mark).toList(), List.of(summary));
  }

  private static boolean has(List<Clause> version, Clause clause) {
    return version.stream()
        .anyMatch(c -> c.key().equals(clause.key()) && c.kind().equals(clause.kind()));
  }

  private Result mark(Result result) {
    Lock.Version latest = lock.latest();
    if (Stream.of(dependencies.analysis(result.name()), dependencies.scenario(result.scenario()))
        .flatMap(Optional::stream)
        .anyMatch(clause -> !has(latest.statements(), clause))) {
      return result
          .with(Registered.Standing.EXPLORATORY)
          .noting(List.of("Exploratory: this was not registered."));
    }
    Set<Clause.Key> basis = basis(result, versions.get(versions.size() - 1));
    List<Difference> changes = differences.stream().filter(d -> basis.contains(d.key())).toList();
    if (!changes.isEmpty()) {
      return result
          .with(Registered.Standing.CHANGED)
          .with(new Registered.Changes(changes.stream().map(Difference::words).toList()))
          .noting(
              List.of(
                  changes.stream()
                      .map(d -> d.clause().title())
                      .collect(Collectors.joining(", ", "Changed since registration: ", "."))));
    }
    int since = latest.version();
    while (since > 1 && isAsIn(result, versions.get(since - 2))) {
      since--;
    }
    return result
        .with(Registered.Standing.REGISTERED)
        .with(new Registered.Since(since))
        .noting(
            since == 1
                ? List.of()
                : List.of("Registered by the amendment in version " + since + "."));
  }

  private boolean isAsIn(Result result, Differences.Side version) {
    return Collections.disjoint(
        basis(result, version), Differences.keys(version.clauses(), present.clauses()));
  }

  /** What a result rests on now, or would have in a registered version. */
  private Set<Clause.Key> basis(Result result, Differences.Side registered) {
    Set<Clause.Key> basis = new HashSet<>();
    for (Differences.Side version : List.of(present, registered)) {
      basis.addAll(dependencies.of(result.name(), result.scenario(), version.canonical()));
    }
    return basis;
  }
}
