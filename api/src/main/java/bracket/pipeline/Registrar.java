package bracket.pipeline;

import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.registration.Differences;
import bracket.compiler.registration.Lock;
import bracket.reports.document.Document;
import bracket.reports.registration.RegistrationDocument;
import bracket.reports.typeset.JsonReport;
import bracket.reports.typeset.TerminalText;
import bracket.runtime.exact.Derivations;
import bracket.runtime.results.DesignAnalysis;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code register} would do to the lock beside a plan. Nothing is written until {@link
 * #write}.
 *
 * @param before the lock that is there now
 */
public record Registrar(PlanFile file, Optional<Lock> before, Lock lock) {
  /** Refuses to register a changed plan without a reason, or to amend an unchanged one. */
  public static Registrar of(PlanFile file, @Nullable String reason) {
    Path path = LockFile.beside(file);
    if (path.equals(file.path())) {
      throw new RefusedException(
          path + ": error: a plan's name cannot end in .lock, as its lock's does");
    }
    Optional<Lock> before = LockFile.find(path);
    if (reason == null) {
      before
          .filter(lock -> !lock.fingerprint().equals(file.plan().fingerprint()))
          .ifPresent(
              lock -> {
                throw changed(file, lock);
              });
      return new Registrar(file, before, before.orElseGet(() -> Lock.of(file.plan())));
    }
    if (reason.isBlank()) {
      throw new RefusedException("error: --amend needs a reason, which the lock will keep");
    }
    Lock old =
        before.orElseThrow(
            () ->
                new RefusedException(
                    path + ": error: there is no lock to amend\n  register without --amend first"));
    Lock amended = old.amended(file.plan(), reason.strip());
    if (amended.fingerprint().equals(old.fingerprint())
        && amended.latest().text().equals(old.latest().text())) {
      throw new RefusedException(
          file.path() + ": error: the plan is as it was registered, so there is nothing to amend");
    }
    return new Registrar(file, before, amended);
  }

  private static RefusedException changed(PlanFile file, Lock lock) {
    Path path = LockFile.beside(file);
    TerminalText text = new TerminalText();
    PlanDiffs.between(PlanDiffs.side(path, lock.latest()), Differences.Side.of(file.plan()))
        .differences()
        .forEach(difference -> text.line(difference.words()));
    return new RefusedException(
        file.path()
            + ": error: the plan differs from its registration, and "
            + path
            + " is never overwritten\n"
            + text
            + "  to record the change, use --amend \"reason\"");
  }

  public Path path() {
    return LockFile.beside(file);
  }

  public boolean changesLock() {
    return !before.equals(Optional.of(lock));
  }

  /** Whether the plan's title, prose or layout is not the registered one. */
  public boolean textDiffers() {
    return !lock.latest().source().equals(file.tree().source().text());
  }

  /** The registration document. It shows the plan as the lock has it, prose included. */
  public Document document(@Nullable DesignAnalysis design) {
    CheckedPlan plan = textDiffers() ? LockFile.plan(path(), lock.latest()).plan() : file.plan();
    return RegistrationDocument.of(plan, lock, amendments(), Derivations.of(plan), design);
  }

  /** What each amendment changed, in the order of the history. */
  private List<Differences> amendments() {
    List<Differences.Side> sides =
        lock.history().size() == 1
            ? List.of()
            : lock.history().stream().map(edition -> PlanDiffs.side(path(), edition)).toList();
    return IntStream.range(1, sides.size())
        .mapToObj(i -> PlanDiffs.between(sides.get(i - 1), sides.get(i)))
        .toList();
  }

  /** Writes the lock, if it is new or amended, together with some documents: all or nothing. */
  public void write(Map<Path, String> documents) {
    if (!LockFile.find(path()).equals(before)) {
      throw new RefusedException(
          path() + ": error: the lock changed meanwhile, so nothing was written");
    }
    Map<Path, String> files = new LinkedHashMap<>(documents);
    if (changesLock()) {
      files.put(path(), JsonReport.of(lock));
    }
    Output.write(files);
  }
}
