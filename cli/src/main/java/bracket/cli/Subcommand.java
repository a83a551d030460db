package bracket.cli;

import bracket.pipeline.PlanFile;
import bracket.pipeline.RefusedException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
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
    PlanFile file = PlanFile.read(path);
    if (file.checked().isEmpty()) {
      throw new RefusedException(PlanFile.render(file.diagnostics()).stripTrailing());
    }
    err().print(PlanFile.render(file.diagnostics()));
    err().flush();
    return file;
  }
}
