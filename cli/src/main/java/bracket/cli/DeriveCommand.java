package bracket.cli;

import picocli.CommandLine.Command;

@Command(name = "derive", hidden = true)
final class DeriveCommand extends Subcommand {
  @Override
  public Integer call() {
    err().println("error: this version of Bracket has no 'derive'");
    return Exit.PLAN;
  }
}
