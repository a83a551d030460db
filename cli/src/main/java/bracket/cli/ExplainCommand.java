package bracket.cli;

import bracket.pipeline.Explainer;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "explain",
    description = "Say a plan in plain words, with its response types and programs. Needs no data.",
    footer = {"%nExample:", "  bracket explain specs/vitamin-a.bracket"})
@SuppressWarnings("NullAway.Init")
final class ExplainCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Override
  public Integer call() {
    out().print(Explainer.explain(load(plan).plan()));
    return Exit.OK;
  }
}
