package bracket.cli;

import picocli.CommandLine.Command;

@Command(name = "verify", hidden = true)
final class VerifyCommand extends Subcommand {
  @Override
  public Integer call() {
    err().println("error: this version of Bracket has no 'verify'");
    return Exit.PLAN;
  }
}
