package bracket.cli;

import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: its streams, and {@code --help}. */
@SuppressWarnings("NullAway.Init")
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** For the packages: a plan that is in no file, whose path only names it and finds its data. */
  @Option(names = "--plan-text", hidden = true)
  @Nullable String planText;

  /** For results. */
  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** For everything else. */
  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  /** Reads a plan and shows its warnings; refuses if it has errors. */
  PlanFile load(Path path) {
    PlanFile file = planText == null ? PlanFile.read(path) : PlanFile.of(path, planText);
    if (file.checked().isEmpty()) {
      throw new RefusedException(PlanFile.render(file.diagnostics()).stripTrailing());
    }
    err().print(PlanFile.render(file.diagnostics()));
    err().flush();
    return file;
  }
}
