package bracket.cli;

import bracket.compiler.registration.Differences;
import bracket.pipeline.LockFile;
import bracket.pipeline.PlanDiffs;
import bracket.pipeline.RefusedException;
import bracket.reports.typeset.JsonReport;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "diff",
    description =
        "Say how two plans or locks differ in meaning. Exits with 0 if they are the same, and with"
            + " 1 if not.",
    footer = {
      "%nExamples:",
      "  bracket diff trial.bracket                (its lock against the plan)",
      "  bracket diff old.bracket new.yaml",
      "  bracket diff trial.lock@1 trial.lock      (the first version against the last)"
    })
@SuppressWarnings("NullAway.Init")
final class DiffCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "A", description = "A plan, a lock, or LOCK@VERSION.")
  Path first;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description = "Another. Without it, the plan A is compared with its lock.")
  @Nullable Path second;

  @Option(names = "--json", description = "Print JSON in place of words.")
  boolean json;

  @Override
  public Integer call() {
    if (second == null && PlanDiffs.isLock(first)) {
      throw new RefusedException("error: a lock needs a plan or another lock to be compared with");
    }
    Differences.Side before = PlanDiffs.side(second == null ? LockFile.beside(load(first)) : first);
    Differences differences =
        PlanDiffs.between(before, PlanDiffs.side(second == null ? first : second));
    out().print(json ? JsonReport.of(differences) : PlanDiffs.text(differences));
    return differences.same() ? Exit.OK : Exit.FAILED;
  }
}
