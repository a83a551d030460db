package bracket.cli;

import bracket.pipeline.PlanFile;
import bracket.pipeline.Verification;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Check a run's bounds against the plan and the data, without a solver.",
    footer = {
      "%nExample:",
      "  bracket verify specs/vitamin-a.bracket out/vitamin-a/results.json",
      "%nExits with 1 if anything is rejected, or if no result could be checked."
    })
@SuppressWarnings("NullAway.Init")
final class VerifyCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "PLAN", description = "A .bracket or .yaml file.")
  Path plan;

  @Parameters(
      index = "1",
      paramLabel = "RESULTS",
      description = "The results.json of a run, or its folder.")
  Path results;

  @Mixin DataFlag data = new DataFlag();

  @Override
  public Integer call() {
    PlanFile file = load(plan);
    Path json = Files.isDirectory(results) ? results.resolve("results.json") : results;
    Verification verification = Verification.of(file, data.of(file), json);
    out().print(verification.text());
    out().flush();
    if (!verification.holds()) {
      err()
          .println(
              json
                  + ": error: "
                  + (verification.anyRejected()
                      ? "these results do not follow from this plan and data"
                      : "none of these results can be checked without a solver"));
      return Exit.FAILED;
    }
    return Exit.OK;
  }
}
