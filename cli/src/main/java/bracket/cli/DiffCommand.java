package bracket.cli;

import bracket.compiler.registration.Differences;
import bracket.pipeline.Comparisons;
import bracket.pipeline.LockFile;
import bracket.pipeline.Refusal;
import bracket.reports.JsonReport;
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
    if (second == null && Comparisons.isLock(first)) {
      throw new Refusal("error: a lock needs a plan or another lock to be compared with");
    }
    Differences.Side before =
        Comparisons.side(second == null ? LockFile.beside(load(first)) : first);
    Differences differences =
        Comparisons.between(before, Comparisons.side(second == null ? first : second));
    out().print(json ? JsonReport.of(differences) : Comparisons.text(differences));
    return differences.same() ? Exit.OK : Exit.FAILED;
  }
}
