package bracket.pipeline;

import bracket.compiler.registration.Difference;
import bracket.compiler.registration.Differences;
import bracket.compiler.registration.Lock;
import bracket.reports.typeset.TerminalText;
import bracket.runtime.lp.Solution;
import bracket.runtime.lp.Solver;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares plans and the versions in locks. */
public final class PlanDiffs {
  private static final Pattern LOCK = Pattern.compile("(?is)(.*\\.lock)(?:@([0-9]{1,9}))?");

  private PlanDiffs() {}

  public static boolean isLock(Path path) {
    return LOCK.matcher(path.toString()).matches();
  }

  /** A plan's file, {@code NAME.lock} for its last version, or {@code NAME.lock@2}. */
  public static Differences.Side side(Path path) {
    Matcher named = LOCK.matcher(path.toString());
    if (!named.matches()) {
      return Differences.Side.of(PlanFile.read(path).plan());
    }
    Path file = Path.of(named.group(1));
    Lock lock = LockFile.read(file);
    int last = lock.history().size();
    int version = named.group(2) == null ? last : Integer.parseInt(named.group(2));
    if (version < 1 || version > last) {
      throw new RefusedException(
          file + ": error: there is no version " + version + "; the last is " + last);
    }
    return side(file, lock.history().get(version - 1));
  }

  /** The clauses are the lock's own, whatever this release makes of its text. */
  static Differences.Side side(Path lock, Lock.Version registered) {
    return new Differences.Side(
        registered.statements(), LockFile.plan(lock, registered).checked().orElse(null));
  }

  public static Differences between(Differences.Side before, Differences.Side after) {
    return Differences.of(
        before,
        after,
        program -> {
          Solution solution = Solver.solve(program);
          return solution.isFeasible()
              ? solution.cost() * program.scale()
              : Double.NEGATIVE_INFINITY;
        });
  }

  /** The differences, for a terminal. */
  public static String text(Differences differences) {
    TerminalText text = new TerminalText();
    if (differences.same()) {
      return text.heading("The plans are the same: " + differences.after()).toString();
    }
    for (Difference difference : differences.differences()) {
      text.heading(difference.words());
      if (!Objects.equals(difference.before(), difference.after())) {
        Optional.ofNullable(difference.before()).ifPresent(form -> text.line("- " + form));
        Optional.ofNullable(difference.after()).ifPresent(form -> text.line("+ " + form));
      }
      Optional.ofNullable(difference.meaning())
          .ifPresent(
              words -> text.line((difference.after() == null ? "It said: " : "It says: ") + words));
    }
    differences.verdict().ifPresent(text::heading);
    return text.toString();
  }
}
