package bracket.cli;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.types.ModelTooLargeException;
import bracket.compiler.types.ResponseTypes;
import bracket.pipeline.RefusedException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Report all of a plan's errors and warnings. Needs no data.",
    footer = {"%nExample:", "  bracket check specs/vitamin-a.bracket"})
@SuppressWarnings("NullAway.Init")
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Override
  public Integer call() {
    Model model = load(plan).plan().model();
    String types;
    try {
      types =
          model == null
              ? ""
              : "; "
                  + ResponseTypes.describe(
                      ResponseTypes.count(
                          model.graph(), Assumption.sure(model.analysis().baseline())))
                  + " admissible response types";
    } catch (ModelTooLargeException tooLarge) {
      throw new RefusedException(
          plan + ":1:1: error: " + tooLarge.getMessage() + "\n  " + ModelTooLargeException.ADVICE);
    }
    out().println(plan + ": no errors" + types);
    return Exit.OK;
  }
}
